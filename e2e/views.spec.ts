import { test as labTest } from "./lab";
import { button, copiedLink, expect, expectAccessible, numbersIn, test } from "./views";

const box = {
  version: 1,
  physics: "scalar",
  domain: { min: [-1, -1], max: [1, 1], boundary: "pec" },
  initial: { u: "exp(-30 * (x^2 + y^2))" },
  solver: { until: 1.3, resolution: 20 },
};
const comparison = (panes, scene = box) => ({ version: 1, scene, panes });
const ended = (page) => expect(page.locator(".pane-clock")).toHaveAttribute("data-ended", "true");

labTest("the lab rests while another view is shown, and goes on afterwards", async ({ lab, page }) => {
  await lab.visit();
  await lab.runFor(0.5);
  await page.getByRole("combobox", { name: "View" }).selectOption("Methods");
  await expect(page).toHaveURL(/view=methods/);
  await expect(page.locator(".katex").first()).toBeVisible();
  const steps = () => page.locator(".clock").getAttribute("data-steps");
  const before = await steps();
  await page.waitForTimeout(500);
  expect(await steps()).toBe(before);
  await page.goBack();
  await lab.runFor(0.5);
});

labTest("a 1D scene is a line over its space-time diagram @both", async ({ lab, page }) => {
  await lab.open({
    physics: "scalar",
    domain: { min: [-2], max: [2], boundary: "periodic" },
    initial: { u: "exp(-20 * x^2)", vx: "exp(-20 * x^2)" },
    solver: { resolution: 50, until: 1 },
    view: { exact: true },
  });
  await expect.poll(() => lab.time()).toBeGreaterThan(0.99);
  // The highest point of each curve, as a share of the way along it.
  const crests = () =>
    page
      .locator(".line-plot svg")
      .first()
      .locator("g[clip-path] g > path")
      .evaluateAll((paths) =>
        paths.map((path) => {
          const heights = path
            .getAttribute("d")
            .split("L")
            .map((stop) => Number(stop.split(" ")[1]));
          return Math.round((20 * heights.indexOf(Math.min(...heights))) / heights.length) / 20;
        }),
      );
  await expect.poll(crests).toEqual([0.75, 0.75]);
  const [onTrack, offTrack] = await page
    .locator(".line-plot canvas")
    .evaluate((canvas) =>
      [0.625, 0.375].map(
        (x) => canvas.getContext("2d").getImageData(x * canvas.width, canvas.height / 2, 1, 1).data[0],
      ),
    );
  expect(onTrack - offTrack, "half way up, the pulse is at x = 0.5").toBeGreaterThan(100);

  await lab.button("Glass").click();
  await lab.type("Width", "1");
  await expect(page.locator(".line-plot")).toContainText("glass");
  await expect(lab.field("Height")).toBeHidden();
  if (lab.backend === "gpu") return;
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await expectAccessible(page);
  }
});

labTest("the ghost marks where the exact pulse would be", async ({ lab, page }) => {
  await lab.open({ ...box, domain: { min: [-2, -2], max: [2, 2] } });
  await page.getByRole("checkbox", { name: "Exact wave" }).check();
  await expect.poll(() => lab.time()).toBeGreaterThan(1.29);
  const radius = (await lab.pixel([await lab.time(), 0]))[0] - (await lab.pixel([0, 0]))[0];
  const width = await page
    .locator(".fronts > path")
    .first()
    .evaluate((path) => path.getBBox().width);
  expect(width / 2 / radius).toBeCloseTo(1, 1);
});

test("panes reach one time and show their errors, while one that cannot run says why", async ({
  page,
  visit,
}) => {
  const panes = [{}, { resolution: 40 }, { method: "upwind", options: { scheme: "uw6" } }];
  await visit("compare", comparison(panes));
  await ended(page);
  await expect(page.getByRole("region", { name: "Pane C" }).getByRole("alert")).toContainText("1D only");
  await expect(page.locator(".verdict")).toContainText("Recognised as a rectangular cavity");
  expect(await numbersIn(page.locator(".pane[data-time]"), "data-time")).toEqual([1.3, 1.3]);
  const [coarse, fine] = await numbersIn(page.locator("[data-error]"), "data-error");
  expect(coarse / fine).toBeCloseTo(4, 0);

  await button(page, "Difference").click();
  const difference = parseFloat((await page.getByText("Differs by").innerText()).slice(11)) / 100;
  expect(difference / (coarse - fine)).toBeCloseTo(1, 1);

  await page.getByRole("textbox", { name: "Resolution" }).nth(1).fill("60");
  await page.keyboard.press("Enter");
  await page.goto(await copiedLink(page, "Copy a link to this comparison"));
  await page.reload();
  await expect(page.getByRole("region", { name: "Pane B" })).toContainText("resolution 60");
  await expect(button(page, "Difference")).toHaveAttribute("aria-pressed", "true");
});

test("a refinement study fits each method's order, and can be cancelled", async ({ page, visit }) => {
  await visit("compare", comparison([{ method: "yee" }, { method: "poisson", options: { scheme: "p13" } }]));
  await button(page, "Refinement").click();
  const resolutions = page.getByRole("textbox", { name: "Resolutions" });
  await page.getByRole("textbox", { name: "Resolution", exact: true }).first().fill("50");
  await page.keyboard.press("Enter");
  await expect(resolutions, "the levels follow pane A").toHaveValue(/^3[\d.]+, 50, /);
  await resolutions.fill("20, 30, 900");
  await button(page, "Run the study").click();
  await expect(page.locator("[data-order]")).toHaveCount(1);
  await expect(page.getByRole("progressbar")).toBeVisible();
  await button(page, "Cancel").click();
  await expect(page.locator(".refinement").getByRole("status")).toContainText("Cancelled");
  await expect(page.locator("tbody tr")).toHaveCount(2);

  await resolutions.fill("20, 30, 45");
  await button(page, "Run the study").click();
  await expect(page.locator("tbody tr")).toHaveCount(6);
  const [second, fourth] = await numbersIn(page.locator("[data-order]"), "data-order");
  expect(Math.abs(second - 2)).toBeLessThan(0.1);
  expect(Math.abs(fourth - 4)).toBeLessThan(0.2);
});

test("measured waves lie on the predicted curves @both", async ({ page, visit }, { project }) => {
  await visit("dispersion&schemes=yee,poisson-p13,upwind-uw4&angle=30");
  await button(page, "Measure it").click();
  const status = page.locator(".agreement");
  await expect(status).toContainText("18 waves");
  await expect(status).toHaveAttribute("data-backend", project.name === "webgpu" ? "gpu" : "cpu");
  const gap = Number(await status.getAttribute("data-gap"));
  test.info().annotations.push({ type: "gap", description: String(gap) });
  expect(gap).toBeLessThan(1e-4);
});

test("the sliders move the readings, which follow Yee's closed form", async ({ page, visit }) => {
  await visit("dispersion&schemes=yee&points=8");
  const row = (table) => page.getByRole("region", { name: table }).locator("tbody td");
  const courant = page.getByLabel("Courant number");
  await courant.fill("0.6");
  const speed = Math.asin(0.6 * Math.sin(Math.PI / 8)) / ((0.6 * Math.PI) / 8);
  await expect(row("Readings").first()).toHaveText(speed.toFixed(5));
  // 10° in 100 wavelengths, with a speed that is short by (1 − C²)(kh)²/24.
  const points = 2 * Math.PI * Math.sqrt(((1 - 0.36) * 3600) / 24);
  await expect(row("Costs").first()).toHaveText(points.toPrecision(3));
  await courant.fill("0.75");
  await expect(row("Readings").last()).toContainText("unstable, ×2 a step");
  await expect(button(page, "Measure it")).toBeDisabled();
});

test("a method's page names its misprints and recomputes its tables", async ({ page, visit }) => {
  await visit("methods&method=poisson");
  await expect(page.getByRole("heading", { name: "Misprints that we correct" })).toBeVisible();
  await button(page, "Recompute the tables").click();
  await expect(page.locator(".article").getByRole("status")).toHaveText(/^All \d+ checks pass/);
  await expect(
    page.getByRole("row", { name: /^C5 error, n = 20, 20 steps.* Printed 0\.016638 0\.016638/ }),
  ).toBeVisible();

  for (const link of await page.getByRole("navigation", { name: "Methods" }).getByRole("link").all()) {
    await link.click();
    await expect(page.locator(".article h2")).toHaveText((await link.innerText()).split("\n")[0]);
    await expect(page.locator(".katex").first()).toBeVisible();
    await expect(page.locator(".katex-error")).toHaveCount(0);
  }
  await button(page, "Try it in the lab").click();
  await expect(page.locator(".stage")).toBeVisible();
});

for (const [colorScheme, width, height] of [
  ["light", 1440, 900],
  ["dark", 390, 844],
]) {
  test.describe(`in ${colorScheme} at ${width} pixels`, () => {
    test.use({ colorScheme, viewport: { width, height } });
    test("every view is accessible and fits", async ({ page, visit }) => {
      await visit(
        "compare",
        comparison([{}, { options: { courant: 1.5 } }, { method: "none" }], {
          ...box,
          solver: { resolution: 20 },
        }),
      );
      await expect(page.getByText("Paused.")).toBeVisible();
      await expectAccessible(page);
      await button(page, "Refinement").click();
      await expectAccessible(page);
      for (const [view, ready] of [
        ["dispersion", ".surface"],
        ["methods&method=upwind", ".katex"],
        ["lessons", ".lesson-list"],
      ]) {
        await visit(view);
        await expect(page.locator(ready).first()).toBeVisible();
        await expectAccessible(page);
      }
      await visit("lessons&lesson=magic-time-step&step=2");
      await button(page, "They are rounded off").click();
      await button(page, "Run it").click();
      await expect(page.locator(".explanation")).toBeVisible();
      await expectAccessible(page);
    });
  });
}
