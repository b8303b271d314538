// Drives the page in Chromium, which must be on the PATH. Set SCREENSHOTS to a folder to keep some,
// and PROXIMITY to a command that is already built.
/* global painter, scene */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "viewer-"));
const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

const [program, ...launch] = process.env.PROXIMITY ? [process.env.PROXIMITY] : ["cargo", "run", "--quiet", "--bin", "proximity", "--"];
const proximity = (...words) => execFileSync(program, [...launch, "--quiet", ...words], { cwd: root, encoding: "utf8", maxBuffer: 1e8 });
const lineCount = (...words) => proximity(...words, "--to", "edges").split("\n").length - 1;

/** Runs `steps` on the page for a command, and fails on any error or request. */
async function withPage(words, steps) {
  const file = join(folder, "page.html");
  proximity(...words, "-o", file);
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || troubles.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  await redrawn(page);
  await steps(page);
  assert.deepEqual(troubles, []);
}

const redrawn = (page) => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
const shoot = (page, name) => process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
const counts = async (page) => Promise.all(["essential", "input", "added"].map(async (id) => Number(await page.textContent(`#${id}-count`))));

/** Where the middle of some vertices is in the window. */
const place = (page, vertices) =>
  page.evaluate((vertices) => {
    const { left, top } = painter.canvas.getBoundingClientRect();
    const mean = (values) => vertices.reduce((sum, vertex) => sum + values[vertex], 0) / vertices.length;
    return [left + mean(painter.x), top + mean(painter.y)];
  }, vertices);

/** How many pixels of a canvas are neither clear nor white. */
const ink = (page, id) =>
  page.$eval(id, (canvas) => {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy.drawImage(canvas, 0, 0);
    return new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer).filter((p) => p !== 0 && p !== 0xffffffff).length;
  });

test("every kind and every beta shows the command's counts", async () => {
  for (const [file, kinds] of [["samples/river.poly", ["delaunay", "mst", "gabriel", "rng"]], ["samples/sulawesi.geojson", ["1", "1.07", "1.5", "2"]]]) {
    await withPage(["essential", file], async (page) => {
      for (const kind of kinds) {
        await (Number(kind) ? page.fill("#beta", kind) : page.selectOption("#kind", kind));
        const [essential, input, added] = await counts(page);
        const graph = ["--graph", Number(kind) ? `beta:${kind}` : kind];
        assert.deepEqual([essential, input + added], [lineCount("essential", file, ...graph), lineCount("build", file, ...graph)]);
      }
    });
  }
});

test("pointing at an essential edge shows the command's reason", async () => {
  for (const kind of ["delaunay", "gabriel", "beta:1.6", "mst"]) {
    const words = ["essential", "samples/river.poly", "--graph", kind];
    const rows = proximity(...words, "--to", "csv").trim().split("\n").slice(1).map((row) => row.split(","));
    assert.ok(rows.length > 0);
    await withPage(words, async (page) => {
      assert.equal(await ink(page, "#overlay"), 0);
      for (const [source, target, , , , reason] of rows) {
        await page.mouse.move(...(await place(page, [source, target])));
        await redrawn(page);
        assert.match(await page.textContent("#reason"), new RegExp(`edge ${source} to ${target} .* ${reason} `));
        assert.ok((await ink(page, "#overlay")) > 500);
      }
      await shoot(page, kind.replace(":", "-"));
    });
  }
});

test("north is up, dragging pans, and the wheel zooms about the pointer", () =>
  withPage(["build", "samples/river.poly"], async (page) => {
    const [south, north] = [await place(page, [12]), await place(page, [10])];
    assert.ok(north[1] < south[1]);
    await page.mouse.move(600, 400);
    await page.mouse.down();
    await page.mouse.move(650, 430);
    await page.mouse.up();
    await page.mouse.wheel(0, -400 * Math.LN2);
    await page.waitForFunction((x) => Math.abs(painter.x[12] - x) < 3, 650 + 2 * (south[0] - 600));
  }));

test("a mesh marks its poor triangles, and tells their angles", () => {
  writeFileSync(join(folder, "wedge.wkt"), "POLYGON ((0 0, 10 0, 10 5, 8 5, 8 1))");
  return withPage(["mesh", join(folder, "wedge.wkt"), "--min-angle", "30"], async (page) => {
    const poor = await page.evaluate(() => scene.data.poor);
    assert.equal((await counts(page))[0], poor.length);
    assert.ok(!(await page.isVisible("#kind")));
    await page.mouse.move(...(await place(page, poor.find(([corners]) => corners[0] === 0)[0])));
    await redrawn(page);
    assert.match(await page.textContent("#reason"), /angle of 7\.13° at \(0, 0\)/);
    assert.ok((await ink(page, "#overlay")) > 500);
    await shoot(page, "mesh");
  });
});

test("among barriers, the slider shows the command's links, and a site names its own", async () => {
  const words = ["build", "samples/sites.csv", "--barriers", "samples/sulawesi.geojson", "--id", "name"];
  await withPage(words, async (page) => {
    const rows = proximity(...words, "--to", "csv").split("\n").map((row) => row.split(",").slice(0, 2));
    await page.mouse.move(...(await place(page, [1])));
    await redrawn(page);
    const [site, ...others] = (await page.textContent("#reason")).match(/S\d\d/g);
    assert.deepEqual([site, others.sort()], ["S02", rows.filter((ends) => ends.includes("S02")).flat().filter((it) => it !== "S02")]);
    assert.ok((await ink(page, "#overlay")) > 200);
    await shoot(page, "barriers");
    for (const kind of ["1.2", "mst", "1.5", "rng", "gabriel"]) {
      await (Number(kind) ? page.fill("#beta", kind) : page.selectOption("#kind", kind));
      assert.equal((await counts(page))[2], lineCount(...words, "--graph", Number(kind) ? `beta:${kind}` : kind));
    }
  });
  const near = ["distances", ...words.slice(1), "--nearest", "4"];
  await withPage(near, async (page) => assert.equal((await counts(page))[2], lineCount(...near)));
});

test("ids stay text, and 100,000 edges are drawn", async (context) => {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647);
  const rows = Array.from({ length: 34000 }, (_, i) => `</script><img src=x>${i},${random()},${random()}`);
  writeFileSync(join(folder, "<i>.csv"), ["id,x,y", ...rows].join("\n"));
  await withPage(["build", join(folder, "<i>.csv")], async (page) => {
    assert.equal(await page.textContent("h1"), "<i>.csv");
    assert.equal(await page.evaluate(() => scene.data.labels[7]), "</script><img src=x>7");
    assert.ok((await counts(page))[2] > 100000 && (await ink(page, "#picture")) > 100000);
    const milliseconds = await page.evaluate(() => {
      const start = performance.now();
      for (let frame = 0; frame < 30; frame++) painter.draw();
      return (performance.now() - start) / 30;
    });
    const rate = await page.evaluate(async () => {
      const start = performance.now();
      for (let frame = 0; frame < 60; frame++) {
        document.getElementById("stage").dispatchEvent(new WheelEvent("wheel", { deltaY: -4, clientX: 600, clientY: 400 }));
        await new Promise(requestAnimationFrame);
      }
      return 60000 / (performance.now() - start);
    });
    context.diagnostic(`${milliseconds.toFixed(0)} ms to draw anew, and ${rate.toFixed(0)} frames a second while zooming`);
    await page.waitForFunction(() => painter.drawn.scale === painter.scale && !painter.canvas.style.transform);
    await shoot(page, "large");
  });
});
