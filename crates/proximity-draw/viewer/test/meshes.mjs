/* global painter, scene */
import assert from "node:assert/strict";
import { test } from "node:test";
import { file } from "./harness.mjs";

/** Six squares in a row. The last has a hole. */
function squares() {
  const ring = (x, y, side) => `(${[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]].map(([i, j]) => `${x + side * i} ${y + side * j}`)})`;
  const polygons = [0, 1, 2, 3, 4, 5].map((i) => `POLYGON (${ring(4 * i, 0, 4)}${i === 5 ? `, ${ring(21, 1, 2)}` : ""})`);
  return file("squares.wkt", polygons.join("\n"));
}

const vertexAt = (tab, place) => tab.read(([x, y]) => scene.data.points.findIndex((it) => it[0] === x && it[1] === y), place);

export function testMeshes(browser) {
  test("regions are tinted as the key says, holes are hatched, and with no bound there is no count of poor triangles", async () => {
    // The finer mesh is drawn by the raster.
    for (const bounds of [[], ["--max-area", "0.02"]]) {
      await browser.show(["mesh", squares(), ...bounds], async (tab) => {
        const key = await tab.key();
        assert.deepEqual(key.map(([text]) => text), [1, 2, 3, 4, 5, 6].map((it) => `region ${it}`).concat("holes and outside"));
        assert.equal(new Set(key.map(([, colour]) => colour)).size, 7);
        for (let region = 0; region < 6; region++) {
          const [x, y] = await tab.place(await vertexAt(tab, [4 * region, 0]));
          const colours = [];
          for (let step = 0; step < 8; step++) colours.push(await tab.colourAt([x + 40 + step, y - 12 - 2 * step]));
          assert.ok(colours.includes(key[region][1]), `${colours} in region ${region}`);
        }
        assert.equal(await tab.colourAt(await tab.place(await vertexAt(tab, [21, 1]), await vertexAt(tab, [23, 3]))), "");
        assert.match(await tab.read(() => getComputedStyle(document.getElementById("stage")).backgroundImage), /repeating-linear-gradient/);
        assert.equal(await tab.read(() => scene.added.length > 5000), bounds.length > 0);
        assert.doesNotMatch(await tab.read(() => document.body.innerText), /poor/);
        assert.ok(!(await tab.isVisible("#kind")));
        await tab.shoot(`regions${bounds.length}`);
      });
    }
  });

  test("a triangle is read from the keyboard, and coloured by its size, quality or height", () => {
    const input = file("two.obj", "v 0 0 0\nv 2 0 0\nv 1 2 0\nv 20 9 21\nf 1 2 3\nf 2 4 3\n");
    return browser.show(["mesh", input], async (tab) => {
      await tab.keyboard.press("n");
      const shape = "a mean side of 2.157 units, an area of 2 square units, a least angle of 53.1° and a quality of 0.99";
      assert.equal(await tab.text("#reason"), `This triangle has ${shape}. It is in region 1. Its corners' heights are 0, 0, 0.`);
      await tab.keyboard.press("0");
      for (const [property, band, text] of [["size", 0, /^2\.16 units to /], ["quality", 6, / to 0\.99$/], ["height", 0, /^0 to 1$/]]) {
        await tab.page.select("#colour", property);
        const key = await tab.key();
        assert.match(key[band][0], text);
        assert.equal(await tab.colourAt(await tab.place(0, 1, 2)), key[band][1]);
        assert.equal(await tab.colourAt(await tab.place(1, 2, 3)), key[6 - band][1]);
      }
    });
  });

  test("regions go by the names of their polygons", () => {
    const fields = file("fields.csv", 'name,wkt\n<b>Ash,"POLYGON ((0 0, 1 0, 0 1, 0 0))"\nElm,"POLYGON ((1 0, 1 1, 0 1, 1 0))"\n');
    return browser.show(["mesh", fields, "--id", "name"], async (tab) => {
      assert.deepEqual((await tab.key()).map(([text]) => text), ["region 1 (<b>Ash)", "region 2 (Elm)", "holes and outside"]);
    });
  });

  test("a terrain is coloured by height", () =>
    browser.show(["tin", "samples/valley.asc", "--max-error", "4"], async (tab) => {
      assert.equal(await tab.read(() => document.getElementById("colour").value), "height");
      assert.equal((await tab.key()).length, 8);
      await tab.shoot("terrain");
    }));

  test("a poor triangle tells its angle, which never seems to meet the bound", async () => {
    const wedge = (degrees) => file("wedge.wkt", `POLYGON ((0 0, 10 0, 10 15, 8 15, 8 ${8 * Math.tan((degrees * Math.PI) / 180)}, 0 0))`);
    for (const [degrees, text] of [[7.126, "7.13"], [29.97, "29.97"], [29.99996, "29.99996"]]) {
      await browser.show(["mesh", wedge(degrees), "--min-angle", "30"], async (tab) => {
        const poor = await tab.read(() => scene.data.poor);
        assert.equal((await tab.counts())[0], poor.length);
        await tab.mouse.move(...(await tab.place(...poor.find(([corners]) => corners[0] === 0)[0])));
        assert.equal(await tab.text("#reason"), `This triangle has an angle of ${text}° at (0, 0).`);
        assert.ok((await tab.ink("#overlay")) > 500);
      });
    }
  });

  test("poor triangles of under a pixel are ringed, and stepping shows each in turn", () => {
    const spike = (x, length) => `${x} 0, ${x + length / 10} ${-length}, ${x + length / 5} 0`;
    const input = file("spikes.wkt", `POLYGON ((0 0, ${spike(30, 1e-2)}, ${spike(70, 1e-7)}, 100 0, 100 50, 0 50, 0 0))`);
    return browser.show(["mesh", input, "--min-angle", "28"], async (tab) => {
      const poor = await tab.read(() => scene.data.poor);
      assert.ok(poor.length >= 2);
      for (const [[tip]] of poor) {
        const [x, y] = await tab.place(tip);
        assert.notEqual(await tab.colourAt([x, y + 8]), "");
      }
      for (const [i, [corners]] of poor.entries()) {
        await tab.page.click("#next");
        assert.equal(await tab.text("#position"), `${i + 1} of ${poor.length}`);
        assert.ok((await tab.ink("#overlay")) > 500);
        const isInView = (corners) => corners.every((it) => painter.x[it] > 0 && painter.x[it] < painter.canvas.width && painter.y[it] > 0);
        assert.ok(await tab.read(isInView, corners));
      }
      await tab.shoot("poor");
    });
  });
}
