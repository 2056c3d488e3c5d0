import { area, continuous, expect, LabPage, pulse, test } from "./lab";
import { expectAccessible } from "./views";

const disc = (center, radius) => ({ shape: "circle", center, radius, material: "pec" });
const LIT = {
  domain: area(3, 2),
  sources: [{ kind: "plane", waveform: continuous() }],
  solver: { resolution: 14 },
};

test("a scene drawn, shared and opened in a new context gives the same monitor values @both", async ({
  lab,
  browser,
}) => {
  await lab.open({
    domain: area(1.5, 1),
    sources: [{ kind: "plane", waveform: pulse(0.6, 0.8) }],
    solver: { resolution: 16, until: 18 },
  });
  await lab.pause();
  await lab.keys("r");
  await lab.drag([-0.7, -0.4], [-0.3, 0.5]);
  await lab.button("Draw in glass").click();
  await lab.keys("p");
  for (const point of [
    [0, 0],
    [0.9, -0.3],
    [0.6, 0.6],
    [0, 0],
  ])
    await lab.click(point);
  await lab.command("scattering");
  await lab.flatOut();
  await lab.page.getByLabel("Show").selectOption("Hy");
  await lab.button("Plots").click();
  await expect.poll(() => lab.time()).toBe(0);
  await lab.button("Play").click();
  const link = await lab.link();

  const other = new LabPage(await (await browser.newContext()).newPage(), lab.backend);
  await other.page.goto(lab.backend === "gpu" ? link.replace("#", "?backend=gpu#") : link);
  for (const each of [lab, other]) await expect.poll(() => each.time()).toBeGreaterThan(17.99);
  // The plots are a moment behind the runs.
  await expect(async () => {
    const here = await lab.columns("scattering");
    expect(Math.min(...here.scattering)).toBeGreaterThan(0.5);
    expect(await other.columns("scattering")).toEqual(here);
  }).toPass();
  await expect(other.page.locator(".colour-bar")).toContainText("Hy");
  await other.page.context().close();
});

test("work survives a reload, a link and a cut link", async ({ lab, page }) => {
  await lab.visit();
  await lab.open({ ...LIT, title: "Theirs" });
  const link = await lab.link();
  await lab.open({ ...LIT, title: "Mine" });
  await lab.keys("c");
  await lab.drag([0, 0], [1, 0]);
  await page.reload();
  const title = page.locator(".scene-title");
  await expect(page.getByRole("listbox")).toContainText("Metal circle");

  await page.goto(link.slice(0, -25));
  await expect(page.getByRole("alert")).toContainText("cut short");
  await expect(title).toHaveText("Mine");

  const tab = new LabPage(await page.context().newPage(), "cpu");
  await tab.page.goto(link);
  await expect(tab.page.locator(".scene-title")).toHaveText("Theirs");
  await tab.keys("w", "Enter");
  await expect(tab.page.getByRole("listbox")).toContainText("Metal wall");
  await tab.page.reload();
  await expect(tab.page.getByRole("listbox")).toContainText("Metal wall");
  await tab.button("Gallery").click();
  await tab.page.getByRole("button", { name: /^Mine/ }).click();
  await expect(tab.page.getByRole("listbox")).toContainText("Metal circle");
});

test("a link for 200 objects shows its length, and offers a file", async ({ lab, page }) => {
  const place = (i, step, half) => Number((((i * step) % 1) * 2 * half - half).toFixed(3));
  const objects = Array.from({ length: 200 }, (_, i) =>
    disc([place(i, 0.7548, 2.5), place(i, 0.5698, 1.6)], 0.08 + (i % 37) / 1000),
  );
  await lab.open({ ...LIT, objects });
  await lab.button("Share").click();
  const { length } = await lab.field("Link").inputValue();
  expect(length).toBeGreaterThan(2000);
  await expect(page.getByRole("dialog")).toContainText(`${length.toLocaleString("en")} characters`);
  expect(JSON.parse(await lab.download(() => lab.button("Save as a file").click())).objects).toEqual(objects);
});

test("the embed code shows a reduced lab, from a sub-path too", async ({ lab, page, baseURL }) => {
  await lab.visit();
  await page.context().route("**/course/waves/**", async (route) => {
    const url = route.request().url().replace("/course/waves", "");
    await route.fulfill({ response: await route.fetch({ url }) });
  });
  const strays = [];
  await page.goto("/course/waves/?preset=double-slit");
  page.on(
    "request",
    (request) =>
      /^http/.test(request.url()) &&
      !request.url().startsWith(`${baseURL}course/waves/`) &&
      strays.push(request.url()),
  );
  await lab.button("Share").click();
  await page.setContent(await lab.field("Embed code").inputValue());
  const frame = page.frameLocator("iframe");
  await expect(frame.getByRole("slider", { name: "Slit spacing" })).toBeVisible();
  await expect(frame.locator(".clock")).toHaveAttribute("data-steps", /\d\d/);
  await expect(frame.locator(".header, .inspector, .tool-bar")).toHaveCount(0);
  expect(strays).toEqual([]);
  await page.context().unrouteAll({ behavior: "ignoreErrors" });
});

test("every export is a real file, and text from a scene stays text in each @both", async ({ lab, page }) => {
  const id = '=1+1<script>document.title="ran"</script>';
  await lab.open({
    ...LIT,
    title: "<img src=x onerror=alert(1)>",
    domain: area(1.5, 1),
    monitors: [{ id, kind: "probe", at: [0, 0] }],
    annotations: [{ kind: "label", at: [0, 0.5], text: id }],
    solver: { resolution: 20, until: 10 },
  });
  await lab.flatOut();
  await expect.poll(() => lab.time()).toBeGreaterThan(9.99);
  const exported = async (name) => {
    if (!(await page.getByRole("dialog").isVisible())) await lab.command("export");
    return lab.download(() => page.getByRole("dialog").getByRole("button", { name }).click());
  };

  expect(String(await exported(/as SVG$/))).toMatch(/^<svg [^>]*xmlns(?!.*<script).*<path/);
  expect(String(await exported(/as CSV$/))).toMatch(/^monitor,time,Ez,Hx,Hy\r\n"'=1\+1/);
  expect(String(await exported(/Fields for ParaView/))).toContain("DIMENSIONS 60 40 1");
  const npy = await exported(/NumPy/);
  // Ten periods on, Ez is cos kx.
  const ez = (column) => npy.readFloatLE(128 + 4 * (20 * 60 + column));
  expect([ez(30), ez(40)]).toEqual([expect.closeTo(0.99, 1), expect.closeTo(-0.99, 1)]);

  const colours = await page.evaluate(
    async (data) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const places = [
        [image.width / 2, image.height * 0.7],
        [130, image.height - 64],
        [330, image.height - 64],
      ];
      return places
        .map(([x, y]) => context.getImageData(x, y, 1, 1).data)
        .map(([red, , blue]) => Math.sign(Math.trunc((red - blue) / 60)));
    },
    (await exported(/Picture/)).toString("base64"),
  );
  // A crest, and then the colour bar's two halves.
  expect(colours).toEqual([1, -1, 1]);

  await lab.command("export");
  await page.getByRole("button", { name: /Video/ }).click();
  await lab.runFor(2);
  const video = await lab.download(() => lab.button("Stop and save").click());
  const duration = await page.evaluate((data) => {
    const player = document.createElement("video");
    player.src = URL.createObjectURL(new Blob([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))]));
    return new Promise((resolve) =>
      Object.assign(player, { onloadeddata: () => resolve(player.duration), onerror: () => resolve(0) }),
    );
  }, video.toString("base64"));
  expect(duration).toBeGreaterThan(0);
  expect(await page.title()).not.toBe("ran");
});

test("the gallery is searched, and a preset opens with its view and sliders", async ({ lab, page }) => {
  await lab.visit();
  await lab.button("Gallery").click();
  await page.getByRole("combobox", { name: "Topic" }).selectOption("Refraction and reflection");
  await expect(page.locator(".gallery h3")).toHaveText(["Refraction and reflection"]);
  await page.getByRole("searchbox").fill("brewsters");
  await expect(page.locator(".preset")).toHaveCount(1);
  await expect
    .poll(() => page.locator(".preset img").evaluate((image) => image.naturalWidth))
    .toBeGreaterThan(0);
  await page.locator(".preset").click();
  await expect(page.getByRole("slider", { name: "Angle of incidence" })).toHaveValue(/^56/);
  await lab.runFor(1);
});

test("for those who ask for no motion, the page opens on a still picture of the wave", async ({
  lab,
  page,
}) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await lab.visit();
  await expect.poll(() => lab.time()).toBeGreaterThan(30);
  await expect(lab.button("Play")).toBeVisible();
  await expect(async () => {
    const time = await lab.time();
    await page.waitForTimeout(700);
    expect(await lab.time()).toBe(time);
  }).toPass();
});

for (const [colorScheme, viewport] of [
  ["dark", { width: 1440, height: 900 }],
  ["light", { width: 390, height: 844 }],
]) {
  test.describe(`${colorScheme}, ${viewport.width} wide`, () => {
    test.use({ colorScheme, viewport });

    test("axe finds no violation in the lab, its menus or its dialogs", async ({ lab, page }) => {
      const check = (part) => expectAccessible(page, part);
      await page.goto("/?preset=horn");
      await lab.button("Pause").click();
      await lab.keys("n");
      if (viewport.width < 760) await lab.button("Inspector").click();
      for (const folder of ["Advanced", "Scene", "Parameters"]) await lab.button(folder).click();
      await check();
      await lab.button("Menu").click();
      await check();
      await lab.keys("Escape");
      for (const name of ["gallery", "share", "export", "help"]) {
        await lab.command(name);
        await expect(page.getByRole("dialog", { name })).toBeVisible();
        await check("dialog");
        await lab.keys("Escape");
      }
      await lab.keys("ControlOrMeta+k");
      await expect(page.getByRole("dialog")).toBeVisible();
      await check();
    });
  });
}
