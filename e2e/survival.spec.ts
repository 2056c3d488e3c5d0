/** Whatever fails underneath it, the page keeps the scene. */
import { readFileSync } from "node:fs";
import { packFragment } from "../src/scenario/link";
import { area, continuous, expect, pulse, test } from "./lab";

const ROD = { shape: "circle", center: [0, 0], radius: 0.3, material: "pec" };
const SCENE = {
  version: 1,
  title: "Kept",
  physics: "tm",
  domain: area(1, 0.6),
  objects: [ROD],
  sources: [{ kind: "plane", waveform: continuous() }],
  solver: { resolution: 12 },
};
const alertOn = (page) => page.getByRole("alert");

test("a lost device restarts the run, and a failed allocation leaves the old grid running @gpu", async ({
  lab,
  page,
}) => {
  await page.addInitScript(() => {
    const { requestDevice } = GPUAdapter.prototype;
    const { popErrorScope } = GPUDevice.prototype;
    window.devices = [];
    GPUAdapter.prototype.requestDevice = async function (...args) {
      window.devices.unshift(await requestDevice.apply(this, args));
      return window.devices[0];
    };
    GPUDevice.prototype.popErrorScope = async function () {
      const error = await popErrorScope.call(this);
      return window.isFull ? new GPUOutOfMemoryError("Full") : error;
    };
  });
  await lab.open(SCENE);
  await lab.runFor(0.3);
  await page.evaluate(() => window.devices[0].destroy());
  await expect.poll(() => page.evaluate(() => window.devices.length)).toBe(2);
  await expect(page.locator(".field canvas")).toHaveCount(1);
  await lab.runFor(0.3);

  await page.evaluate(() => (window.isFull = true));
  await lab.type("Resolution", "14");
  await expect(alertOn(page)).toContainText("ran out of memory");
  await page.evaluate(() => (window.isFull = false));
  await lab.runFor(0.3);
  expect(await lab.scene()).toMatchObject({ objects: [ROD], solver: { resolution: 12 } });
});

test("a crashed worker is named and restarted, and full storage is warned of", async ({ lab, page }) => {
  await page.addInitScript(() => {
    window.workers = [];
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        window.workers.push(this);
      }
    };
    Storage.prototype.setItem = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await lab.open(SCENE);
  await lab.runFor(0.3);
  await page.evaluate(() =>
    window.workers.forEach((worker) =>
      worker.dispatchEvent(new ErrorEvent("error", { message: "Out of memory" })),
    ),
  );
  await lab.button("Restart").click();
  await expect(alertOn(page)).toBeHidden();
  await lab.runFor(0.3);
  await lab.type("Resolution", "14");
  await expect(alertOn(page)).toContainText("storage is full or blocked");
  expect(await lab.scene()).toMatchObject({ objects: [ROD], solver: { resolution: 14 } });
});

test("two tabs that edit a scene stored by an earlier release each keep their own", async ({
  lab,
  page,
  context,
}) => {
  const stored = JSON.parse(readFileSync("test/frozen/0.1/storage.json", "utf8"));
  await context.addInitScript(
    (entries) => localStorage.length || Object.assign(localStorage, entries),
    stored,
  );
  const other = await context.newPage();
  await Promise.all([lab.visit(), other.goto("/")]);
  for (const [tab, resolution] of [
    [page, "13"],
    [other, "15"],
  ]) {
    await expect(tab.locator(".scene-title")).toHaveText("Coated rod");
    await tab.getByRole("textbox", { name: "Resolution", exact: true }).fill(resolution);
    await tab.keyboard.press("Enter");
  }
  const kept = () =>
    Object.values(localStorage)
      .map((entry) => JSON.parse(entry).scenario.solver.resolution)
      .sort();
  await expect.poll(() => page.evaluate(kept)).toEqual([13, 15]);
});

test("a very heavy link opens paused, with its cost", async ({ lab, page }) => {
  await lab.visit(
    `#${packFragment({ ...SCENE, solver: { resolution: 100, options: { courant: 0.01 } }, domain: area(6, 1) })}`,
  );
  await expect(page.getByRole("status").filter({ hasText: "heavy" })).toContainText(
    /\d nodes, and a wave takes [\d,]+ steps/,
  );
  await expect(lab.button("Play")).toBeVisible();
  await lab.button("Run it").click();
  await expect(lab.button("Pause")).toBeVisible();
});

test("a scene that would take long to draw waits to be asked for, as a link, after a reload and as a file", async ({
  lab,
  page,
}) => {
  const materials = Object.fromEntries(Array.from({ length: 2001 }, (_, k) => [`m${k}`, { epsilon: 2 }]));
  const heavy = { ...SCENE, title: "Many glasses", materials };
  const expectToBeAsked = async () => {
    await expect(page.getByRole("status").filter({ hasText: "heavy" })).toContainText("2,000 materials");
    await expect(page.locator(".scene-title")).not.toHaveText(heavy.title);
    await lab.button("Open it anyway").click();
    await expect(page.locator(".scene-title")).toHaveText(heavy.title);
  };
  await lab.visit(`#${packFragment(heavy)}`);
  await expectToBeAsked();
  await lab.visit();
  await expectToBeAsked();
  await lab.open(SCENE);
  await lab.choose("heavy.json", JSON.stringify(heavy));
  await expectToBeAsked();
});

test("a sweep plots each run", async ({ lab, page }) => {
  await lab.open({
    parameters: { width: { value: 0.3, min: 0, max: 1 } },
    domain: { min: [-1], max: [1] },
    materials: { glass: { epsilon: 4 } },
    objects: [{ shape: "rectangle", center: [0], size: ["width"], material: "glass" }],
    sources: [{ kind: "plane", waveform: pulse() }],
    monitors: [{ id: "power", kind: "transmission", frequencies: [1] }],
  });
  await lab.command("Sweep");
  for (const [label, text] of Object.entries({ From: "0.125", To: "0.375", Runs: "3" }))
    await lab.field(label).fill(text);
  await lab.button("Sweep").click();
  await expect(page.getByRole("dialog")).toContainText("3 of 3 runs done");
  await expect(page.getByRole("dialog").locator(".chart-card")).toContainText("transmittance");
  const { points } = JSON.parse(await lab.download(() => lab.button("Save results").click()));
  // A quarter of a wave passes 4n² / (1 + n²)² of the power, and half a wave all of it.
  const passed = points.map(({ result }) => result.monitors.power.transmittance[0]);
  expect(passed).toEqual([0.64, 1, 0.64].map((share) => expect.closeTo(share, 1.5)));
});

test.describe("with the offline worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("after one visit the site works offline, and an old build offers to update for a newer link", async ({
    page,
    context,
  }) => {
    const outside = [];
    context.on(
      "request",
      (request) => !/^(http:\/\/localhost|blob:|data:)/.test(request.url()) && outside.push(request.url()),
    );
    await page.goto(`/#${packFragment(SCENE)}`);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    await context.setOffline(true);
    await page.goto("/?preset=thin-films");
    await expect(page.locator(".clock")).toContainText(/[1-9]/);

    await page.goto("/#2.AAAA.000000");
    await expect(alertOn(page)).toContainText("version 2 link");
    await page.getByRole("button", { name: "Update" }).click();
    await expect(alertOn(page)).toContainText("Connect to the network");
    await context.setOffline(false);
    await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: "Update" }).click()]);
    expect([new URL(page.url()).hash, outside]).toEqual(["#2.AAAA.000000", []]);
  });
});
