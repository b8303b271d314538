/* global painter, scene */
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { file, lineCount, rowsOf } from "./harness.mjs";

const RIVER = "samples/river.poly";

export function testGraphs(browser) {
  test("every kind and every beta shows the command's counts", async () => {
    for (const [input, kinds] of [[RIVER, ["delaunay", "mst", "gabriel", "rng"]], ["samples/sulawesi.geojson", ["1", "1.07", "1.5", "2"]]]) {
      await browser.show(["essential", input], async (tab) => {
        for (const kind of kinds) {
          await tab.choose(kind);
          const [essential, walls, added] = await tab.counts();
          const graph = ["--graph", Number(kind) ? `beta:${kind}` : kind];
          assert.deepEqual([essential, walls + added], [lineCount("essential", input, ...graph), lineCount("build", input, ...graph)]);
        }
      });
    }
  });

  test("pointing at an essential edge shows the command's reason", async () => {
    for (const kind of ["delaunay", "gabriel", "beta:1.6", "mst"]) {
      const words = ["essential", RIVER, "--graph", kind];
      const rows = rowsOf(...words);
      assert.ok(rows.length > 0);
      await browser.show(words, async (tab) => {
        await tab.mouse.move(1, 1);
        assert.equal(await tab.ink("#overlay"), 0);
        for (const [source, target, , , , reason] of rows) {
          await tab.mouse.move(...(await tab.place(source, target)));
          assert.match(await tab.text("#reason"), new RegExp(`edge ${source} to ${target} .* ${reason} `));
          assert.ok((await tab.ink("#overlay")) > 500);
        }
        await tab.shoot(kind.replace(":", "-"));
      });
    }
  });

  test("north is up, dragging pans and selects nothing, and the wheel zooms about the pointer", () =>
    browser.show(["build", RIVER], async (tab) => {
      const [south, north] = [await tab.place(12), await tab.place(10)];
      assert.ok(north[1] < south[1]);
      await tab.mouse.move(...north);
      await tab.mouse.down();
      await tab.mouse.move(north[0] + 50, north[1] + 30);
      await tab.mouse.up();
      assert.equal(await tab.text("#position"), "");
      await tab.mouse.wheel({ deltaY: -Math.round(400 * Math.LN2) });
      await tab.page.waitForFunction((scale) => painter.scale > scale, {}, await tab.read("view.fittingScale()"));
      assert.ok(Math.abs((await tab.place(12))[0] - (north[0] + 50 + 2 * (south[0] - north[0]))) < 4);
    }));

  test("the keyboard alone steps to each essential edge and to a site, and reads them", () => {
    const words = ["essential", RIVER, "--graph", "gabriel"];
    return browser.show(words, async (tab) => {
      const tabTo = async (id) => {
        for (let presses = 0; (await tab.read(() => document.activeElement.id)) !== id; presses++) {
          assert.ok(presses < 12, id);
          await tab.keyboard.press("Tab");
        }
      };
      const rows = rowsOf(...words);
      for (const [i, [source, target, , , , reason]] of rows.entries()) {
        await tab.keyboard.press("n");
        assert.match(await tab.text("#reason"), new RegExp(`edge ${source} to ${target} .* ${reason} `));
        assert.equal(await tab.text("#position"), `${i + 1} of ${rows.length}`);
      }
      await tab.choose("input");
      assert.match(await tab.text("#reason"), /is not essential/);
      await tab.choose("gabriel");

      await tabTo("subject");
      await tab.keyboard.press("ArrowDown");
      await tabTo("stage");
      await tab.keyboard.press("p");
      assert.equal(await tab.text("#position"), "30 of 30");
      assert.match(await tab.text("#reason"), /^29 is linked to/);
      await tab.keyboard.press("Escape");
      assert.match(await tab.text("#reason"), /^Drag/);
      await tab.keyboard.press("0");
      await tab.keyboard.press("Enter");
      assert.match(await tab.text("#reason"), /linked|essential:/);
    });
  });

  test("after Back, the menu and the picture agree, and are as they were left", () =>
    browser.show(["build", RIVER, "--graph", "delaunay"], async (tab) => {
      // A browser keeps a page whole for Back, unless it has such a listener.
      await tab.read(() => addEventListener("unload", () => {}));
      await tab.choose("mst");
      await tab.page.goto(pathToFileURL(file("other.html", "<!doctype html><link rel=icon href=data:,><title>Another page</title>")).href);
      await tab.page.evaluate(() => void setTimeout(() => history.back()));
      await tab.page.waitForFunction(() => document.readyState === "complete" && document.getElementById("kind"), { polling: 50 });
      assert.deepEqual(await tab.read(() => [document.getElementById("kind").value, scene.kind]), ["mst", "mst"]);
      const [, walls, added] = await tab.counts();
      assert.equal(walls + added, lineCount("build", RIVER, "--graph", "mst"));
    }));

  test("ids stay text, and 100,000 edges are drawn", async (context) => {
    let seed = 1;
    const random = () => (seed = (seed * 48271) % 2147483647);
    const rows = Array.from({ length: 34000 }, (_, i) => `</script><img src=x>${i},${random()},${random()}`);
    await browser.show(["build", file("<i>.csv", ["id,x,y", ...rows].join("\n"))], async (tab) => {
      assert.equal(await tab.text("h1"), "<i>.csv");
      assert.ok((await tab.counts())[2] > 100000 && (await tab.ink("#picture")) > 100000);
      const milliseconds = await tab.read(() => {
        const start = performance.now();
        for (let frame = 0; frame < 30; frame++) painter.draw();
        return (performance.now() - start) / 30;
      });
      const rate = await tab.read(async () => {
        const start = performance.now();
        for (let frame = 0; frame < 60; frame++) {
          document.getElementById("stage").dispatchEvent(new WheelEvent("wheel", { deltaY: -4, clientX: 600, clientY: 400 }));
          await new Promise(requestAnimationFrame);
        }
        return 60000 / (performance.now() - start);
      });
      context.diagnostic(`${milliseconds.toFixed(0)} ms to draw anew, and ${rate.toFixed(0)} frames a second while zooming`);
      assert.ok(await tab.read(() => painter.drawn.scale === painter.scale && !painter.canvas.style.transform));
      await tab.shoot("large");

      assert.deepEqual(await tab.read(() => painter.labelled), []);
      await tab.page.type("#search", "x>33777");
      assert.match(await tab.text("#reason"), /^<\/script><img src=x>33777 is linked to <\/script>/);
      assert.equal(await tab.read(() => document.images.length), 0);
      await tab.page.click("#zoom-in");
      assert.ok(await tab.read(() => painter.labelled.length > 3));
    });
  });
}
