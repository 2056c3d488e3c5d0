import { button, expect, expectAccessible, test } from "./views";

const finished = (page) =>
  expect(page.locator(".cavity [data-status]")).toHaveAttribute("data-status", "done");

test("the Cavity view lists a box's resonances, and draws a mode", async ({ page, visit }) => {
  await visit("cavity");
  await finished(page);
  const modes = page.getByRole("list", { name: "Resonances" }).getByRole("button");
  const listed = (await modes.allInnerTexts()).map((text) => Number(text.split("=")[1]));
  const exact = [Math.hypot(1, 1 / 0.8), Math.hypot(1, 1 / 0.6), Math.hypot(1 / 0.8, 1 / 0.6)];
  exact.forEach((twice, i) => expect(listed[i] / (twice / 2)).toBeCloseTo(1, 2));
  await expect(page.locator(".cavity [data-status]")).toContainText(
    /coarser mesh moves them by up to 0\.\d+%/,
  );
  await modes.nth(1).click();
  await expect(page.getByRole("img", { name: `f = ${listed[1].toPrecision(4)}` })).toBeVisible();
  await expectAccessible(page);
});

test("a driven study plots its residual and its meshes, and can be stopped", async ({ page, visit }) => {
  await visit("cavity&study=driven");
  await expect(page.getByRole("img", { name: "Estimate in each element" })).toBeVisible();
  await expect(page.getByText("True, in float64")).toBeVisible();
  await expect(page.getByText("not an error bar")).toBeVisible();
  await button(page, "Stop").click();
  await expect(page.locator(".cavity [data-status]")).toHaveText("Stopped.");
});
