import { cylinderWidths } from "../src/exact/cylinder";
import { area, expect, pulse, test } from "./lab";

const ROD = {
  version: 1,
  physics: "tm",
  domain: area(0.7, 0.7),
  objects: [{ shape: "circle", center: [0, 0], radius: 0.4, material: "pec" }],
  sources: [{ kind: "plane", waveform: pulse(0.7, 1.4) }],
  monitors: [{ id: "widths", kind: "scattering", frequencies: [0.7] }],
  solver: { resolution: 20 },
};

test("a page of someone else's runs a scene through the library, and mounts a lab", async ({ page }) => {
  await page.route("**/host", (route) =>
    route.fulfill({ contentType: "text/html", body: '<div id="here"></div>' }),
  );
  await page.route("**/library/**", (route) =>
    route.fulfill({ path: `dist${new URL(route.request().url()).pathname}` }),
  );
  await page.goto("/host");
  const { monitors } = await page.evaluate(async (scenario) => {
    const { mountLab, run } = await import("/library/index.js");
    window.mounted = mountLab(document.getElementById("here"), {
      scenario: { ...scenario, title: "First" },
      base: "/",
    });
    return run(scenario);
  }, ROD);
  const exact = cylinderWidths({ polarization: "tm", shells: [{ radius: 0.4, medium: "pec" }] }, 0.7);
  expect(monitors.widths.scattering[0] / exact.scattering).toBeCloseTo(1, 2);

  const clock = page.frameLocator("#here iframe").locator(".clock");
  await expect(clock).toHaveAttribute("data-running", "First");
  await page.evaluate((scenario) => window.mounted.show({ ...scenario, title: "Second" }), ROD);
  await expect(clock).toHaveAttribute("data-running", "Second");
  await page.evaluate(() => window.mounted.unmount());
  await expect(page.locator("iframe")).toHaveCount(0);
});
