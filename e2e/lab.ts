/** Drives the page as a user would, and reads the field back from what is on screen. */
import { test as base, expect } from "@playwright/test";
import { readFileSync } from "node:fs";
import { colourMapFor, colourTable, TABLE_SIZE } from "../src/render/colour-maps";
import { packFragment } from "../src/scenario/link";

/** A first page that costs nothing, and whose clock is too slow to be taken for the next scene's. */
const BLANK = {
  version: 1,
  physics: "tm",
  domain: { min: [0, 0], max: [1, 1] },
  solver: { resolution: 4 },
  view: { speed: 0.1 },
};

export class LabPage {
  constructor(page, backend) {
    this.page = page;
    this.backend = backend;
  }

  async visit(suffix = "") {
    await this.page.goto(`/${this.backend === "gpu" ? "?backend=gpu" : ""}${suffix}`);
    await expect(this.page.locator(".backend")).toHaveAttribute("data-backend", this.backend);
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  field(label) {
    return this.page.getByRole("textbox", { name: label, exact: true });
  }

  async type(label, text) {
    await this.field(label).fill(text);
    await this.field(label).press("Enter");
  }

  async choose(name, contents) {
    await this.page
      .locator("input[type=file]")
      .setInputFiles({ name, mimeType: "", buffer: Buffer.from(contents) });
  }

  /** Opens a scenario as a file, and closes the drawer, so that the stage keeps one size. */
  async open(parts) {
    const scenario = { version: 1, title: "Test scene", physics: "tm", ...parts };
    this.domain = scenario.domain;
    if (this.page.url() === "about:blank") await this.visit(`#${packFragment(BLANK)}`);
    await this.choose("scene.json", JSON.stringify(scenario));
    await expect(this.page.locator(".clock")).toHaveAttribute("data-running", scenario.title);
    await this.drawn();
    if (scenario.monitors?.length) await this.button("Plots").click();
    await expect(this.page.locator(".drawer")).toBeHidden();
  }

  /** Where a point of the scene is in the window, while the view fits the domain. */
  async pixel([x, y]) {
    const box = await this.page.locator(".stage").boundingBox();
    const { min, max } = this.domain;
    const scale = Math.min(box.width / (max[0] - min[0]), box.height / (max[1] - min[1]));
    return [
      box.x + box.width / 2 + (x - (min[0] + max[0]) / 2) * scale,
      box.y + box.height / 2 - (y - (min[1] + max[1]) / 2) * scale,
    ];
  }

  async drag(from, ...stops) {
    await this.page.mouse.move(...(await this.pixel(from)));
    await this.page.mouse.down();
    for (const stop of stops) await this.page.mouse.move(...(await this.pixel(stop)), { steps: 3 });
    await this.page.mouse.up();
  }

  /** Real touches. Each step lists where every finger is, in the scene. */
  async touch(...steps) {
    const session = await this.page.context().newCDPSession(this.page);
    for (const [i, fingers] of [...steps, []].entries()) {
      const pixels = await Promise.all(fingers.map((finger) => this.pixel(finger)));
      const type = i === 0 ? "touchStart" : fingers.length > 0 ? "touchMove" : "touchEnd";
      await session.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: pixels.map(([x, y], id) => ({ x, y, id })),
      });
    }
  }

  async click(point) {
    await this.page.mouse.click(...(await this.pixel(point)));
  }

  async keys(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Runs a command by its name, from the palette. */
  async command(name) {
    await this.keys("ControlOrMeta+k");
    await this.page.getByRole("combobox", { name: "Command" }).fill(name);
    await this.keys("Enter");
  }

  async download(start) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), start()]);
    return readFileSync(await file.path());
  }

  /** The scene, as Save writes it. */
  async scene() {
    await this.page.evaluate(() => document.activeElement.blur());
    return JSON.parse(await this.download(() => this.keys("ControlOrMeta+s")));
  }

  async link() {
    await this.button("Share").click();
    const link = await this.field("Link").inputValue();
    await this.button("Close").click();
    return link;
  }

  /** A monitor's columns, from its CSV. The drawer must be open. */
  async columns(id) {
    const csv = String(await this.download(() => this.button(`Save ${id} as CSV`).click()));
    const [header, ...rows] = csv
      .trim()
      .split("\r\n")
      .map((line) => line.split(","));
    return Object.fromEntries(header.map((name, i) => [name, rows.map((row) => Number(row[i]))]));
  }

  async time() {
    return Number(/[\d.]+/.exec(await this.page.locator(".clock").innerText())[0]);
  }

  /** Looks and presses in one go, because a run that reaches its end pauses itself at any moment. */
  async pause() {
    await this.page.evaluate(() => document.querySelector('.transport [aria-label="Pause"]')?.click());
    await expect(this.button("Play")).toBeVisible();
  }

  /** Waits until the page has drawn what it has been told so far. */
  async drawn() {
    for (let frame = 0; frame < 3; frame++)
      await this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  async flatOut() {
    await this.page.getByRole("slider", { name: "Speed" }).fill("7");
  }

  async runFor(duration) {
    const end = (await this.time()) + duration;
    await expect.poll(() => this.time()).toBeGreaterThan(end);
  }

  /** The plotted value at each point, from a screenshot's colours and the colour bar's label. Dark theme only. */
  async valuesAt(points, isSigned = true) {
    const pixels = await Promise.all(points.map((point) => this.pixel(point)));
    const png = await this.page.screenshot({ style: ".overlay, .floating { visibility: hidden }" });
    const colours = await this.page.evaluate(
      async ([data, places]) => {
        const image = await createImageBitmap(
          new Blob([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))]),
        );
        const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
        context.drawImage(image, 0, 0);
        const ratio = image.width / innerWidth;
        return places.map(([x, y]) => [...context.getImageData(x * ratio, y * ratio, 1, 1).data]);
      },
      [png.toString("base64"), pixels],
    );
    const limit = Number(await this.page.locator(".colour-bar span").last().innerText());
    const table = colourTable(colourMapFor("dark", isSigned));
    return colours.map((colour) => {
      const gaps = Array.from({ length: TABLE_SIZE }, (_, i) =>
        Math.hypot(...[0, 1, 2].map((k) => table[4 * i + k] - colour[k])),
      );
      expect(Math.min(...gaps), "the pixel has one of the map's colours").toBeLessThan(16);
      const place = gaps.indexOf(Math.min(...gaps)) / (TABLE_SIZE - 1);
      return limit * (isSigned ? 2 * place - 1 : place);
    });
  }
}

/** Any uncaught error or logged error fails the test. */
export const test = base.extend({
  lab: async ({ page }, use, { project }) => {
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => {
      if (message.type() === "error" || /invalid|destroyed/i.test(message.text()))
        errors.push(message.text());
    });
    const lab = new LabPage(page, project.name === "webgpu" ? "gpu" : "cpu");
    await use(lab);
    expect(errors).toEqual([]);
  },
});

export { expect };
export const continuous = (frequency = 1) => ({ kind: "continuous", frequency });
export const pulse = (frequency = 1, bandwidth = 1) => ({ kind: "pulse", frequency, bandwidth });
export const area = (x, y, boundary = "open") => ({ min: [-x, -y], max: [x, y], boundary });
