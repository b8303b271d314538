// Makes pages with the command, and drives them.
/* global painter */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";

const root = fileURLToPath(new URL("../../../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "viewer-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

const [program, ...launch] = process.env.PROXIMITY ? [process.env.PROXIMITY] : ["cargo", "run", "--quiet", "--bin", "proximity", "--"];
export const proximity = (...words) => execFileSync(program, [...launch, "--quiet", ...words], { cwd: root, encoding: "utf8", maxBuffer: 1e8 });
export const lineCount = (...words) => proximity(...words, "--to", "edges").split("\n").length - 1;
export const rowsOf = (...words) => proximity(...words, "--to", "csv").trim().split("\n").slice(1).map((row) => row.split(","));

/** Writes an input, and returns its path. */
export function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const onPath = (names) => execFileSync("sh", ["-c", names.map((name) => `command -v ${name}`).join(" || ")], { encoding: "utf8" }).trim();

/** A browser, as on a desk or as on a phone in dark mode. */
export class Browser {
  constructor(name, isPhone) {
    Object.assign(this, { name, isPhone });
  }

  start() {
    if (this.name === "chromium") {
      // Chromium has no sandbox for root.
      const args = ["--disable-quic", "--disable-component-update", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
      return puppeteer.launch({ executablePath: onPath(["chromium"]), args });
    }
    // Firefox takes these only as it starts. The first is 0 for dark, and the others are 1 for a finger and 6 for a mouse.
    const [scheme, pointer] = this.isPhone ? [0, 1] : [1, 6];
    const extraPrefsFirefox = {
      "layout.css.prefers-color-scheme.content-override": scheme,
      "ui.primaryPointerCapabilities": pointer,
      "ui.allPointerCapabilities": pointer,
    };
    return puppeteer.launch({ browser: "firefox", executablePath: onPath(["firefox-esr", "firefox"]), extraPrefsFirefox });
  }

  async close() {
    await (await this.started)?.close();
  }

  /** Runs `steps` on the page for a command, and fails on any error or request. */
  async show(words, steps) {
    const path = join(folder, "page.html");
    proximity(...words, "-o", path);
    const [page, troubles] = [await (await (this.started ??= this.start())).newPage(), []];
    const tab = new Tab(page, this);
    await tab.resize(...(this.isPhone ? [390, 740] : [1200, 800]));
    if (this.name === "chromium") await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: this.isPhone ? "dark" : "light" }]);
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => troubles.push(message.text()));
    page.on("request", (request) => /^(data:|file:.*\.html$)/.test(request.url()) || troubles.push(request.url()));
    try {
      await page.goto(pathToFileURL(path).href);
      await steps(tab);
      assert.deepEqual(troubles, []);
    } finally {
      await page.close();
    }
  }
}

/** What a user does to a page, and sees of it. Whatever reads it waits for it to be drawn. */
class Tab {
  constructor(page, browser) {
    Object.assign(this, { page, browser, mouse: page.mouse, keyboard: page.keyboard });
  }

  async read(reader, ...values) {
    await this.page.evaluate("new Promise(function wait(done) { requestAnimationFrame(() => requestAnimationFrame(() => view.frame || view.pause ? wait(done) : done())) })");
    return this.page.evaluate(reader, ...values);
  }

  resize(width, height) {
    const { isPhone, name } = this.browser;
    return this.page.setViewport({ width, height, deviceScaleFactor: isPhone ? 2 : 1, ...(name === "chromium" && { hasTouch: isPhone }) });
  }

  text(selector) {
    return this.read((selector) => document.querySelector(selector).textContent, selector);
  }

  isVisible(selector) {
    return this.read((selector) => document.querySelector(selector).checkVisibility(), selector);
  }

  counts() {
    return this.read(() => ["essential", "input", "added"].map((id) => Number(document.getElementById(`${id}-count`).textContent)));
  }

  /** Picks a kind from the menu, or a number on the slider. */
  async choose(kind) {
    if (!Number(kind)) return this.page.select("#kind", kind);
    await this.page.$eval("#beta", (slider, value) => {
      slider.value = value;
      for (const type of ["input", "change"]) slider.dispatchEvent(new Event(type));
    }, kind);
  }

  /** Where the middle of some vertices is in the window. */
  place(...vertices) {
    return this.read((vertices) => {
      const { left, top } = painter.canvas.getBoundingClientRect();
      const mean = (values) => vertices.reduce((sum, vertex) => sum + values[vertex], 0) / vertices.length / devicePixelRatio;
      return [Math.round(left + mean(painter.x)), Math.round(top + mean(painter.y))];
    }, vertices);
  }

  /** The picture's colour at a place in the window, as CSS gives one, or nothing where it is clear. */
  colourAt(place) {
    return this.read(([x, y]) => {
      const { left, top } = painter.canvas.getBoundingClientRect();
      const [red, green, blue, opacity] = painter.context.getImageData((x - left) * devicePixelRatio, (y - top) * devicePixelRatio, 1, 1).data;
      return opacity ? `rgb(${red}, ${green}, ${blue})` : "";
    }, place);
  }

  /** The text and the colour of each entry of a mesh's key. */
  key() {
    return this.read(() => [...document.querySelectorAll("#colour-key span")].map((it) => [it.textContent, it.querySelector("i")?.style.backgroundColor]));
  }

  /** How many pixels of a canvas are not clear. */
  ink(selector) {
    return this.read((selector) => {
      const canvas = document.querySelector(selector);
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
      copy.drawImage(canvas, 0, 0);
      return new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer).filter((pixel) => pixel).length;
    }, selector);
  }

  async shoot(name) {
    if (!process.env.SCREENSHOTS) return;
    await this.read(() => {});
    await this.page.screenshot({ path: join(process.env.SCREENSHOTS, `${this.browser.name}-${name}.png`) });
  }
}
