/* global painter, scene */
import assert from "node:assert/strict";
import { test } from "node:test";
import { AMONG_BARRIERS } from "./sites.mjs";

const PAGES = [AMONG_BARRIERS, ["mesh", "samples/sulawesi.geojson", "--min-angle", "33"]];

const boxes = (tab, selector) =>
  tab.read((selector) => [...document.querySelectorAll(selector)].filter((it) => it.checkVisibility()).map((it) => it.getBoundingClientRect().toJSON()), selector);

export function testPhone(browser) {
  test("upright and turned, the controls suit a finger, the picture fits, and nothing covers it", async () => {
    for (const words of PAGES) {
      await browser.show(words, async (tab) => {
        for (const [width, height] of [[390, 740], [740, 360], [390, 740]]) {
          await tab.resize(width, height);
          await tab.page.waitForFunction((width) => innerWidth === width, {}, width);
          const [[stage], controls] = [await boxes(tab, "#stage"), await boxes(tab, "button, select, input")];
          assert.ok(stage.width * stage.height > 0.45 * width * height, `${stage.width} by ${stage.height}`);
          assert.ok(controls.length > 5 && controls.every((it) => it.width >= 44 && it.height >= 44));
          for (const box of [...controls, ...(await boxes(tab, "#reason, footer"))]) {
            assert.ok(box.left >= 0 && box.right <= width + 0.5 && box.bottom <= height + 0.5, JSON.stringify(box));
            assert.ok(box.right <= stage.left + 0.5 || box.bottom <= stage.top + 0.5 || box.top >= stage.bottom - 0.5);
          }
          const spans = await tab.read(() => [[painter.x, painter.canvas.width], [painter.y, painter.canvas.height]].map(([all, room]) => (Math.max(...all) - Math.min(...all)) / room));
          assert.ok(Math.abs(Math.max(...spans) - 0.92) < 0.01, String(spans));
          await tab.shoot(`phone-${words[0]}-${width}`);
        }
      });
    }
  });

  test("a tap selects, and a pinch or a button zooms", () =>
    browser.show(AMONG_BARRIERS, async (tab) => {
      const { touchscreen } = tab.page;
      assert.match(await tab.text("#reason"), /pinch.*Tap/);
      await touchscreen.tap(...(await tab.place(await tab.read(() => scene.data.labels.indexOf("S02")))));
      assert.match(await tab.text("#reason"), /^S02 is linked/);

      const [[{ top }], before] = [await boxes(tab, "#stage"), await tab.read(() => painter.scale)];
      const fingers = [await touchscreen.touchStart(100, top + 100), await touchscreen.touchStart(150, top + 100)];
      await fingers[1].move(250, top + 100);
      for (const finger of fingers) await finger.end();
      assert.ok(Math.abs((await tab.read(() => painter.scale)) / before - 3) < 0.1);
      await tab.page.click("#zoom-out");
      assert.ok(Math.abs((await tab.read(() => painter.scale)) / before - 1.5) < 0.1);
      assert.match(await tab.text("#reason"), /^S02 is linked/);
    }));

  test("the page is dark, and what is on it is light", () =>
    browser.show(AMONG_BARRIERS, async (tab) => {
      const brightness = (colour) => colour.match(/\d+/g).slice(0, 3).reduce((sum, value) => sum + Number(value), 0) / 3;
      const styles = await tab.read(() => [["body", "backgroundColor"], ["main", "backgroundColor"], ["#reason", "color"]].map(([it, property]) => getComputedStyle(document.querySelector(it))[property]));
      const dot = await tab.colourAt(await tab.place(await tab.read(() => scene.sites[0])));
      assert.deepEqual([...styles, dot].map((colour) => Math.floor(brightness(colour) / 86)), [0, 0, 2, 2]);
    }));
}
