import { availableParallelism } from "node:os";
import { cylinderField } from "../src/exact/cylinder";
import { area, continuous, expect, pulse, test } from "./lab";

const PLANE_WAVE = {
  domain: area(2, 1.5),
  sources: [{ kind: "plane", waveform: continuous(0.6) }],
  solver: { resolution: 20 },
};

test("the page opens with a wave moving past metal and glass, and says what runs it @both", async ({
  lab,
  page,
}) => {
  await lab.visit();
  await expect(page.locator(".item-list")).toContainText(/Glass circle.*Metal rectangle/);
  await lab.runFor(1);
  await expect(page.locator(".backend")).toContainText(
    lab.backend === "gpu" ? "Running on WebGPU" : "no WebGPU, so the lab runs on the CPU",
  );
});

test("left to itself, the page prefers the CPU to a software adapter @gpu", async ({ lab, page }) => {
  await page.goto("/");
  await expect(page.locator(".backend")).toContainText("only emulated");
  await lab.button("Advanced").click();
  await page.getByLabel("Back end").selectOption("WebGPU");
  await expect(page.locator(".backend")).toHaveAttribute("data-backend", "gpu");
  await lab.runFor(0.5);
});

test("a glass rod and a metal core, drawn in mid-run, give the series solution on screen @both", async ({
  lab,
  page,
}) => {
  await lab.open(PLANE_WAVE);
  await lab.flatOut();
  await page.getByLabel("Show").selectOption("Intensity |E|²");
  const points = [
    [-1.6, 0],
    [-1.1, 0],
    [1.1, 0],
    [1.7, 0.4],
    [0, 1.1],
    [0.8, -0.9],
    [-0.8, -0.8],
  ];
  const shells = [];

  for (const [material, medium, radius] of [
    ["glass", { epsilon: 2.25 }, 0.8],
    ["metal", "pec", 0.4],
  ]) {
    await lab.button(`Draw in ${material}`).click();
    await page.keyboard.press("c");
    await lab.drag([0, 0], [radius, 0]);
    shells.unshift({ radius: Number(await lab.field("Radius").inputValue()), medium });
    expect(shells[0].radius).toBeCloseTo(radius, 1);
    await lab.runFor(30);

    // On a busy machine the last of the drag may reach the run late.
    await expect(async () => {
      const values = await lab.valuesAt([...points, [0.1, 0.1]], false);
      const limit = Number(await page.locator(".colour-bar span").last().innerText());
      points.forEach((point, i) => {
        const { re, im } = cylinderField({ polarization: "tm", shells }, 0.6, point);
        const exact = Math.min(re ** 2 + im ** 2, limit);
        expect(Math.abs(values[i] - exact), `at ${point} with ${material}`).toBeLessThan(0.08 + 0.06 * exact);
      });
      expect(values.at(-1) < 0.02).toBe(material === "metal");
    }).toPass();
  }
});

test("components keep their signs, and the scattered field of an empty scene is nil @both", async ({
  lab,
  page,
}) => {
  await lab.open({ ...PLANE_WAVE, solver: { resolution: 20, until: 15 } });
  await lab.flatOut();
  await expect(lab.button("Play")).toBeVisible();
  await expect.poll(() => lab.time()).toBeGreaterThan(14.99);
  // Nine periods on, the wave is cos kx again.
  const expectValues = (exact) =>
    expect
      .poll(async () =>
        Math.max(
          ...(
            await lab.valuesAt([
              [0, 0],
              [1 / 1.2, 1],
            ])
          ).map((value, i) => Math.abs(value - exact[i])),
        ),
      )
      .toBeLessThan(0.08);
  await expectValues([1, -1]);
  await page.getByLabel("Show").selectOption("Hy");
  await expectValues([-1, 1]);
  await page.getByLabel("Scattered only").check();
  await expectValues([0, 0]);
});

test("the height surface and the energy flow draw, and the surface orbits @both", async ({ lab, page }) => {
  await lab.open({
    ...PLANE_WAVE,
    objects: [{ shape: "circle", center: [0, 0], radius: 0.5, material: "pec" }],
    solver: { resolution: 12, until: 10 },
  });
  await lab.flatOut();
  await expect.poll(() => lab.time()).toBeGreaterThan(9.99);
  const pictures = [];
  const expectNewPicture = async () => {
    const shoot = async () =>
      (await page.locator(".field").screenshot({ style: ".floating, .overlay { display: none }" })).toString(
        "base64",
      );
    // A blank canvas compresses to almost nothing.
    await expect
      .poll(async () => ((picture) => picture.length > 30_000 && !pictures.includes(picture))(await shoot()))
      .toBe(true);
    pictures.push(await shoot());
  };
  await expectNewPicture();
  await page.getByLabel("Show").selectOption("Energy flow");
  await expectNewPicture();
  await lab.button("Height surface").click();
  await expectNewPicture();
  await lab.drag([0, 0], [0.7, -0.2]);
  await expectNewPicture();
});

test("the transport pauses, steps once and resets", async ({ lab, page }) => {
  await lab.open(PLANE_WAVE);
  await lab.button("Pause").click();
  await lab.button("Reset").click();
  await expect(page.locator(".clock")).toHaveAttribute("data-steps", "0");
  await lab.button("Step").click();
  await expect(page.locator(".clock")).toHaveAttribute("data-steps", "1");
  await lab.button("Play").click();
  await lab.runFor(1);
});

test("once a pulse has left, the lab offers to send it again", async ({ lab }) => {
  // The pulse's centre leaves at about t = 6.
  await lab.open({
    domain: area(2, 0.5),
    sources: [{ kind: "plane", waveform: pulse(1, 2) }],
    solver: { resolution: 24, until: 4 },
  });
  await expect.poll(() => lab.time()).toBeGreaterThan(3.99);
  await expect(lab.button("Send it again")).toBeHidden();
  await lab.button("Play").click();
  await lab.button("Send it again").click();
  await expect.poll(() => lab.time()).toBeLessThan(4.1);
  await expect(lab.button("Send it again")).toBeHidden();
});

test("a step 5% over the limit pauses the run, says why, and offers the cure @both", async ({
  lab,
  page,
}) => {
  await lab.open({
    ...PLANE_WAVE,
    sources: [{ kind: "point", at: [0, 0], waveform: pulse() }],
    solver: { resolution: 16, options: { courant: 1.05 } },
  });
  await expect(page.getByRole("alert")).toContainText(/blew up.*5% over the stability limit/);
  await expect(lab.button("Play")).toBeDisabled();
  await lab.button("Fix it").click();
  await expect(page.getByRole("alert")).toBeHidden();
  await lab.flatOut();
  await lab.runFor(8);
});

test("too coarse a grid is flagged, and the offered resolution cures it", async ({ lab, page }) => {
  await lab.open(PLANE_WAVE);
  await lab.type("Resolution", "3");
  await expect(page.locator(".alerts")).toContainText("only 5 points per wavelength");
  await lab.button("Use 12").click();
  await expect(lab.field("Points")).toHaveValue("20 per wavelength");
  await expect(page.locator(".alerts")).toBeEmpty();
});

test("bad files and bad values are explained, and the scene runs on as it was", async ({ lab, page }) => {
  await lab.open({
    ...PLANE_WAVE,
    objects: [{ shape: "circle", center: [0, 0], radius: 0.5, material: "pec" }],
  });
  const bad = { version: 1, title: "Bad", physics: "tm", domain: area(1, 1) };
  for (const [parts, message] of [
    [
      { objects: [{ shape: "circle", center: [0, 0], radius: -1, material: "pec" }] },
      "objects[0].radius: Must be greater than 0",
    ],
    [{ solver: { resolution: 1e5 } }, "more than this back end can hold"],
    [
      {
        physics: "scalar",
        domain: { min: [0, 0, 0], max: [1, 1, 1] },
        objects: [{ shape: "sphere", center: [0, 0, 0], radius: 1, material: "pec" }],
      },
      "3D",
    ],
  ]) {
    await lab.choose("bad.json", JSON.stringify({ ...bad, ...parts }));
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(page.locator(".scene-title")).toHaveText("Test scene");
  }
  await page.locator(".item-list").getByText("Metal circle").click();
  await lab.type("Radius", "-2");
  await expect(page.getByRole("alert")).toContainText("Must be greater than 0, not -2");
  await expect(lab.field("Radius")).toHaveValue("0.5");
  await lab.runFor(1);
});

test("monitors plot live, in the scene's units @both", async ({ lab, page }) => {
  await lab.open({
    unit: "um",
    domain: area(1, 0.1, { y: "periodic" }),
    materials: { glass: { epsilon: 4 } },
    objects: [{ shape: "rectangle", center: [0, 0], size: [0.25, 1], material: "glass" }],
    sources: [{ kind: "plane", waveform: pulse(0.5, 1) }],
    monitors: [{ id: "slab", kind: "transmission", frequencies: [0.5] }],
    solver: { resolution: 60 },
  });
  await lab.flatOut();
  await lab.button("Plots").click();
  // A quarter-wave layer of index 2 reflects (3/5)².
  await expect(page.locator(".drawer")).toContainText(/Reflectance 0\.3(59|60)/);
  await expect(page.locator(".drawer")).toContainText("Frequency (THz)");
  await expect(page.locator(".clock")).toContainText("fs");
});

test("a large grid gets helper threads, which end with it", async ({ lab, page }) => {
  test.skip(availableParallelism() < 2, "It needs two cores.");
  const helpers = () => page.workers().filter((worker) => worker.url().includes("band-worker")).length;
  const scene = { domain: area(1, 1), sources: [{ kind: "point", at: [0, 0], waveform: continuous(2) }] };
  await lab.open({ ...scene, solver: { resolution: 160 } });
  await expect.poll(helpers).toBe(1);
  await lab.runFor(1);
  await lab.open({ ...scene, title: "Small", solver: { resolution: 20 } });
  await expect.poll(helpers).toBe(0);
});

test("the method list says which can solve the scene, and an edit beyond one is kept by another", async ({
  lab,
  page,
}) => {
  await lab.open({ domain: area(1, 1), solver: { method: "mib", resolution: 16 } });
  const methods = page.getByRole("combobox", { name: "Method" });
  const unable = methods.locator('optgroup[label^="Cannot"]');
  await expect(unable).toContainText("Gautschi");
  await expect(unable).not.toContainText("Matched interface");
  await methods.selectOption("Gautschi");
  await expect(page.getByRole("alert")).toContainText(
    '"Gautschi" cannot solve this scene. It solves Maxwell',
  );
  await expect(methods).toHaveValue("Matched interface");

  await methods.blur();
  await lab.keys("c");
  await lab.drag([0, 0], [0.4, 0]);
  await lab.button("Use Conformal").click();
  await expect(unable).toContainText("Matched interface");
  expect(await lab.scene()).toMatchObject({
    objects: [{ material: "pec" }],
    solver: { method: "conformal" },
  });
});
