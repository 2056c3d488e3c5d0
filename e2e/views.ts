/** What the tests of Compare, Dispersion, Lessons and Methods share. */
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { packFragment } from "../src/scenario/link";

/** Any uncaught error or logged error fails the test. */
export const test = base.extend({
  visit: async ({ page }, use, { project }) => {
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    const backend = project.name === "webgpu" ? "&backend=gpu" : "";
    await use((view, data) => page.goto(`/?view=${view}${backend}${data ? `#${packFragment(data)}` : ""}`));
    expect(errors).toEqual([]);
  },
});

export { expect };

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const numbersIn = (locator, attribute) =>
  locator.evaluateAll(
    (elements, name) => elements.map((element) => Number(element.getAttribute(name))),
    attribute,
  );

/** Axe's legacy mode skips a second page, which only frames from other origins need. */
export async function expectAccessible(page, part = "html") {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .include(part)
    .analyze();
  expect(
    violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120)).join(" | ")}`),
  ).toEqual([]);
  const overflow = await page.evaluate(() =>
    [...document.querySelectorAll(".view, .view > *, .split-main")].map(
      (box) => box.scrollWidth - box.clientWidth,
    ),
  );
  expect(Math.max(0, ...overflow), "nothing sticks out sideways").toBeLessThan(2);
}

export async function copiedLink(page, name) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await button(page, name).click();
  await expect(button(page, "Copied")).toBeVisible();
  return page.evaluate(() => navigator.clipboard.readText());
}
