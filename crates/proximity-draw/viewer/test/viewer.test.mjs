// Runs every test in Chromium and in Firefox, which must be on the PATH. Set BROWSERS to name one of them,
// SCREENSHOTS to a folder to keep some, and PROXIMITY to a command that is already built.
import { after, describe } from "node:test";
import { testGraphs } from "./graphs.mjs";
import { Browser } from "./harness.mjs";
import { testMeshes } from "./meshes.mjs";
import { testPhone } from "./phone.mjs";
import { testSites } from "./sites.mjs";

for (const name of (process.env.BROWSERS ?? "chromium firefox").split(" ")) {
  for (const [isPhone, suites] of [[false, [testGraphs, testSites, testMeshes]], [true, [testPhone]]]) {
    describe(isPhone ? `${name} on a phone, in dark mode` : name, () => {
      const browser = new Browser(name, isPhone);
      after(() => browser.close());
      for (const suite of suites) suite(browser);
    });
  }
}
