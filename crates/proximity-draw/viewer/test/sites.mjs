/* global painter, scene */
import assert from "node:assert/strict";
import { test } from "node:test";
import { file, lineCount, rowsOf } from "./harness.mjs";

const PLAIN = ["build", "samples/sites.csv", "--id", "name", "--graph", "gabriel"];
export const AMONG_BARRIERS = [...PLAIN.slice(0, 4), "--barriers", "samples/sulawesi.geojson"];

/** The sites that the command links to one, each with the link's length, the nearest first. */
function linksOf(site, ...words) {
  const own = rowsOf(...words).filter(([source, target]) => source === site || target === site);
  return own.map(([source, target, length]) => [source === site ? target : source, Number(length)]).sort((a, b) => a[1] - b[1]);
}

/** Checks that the caption names a site and its links, with their lengths in one of some units, whose sizes are given. */
async function assertCaption(tab, site, links, units) {
  const caption = await tab.text("#reason");
  assert.ok(caption.startsWith(`${site} is linked to `), caption);
  const said = [...caption.matchAll(/(S\d\d) \(([\d.]+)([^)]*)\)/g)];
  assert.deepEqual(said.map((it) => it[1]), links.map(([other]) => other));
  said.forEach((it, i) => assert.ok(Math.abs((it[2] * units[it[3]]) / links[i][1] - 1) < 1e-5, caption));
}

export function testSites(browser) {
  test("among barriers, the slider shows the command's links", async () => {
    await browser.show(AMONG_BARRIERS, async (tab) => {
      for (const kind of ["1.2", "mst", "1.5", "rng", "gabriel"]) {
        await tab.choose(kind);
        assert.equal((await tab.counts())[2], lineCount(...AMONG_BARRIERS, "--graph", Number(kind) ? `beta:${kind}` : kind));
      }
    });
    const near = ["distances", ...AMONG_BARRIERS.slice(1), "--nearest", "4"];
    await browser.show(near, async (tab) => assert.equal((await tab.counts())[2], lineCount(...near)));
  });

  test("a site is found by its name and labelled, with barriers or without", async () => {
    for (const words of [[...AMONG_BARRIERS, "--graph", "gabriel"], PLAIN]) {
      await browser.show(words, async (tab) => {
        await tab.keyboard.press("/");
        await tab.keyboard.type("s37");
        await assertCaption(tab, "S37", linksOf("S37", ...words), { "°": 1 });
        assert.ok(await tab.read(() => painter.labelled.some((site) => scene.name(site) === "S37")));
        await tab.shoot(words === PLAIN ? "search" : "barriers");

        await tab.keyboard.press("Backspace");
        await tab.keyboard.press("Enter");
        assert.deepEqual([await tab.text("#position"), await tab.text("#reason bdi")], ["2 of 10 found", "S31"]);
        await tab.keyboard.press("Escape");
        await tab.keyboard.press("n");
        assert.equal(await tab.text("#reason bdi"), "S32");
        await tab.page.type("#search", "x");
        assert.match(await tab.text("#reason"), /^No name has/);
      });
    }
  });

  test("a site that is clicked stays selected as beta slides, and lengths have their unit", async () => {
    for (const words of [AMONG_BARRIERS, PLAIN.slice(0, 4)].map((it) => [...it, "--project"])) {
      await browser.show([...words, "--graph", "gabriel"], async (tab) => {
        const site = await tab.read(() => scene.data.labels.indexOf("S02"));
        await tab.mouse.click(...(await tab.place(site)));
        await tab.mouse.move(5, 5);
        for (const beta of ["1", "1.3", "2"]) {
          await tab.choose(beta);
          await assertCaption(tab, "S02", linksOf("S02", ...words, "--graph", `beta:${beta}`), { " m": 1, " km": 1000 });
          assert.ok((await tab.ink("#overlay")) > 200);
        }
      });
    }
  });

  test("the unit is that of the file's system, if it has one", async () => {
    const points = [[500000, 4000000], [500003, 4000004]].map((coordinates) => ({ type: "Feature", geometry: { type: "Point", coordinates } }));
    const inSystem = (name) => file("pair.geojson", JSON.stringify({ type: "FeatureCollection", crs: { type: "name", properties: { name } }, features: points }));
    for (const [input, length] of [[() => inSystem("EPSG:32633"), "5 m"], [() => inSystem("EPSG:2263"), "5 ft"], [() => file("pair.csv", "x,y\n0,0\n3,4\n"), "5 units"]]) {
      await browser.show(["build", input()], async (tab) => {
        await tab.keyboard.press("n");
        assert.equal(await tab.text("#reason"), `0 is linked to 1 (${length}).`);
      });
    }
  });

  test("a search ignores accents, and finds each of the sites at one place", async () => {
    const towns = file("towns.csv", "name,x,y\nŁódź,0,0\nBuda,5,0\nPest,5,0\n");
    for (const barriers of [[], ["--barriers", file("fence.wkt", "LINESTRING (1 1, 1 2)")]]) {
      await browser.show(["build", towns, "--id", "name", ...barriers], async (tab) => {
        await tab.page.type("#search", "lodz");
        assert.equal(await tab.text("#reason"), "Łódź is linked to Buda / Pest (5 units).");
        await tab.page.click("#search", { count: 3 });
        await tab.keyboard.type("pest");
        assert.match(await tab.text("#reason"), /^Buda \/ Pest is linked/);
      });
    }
  });

  test("sites that are moved to one place share a link to their target, which has its own mark", () => {
    const [sites, ports] = [file("inland.csv", "id,x,y\nA,1,1\nB,1,2\n"), file("port.csv", "id,x,y\nP,1,-3\n")];
    const land = file("land.wkt", "POLYGON ((-9 0, 9 0, 9 9, -9 9, -9 0))");
    return browser.show(["distances", sites, "--targets", ports, "--barriers", land, "--stay", "outside", "--max-move", "inf"], async (tab) => {
      const mark = await tab.read(() => document.getElementById("target-mark").style.backgroundColor);
      assert.equal(await tab.colourAt(await tab.place(await tab.read(() => scene.data.labels.indexOf("P")))), mark);
      await tab.page.type("#search", "b");
      assert.equal(await tab.text("#reason"), "A / B is linked to P (3 units).");
    });
  });

  test("lines go by their names", () =>
    browser.show(["essential", "samples/streets.csv", "--graph", "gabriel", "--id", "name"], async (tab) => {
      await tab.keyboard.press("n");
      assert.match(await tab.text("#reason"), /^The edge 1 to 2 of High Street \(500\.4 units\) is essential/);
      await tab.page.type("#search", "high");
      assert.match(await tab.text("#reason"), /^0, on High Street, is linked/);
    }));

  test("right-to-left names do not reorder the sentence round them", () =>
    browser.show(["build", file("ports.csv", "name,x,y\nחיפה,0,0\nبيروت,1,0\n\u202eצור,0,2\n"), "--id", "name"], async (tab) => {
      await tab.keyboard.press("n");
      const lefts = await tab.read(() => {
        const range = document.createRange();
        return [...document.getElementById("reason").childNodes].filter((node) => node.textContent).map((node) => {
          range.selectNode(node);
          return range.getBoundingClientRect().left;
        });
      });
      assert.equal(lefts.length, 8);
      assert.deepEqual(lefts, lefts.toSorted((a, b) => a - b));
      await tab.shoot("right-to-left");
    }));
}
