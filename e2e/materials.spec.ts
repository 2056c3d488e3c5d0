import { expect, test } from "@playwright/test";

async function openMaterials(page) {
  await page.goto("./");
  await page.getByRole("button", { name: "Menu" }).click();
  await page.getByText("Material library").click();
}

test("picking gold and typing a diameter opens that wire's spectrum", async ({ page }) => {
  await openMaterials(page);
  await page.getByLabel("Library material").selectOption("gold");
  await page.getByLabel("Wire diameter in nm").fill("60");
  await page.getByRole("button", { name: "Show its spectrum" }).click();
  await page.getByRole("option", { name: "Gold circle" }).click();
  await expect(page.getByLabel("Radius (nm)")).toHaveValue("diameter/2");
  await expect(page.locator(".drawer")).toContainText("Wavelength (nm)");
});

test("pasted columns are questioned and fitted, and the editor refuses gain", async ({ page }) => {
  await openMaterials(page);
  await page.getByRole("button", { name: "Your data" }).click();
  await page.getByLabel("Optical constants").fill("600 0.25 3.07\n700 0.13 4.06\n800 0.15 4.91");
  await expect(page.getByRole("alert")).toContainText("nm, µm, eV or THz");
  await page.getByRole("button", { name: "nm", exact: true }).click();
  await page.getByRole("button", { name: "n and k" }).click();
  await expect(page.getByRole("dialog")).toContainText(/Fitted with \d poles?, within/);

  await page.getByRole("button", { name: "Edit poles" }).click();
  const conductivity = page.getByRole("dialog").getByLabel("Conductivity (S/m)");
  await conductivity.fill("-5");
  await conductivity.press("Enter");
  await expect(page.getByRole("alert")).toContainText("gain");
  await expect(page.getByRole("button", { name: "Draw with it" })).toBeDisabled();
  await conductivity.fill("0");
  await conductivity.press("Enter");
  await page.getByRole("button", { name: "Draw with it" }).click();
  await expect(page.getByText('"my material" is ready')).toBeVisible();
});
