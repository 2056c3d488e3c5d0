import { expect, test } from "./lab";

test("the overlay shows a wall's true weights, and a warning rings a corner", async ({ lab, page }) => {
  // The nodes lie at odd multiples of 0.05. The wall is 0.8 of a cell beyond those at x = 0.25.
  await lab.open({
    domain: { min: [-1, -0.6], max: [1, 0.6] },
    objects: [{ shape: "rectangle", center: [0.53, 0], size: [0.4, 0.8], material: "pec" }],
    solver: { method: "embedded", resolution: 10 },
  });
  await expect(page.locator(".spots")).toHaveAttribute("d", /^(M[^M]+){4}$/);
  await page.getByRole("checkbox", { name: "Grid" }).check();
  const card = page.getByRole("complementary", { name: "Stencil" });
  await expect(card).toContainText("Point at a marked node");
  await page.mouse.move(...(await lab.pixel([0.3, 0.05])));
  await expect(card).toContainText("h ∂Ez/∂x");
  expect(Number(await card.locator("[data-weight]").getAttribute("data-weight"))).toBeCloseTo(-1 / 0.8, 3);
  expect((await lab.scene()).view.grid).toBe(true);
});
