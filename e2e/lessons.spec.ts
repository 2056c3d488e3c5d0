import { readdirSync, readFileSync } from "node:fs";
import { button, copiedLink, expect, test } from "./views";

const FOLDER = new URL("../lessons/", import.meta.url);
const LESSONS = readdirSync(FOLDER)
  .sort()
  .map((name) => JSON.parse(readFileSync(new URL(name, FOLDER), "utf8")));

async function runStep(page) {
  await button(page, "Run it").click();
  // A short run may have ended already, so the button is pressed only if it is still there.
  await page.evaluate(() =>
    [...document.querySelectorAll("button")].find(({ textContent }) => textContent === "Faster")?.click(),
  );
  await expect(page.locator(".explanation")).toBeVisible();
}

test("every figure that a lesson's text states is what its run measures", async ({ page, visit }) => {
  test.slow();
  await visit("lessons");
  await page.getByRole("link", { name: LESSONS[0].title }).click();
  for (const lesson of LESSONS) {
    for (const step of lesson.steps) {
      await expect(page.getByRole("heading", { name: step.title, exact: true })).toBeVisible();
      await expect(page.locator(".explanation")).toBeHidden();
      await runStep(page);
      expect(Object.keys(step.figures).length).toBeGreaterThan(0);
      for (const [name, { tolerance }] of Object.entries(step.figures)) {
        const text = await page.locator(`strong[data-figure=${name}]`).innerText();
        const stated = parseFloat(text.replaceAll("−", "-"));
        const measured = Number(await page.locator(`tr[data-figure=${name}]`).getAttribute("data-measured"));
        const place = `${lesson.title}, ${step.title}, ${name}: stated ${stated}, measured ${measured}`;
        expect.soft(Math.abs(measured - stated), place).toBeLessThanOrEqual(tolerance);
        expect
          .soft(tolerance, `${place}: the tolerance is tight`)
          .toBeLessThanOrEqual(0.1 * Math.abs(stated) + 1e-9);
      }
      await expect(page.locator(".choices [data-tone=good]")).toHaveText(step.answer);
      await page.locator(".lesson-actions .primary").click();
    }
  }
  await expect(page.locator(".lesson-list li a")).toHaveCount(LESSONS.length);
});

test("the space-time diagram of a hurried run shows every period", async ({ page, visit }) => {
  await visit("lessons&lesson=points-per-wavelength");
  await runStep(page);
  const isCrest = await page.locator(".line-plot canvas").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, 1, canvas.height);
    return Array.from({ length: canvas.height }, (_, row) => data[4 * row] > data[4 * row + 2]);
  });
  // The wave starts near a crest at this node, and 9.9 periods pass.
  expect(isCrest.filter((value, row) => row > 0 && value !== isCrest[row - 1])).toHaveLength(20);
});

test("an unstable step is labelled, grows and is paused, under a presenter's clicker", async ({
  page,
  visit,
}) => {
  await visit("lessons&lesson=cfl-limit&step=1");
  const [stable, unstable] = ["A", "B"].map((name) => page.getByRole("region", { name: `Pane ${name}` }));
  await expect(unstable).toContainText("step 0");
  await expect(unstable, "the prediction is not given away").not.toContainText("Unstable");
  const height = async () => (await page.locator(".lesson-text h3").boundingBox()).height;
  const usual = await height();
  await button(page, "Present").click();
  await expect(page.locator(".header")).toBeHidden();
  expect(await height()).toBeGreaterThan(1.25 * usual);

  await page.keyboard.press("PageDown");
  await expect(unstable).toContainText("Unstable: 1% over the limit");
  await expect(unstable.getByRole("alert")).toContainText("Paused");
  const error = async (pane) => Number(await pane.locator("[data-error]").getAttribute("data-error"));
  expect(await error(unstable)).toBeGreaterThan(100);
  expect(await error(unstable)).toBeLessThan(1e5);
  expect(await error(stable)).toBeLessThan(1e-3);
  await expect(button(page, "Play")).toBeVisible();
  await page.keyboard.press("ArrowRight");
  await expect(page).toHaveURL(/step=2&present=1/);
  await page.keyboard.press("Escape");
  await expect(page.locator(".header")).toBeVisible();
});

test("a teacher's lesson opens from a file, and its link opens the same step", async ({ page, visit }) => {
  const choose = (contents) =>
    page
      .locator(".lesson-list input")
      .setInputFiles({ name: "mine.json", mimeType: "", buffer: Buffer.from(contents) });
  await visit("lessons&lesson=points-per-wavelength");
  const saving = page.waitForEvent("download");
  await button(page, "Save the lesson as a file").click();
  const lesson = JSON.parse(readFileSync(await (await saving).path(), "utf8"));
  await page.getByRole("link", { name: "All lessons" }).click();

  await choose(JSON.stringify(lesson).replace("{lag}", "{lagg}"));
  await expect(page.getByRole("alert")).toContainText(
    'steps[0].explain: No figure is called "lagg". Did you mean "lag"?',
  );
  lesson.title = "<img src=x> Ours";
  lesson.steps[1].figures.ratio.value = 8;
  await choose(JSON.stringify(lesson));
  await page.getByRole("link", { name: /^Step 2/ }).click();
  const link = await copiedLink(page, "Copy a link to this step");

  await page.goto("about:blank");
  await page.goto(link);
  await expect(page.locator(".lesson-top h2")).toHaveText(lesson.title);
  await runStep(page);
  await expect(page.locator("tr[data-figure=ratio]").getByRole("img", { name: "disagrees" })).toBeVisible();
  await button(page, "Open in Compare").click();
  await expect(page.getByRole("region", { name: "Pane B" })).toContainText("20 points per wavelength");

  await page.goto(link.slice(0, -20));
  await expect(page.locator(".view").getByRole("alert")).toContainText("cut short");
});
