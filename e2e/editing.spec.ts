import { area, continuous, expect, pulse, test } from "./lab";

const disc = (center, radius, material = "pec") => ({ shape: "circle", center, radius, material });
const LIT = {
  domain: area(4, 3),
  sources: [{ kind: "point", at: [-3, 2], waveform: continuous() }],
  solver: { resolution: 16 },
};
const near = (...values) => values.map((value) => expect.closeTo(value, 1.2));

test("every tool draws its thing, in one step of undo, while the wave runs on", async ({ lab, page }) => {
  await lab.open(LIT);
  await lab.runFor(1);
  const tools = {
    Shapes: ["Circle", "Ellipse", "Rectangle"],
    Freehand: ["Brush"],
    Barriers: ["Wall", "Slits", "Grating", "Lattice"],
    Optics: ["Lens", "Prism", "Parabolic mirror"],
    Sources: ["Point source", "Line source", "Phased array", "Gaussian beam"],
    Monitors: ["Probe", "Phasor"],
    Notes: ["Ruler", "Text label"],
  };
  const items = page.getByRole("listbox").getByRole("option");
  for (const [group, names] of Object.entries(tools)) {
    for (const name of names) {
      const time = await lab.time();
      await lab.button(group).click();
      await page.getByRole("menuitemcheckbox", { name, exact: true }).click();
      await lab.drag([0, -1], [0.3, 0], [1, 1]);
      await expect(items, name).toHaveCount(2);
      await lab.keys("ControlOrMeta+z");
      await expect(items, name).toHaveCount(1);
      expect(await lab.time()).toBeGreaterThanOrEqual(time);
    }
  }
  await expect(page.getByRole("alert")).toBeHidden();
});

test("grips resize, turn and reshape, and Escape gives a drag up", async ({ lab, page }) => {
  await lab.open({
    ...LIT,
    objects: [{ shape: "rectangle", center: [0, 0], size: [2, 1], material: "pec" }],
  });
  await lab.click([0, 0]);
  await lab.drag([1, 0.5], [2, 1.5]);
  expect((await lab.scene()).objects[0]).toMatchObject({ center: near(0.5, 0.5), size: near(3, 2) });
  const grip = await page.locator(".handle.rotate").boundingBox();
  await page.mouse.move(grip.x + grip.width / 2, grip.y + grip.height / 2);
  await page.mouse.down();
  await page.keyboard.down("Shift");
  await page.mouse.move(...(await lab.pixel([-0.5, 2.2])), { steps: 3 });
  await page.mouse.up();
  await page.keyboard.up("Shift");
  await expect(lab.field("Angle (°)")).toHaveValue("30");

  await page.mouse.move(...(await lab.pixel([0.5, 0.5])));
  await page.mouse.down();
  await page.mouse.move(...(await lab.pixel([2, 2])), { steps: 3 });
  await lab.keys("Escape");
  await page.mouse.up();
  expect((await lab.scene()).objects[0].center).toEqual(near(0.5, 0.5));

  await lab.keys("Delete", "x", "y");
  for (const corner of [
    [-1.03, -0.98],
    [1.02, -1.04],
    [0.97, 1.01],
    [-1, -1],
  ])
    await lab.click(corner);
  await lab.drag([1, 1], [1.98, 2.03]);
  await lab.drag([0, -1], [0.02, -1.97]);
  await page.mouse.dblclick(...(await lab.pixel([1, -1])));
  expect((await lab.scene()).objects[0].points).toEqual([
    [-1, -1],
    [0, -2],
    [2, 2],
  ]);
});

test("several objects are boxed, combined, copied, reordered and erased", async ({ lab }) => {
  await lab.open({ ...LIT, objects: [disc([0, 0], 1), disc([0.2, 0], 0.4), disc([3, -2], 0.3)] });
  await lab.drag([-1.5, 1.5], [1.5, -1.5]);
  await lab.button("Subtract from the lowest").click();
  await lab.keys("ControlOrMeta+c", "ControlOrMeta+v");
  await expect(lab.page.getByRole("listbox").getByRole("option")).toHaveCount(4);
  await lab.keys("{");
  const { objects } = await lab.scene();
  expect(objects.map(({ shape, holes }) => [shape, holes?.length])).toEqual([
    ["polygon", 1],
    ["polygon", 1],
    ["circle", undefined],
  ]);
  expect(objects[0].points[0][0]).toBeGreaterThan(objects[1].points[0][0]);

  await lab.keys("Delete", "e");
  await lab.drag([0.2, 2], [0.2, -2]);
  expect((await lab.scene()).objects.map(({ shape }) => shape)).toEqual(["polygon", "polygon", "circle"]);
  await lab.keys("ControlOrMeta+z", "ControlOrMeta+z", "ControlOrMeta+Shift+z");
  expect((await lab.scene()).objects).toEqual(objects.slice(1));
});

test("a scene is made, listed and edited by keyboard alone", async ({ lab, page }) => {
  await lab.open(LIT);
  await lab.command("lens");
  await expect(page.locator(".overlay")).toBeFocused();
  await lab.keys("Enter", "Escape");
  const list = page.getByRole("listbox", { name: "In the scene" });
  const tabTo = async (target, key = "Tab") => {
    for (
      let presses = 0;
      presses < 40 && !(await target.evaluate((element) => element === document.activeElement));
      presses++
    )
      await lab.keys(key);
    await expect(target).toBeFocused();
  };
  await tabTo(list);
  await lab.keys("ArrowDown");
  await expect(list.getByRole("option", { selected: true })).toHaveText("Metal lens");
  await tabTo(lab.field("Aperture"));
  await page.keyboard.type("7/2");
  await lab.keys("Enter");
  await tabTo(list, "Shift+Tab");
  await lab.keys("Enter");
  await expect(page.locator(".overlay")).toBeFocused();
  await lab.keys("Shift+ArrowRight", "ArrowUp", "<");
  expect((await lab.scene()).objects).toMatchObject([
    { shape: "lens", aperture: 3.5, center: [0.1, 0.01], angle: 15 },
  ]);
});

test("a parameter typed into a field becomes a slider that moves it", async ({ lab, page }) => {
  await lab.open({ ...LIT, objects: [disc([0, 0], 1)] });
  await lab.button("Parameters").click();
  await lab.button("New parameter").click();
  await lab.type("Name", "size");
  await lab.click([0, 0]);
  await lab.type("Radius", "size / 2");
  const slider = await page.getByRole("slider", { name: "size" }).boundingBox();
  await page.mouse.move(slider.x + slider.width / 2, slider.y + 10);
  await page.mouse.down();
  await page.mouse.move(slider.x + slider.width, slider.y + 10, { steps: 5 });
  await page.mouse.up();
  const [[left], [right]] = [await lab.pixel([-1, 0]), await lab.pixel([1, 0])];
  expect((await page.locator(".overlay .selected").boundingBox()).width / (right - left)).toBeCloseTo(1, 0.7);
  expect(await lab.scene()).toMatchObject({
    parameters: { size: { value: 2 } },
    objects: [{ radius: "size / 2" }],
  });
  await lab.keys("ControlOrMeta+z");
  expect((await lab.scene()).parameters.size.value).toBe(1);
});

test.describe("by touch", () => {
  test.use({ hasTouch: true });

  test("a probe dragged over a wall is all that moves, and two fingers only zoom", async ({ lab }) => {
    const objects = [
      {
        shape: "wall",
        points: [
          [0, -2],
          [0, 2],
        ],
        thickness: 0.3,
        closed: false,
        material: "pec",
      },
    ];
    await lab.open({ ...LIT, objects, monitors: [{ id: "probe", kind: "probe", at: [-1, 0] }] });
    await lab.touch([[0, 1]]);
    await lab.touch([[-1, 0]], [[-0.5, 0]], [[0, 0]]);
    await lab.touch([[0, 0]], [[0.5, 0]], [[1.5, -1]]);
    expect(await lab.scene()).toMatchObject({ objects, monitors: [{ at: near(1.5, -1) }] });
    await lab.touch(
      [
        [0, 1],
        [0, -1],
      ],
      [
        [0, 1.5],
        [0, -1.5],
      ],
      [
        [0, 2],
        [0, -2],
      ],
    );
    expect(await lab.scene()).toMatchObject({ objects, view: { zoom: expect.closeTo(2, 1) } });
  });
});

test("a straight duct has the same travel time at 0°, 30° and 45°", async ({ lab, page }) => {
  const delays = [];
  for (const degrees of [0, 30, 45]) {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    const at = (along, across = 0) => [along * cos - across * sin, along * sin + across * cos];
    await lab.open({
      title: `Duct ${degrees}`,
      physics: "te",
      domain: area(3.2, 3),
      sources: [{ kind: "point", at: at(-2.4), waveform: pulse(0.5, 1) }],
      monitors: [-1.5, 1.5].map((along, i) => ({ id: `p${i}`, kind: "probe", at: at(along) })),
      solver: { resolution: 30, until: 10.5 },
    });
    for (const side of [-0.2, 0.2]) {
      await lab.keys("w");
      await lab.drag(at(-2.9, side), at(2.9, side));
      await lab.type("Thickness", "0.1");
    }
    await lab.flatOut();
    await expect(lab.button("Play")).toBeVisible();
    await lab.button("Reset").click();
    await expect.poll(() => lab.time()).toBe(0);
    await lab.button("Play").click();
    await expect.poll(() => lab.time()).toBeGreaterThan(10.49);
    await page.locator(".overlay").press("g");
    const [first, second] = [await lab.columns("p0"), await lab.columns("p1")];
    // The first time that each trace falls through half of its depth.
    const arrival = ({ time, Hz }) => {
      const level = Math.min(...Hz) / 2;
      const n = Hz.findIndex((value) => value < level);
      return time[n] - ((time[n] - time[n - 1]) * (Hz[n] - level)) / (Hz[n] - Hz[n - 1]);
    };
    delays.push(arrival(second) - arrival(first));
  }
  expect(delays).toEqual([3, 3, 3].map((exact) => expect.closeTo(exact, 1.5)));
});

test("metal shaken through a pulse leaves nothing behind, and the colours stay dark @both", async ({
  lab,
  page,
}) => {
  await lab.open({
    domain: area(2, 1.5),
    objects: [disc([0, 0], 0.4)],
    sources: [{ kind: "point", at: [-1.2, -0.8], waveform: pulse(1, 2) }],
    monitors: [{ id: "energy", kind: "energy" }],
    solver: { resolution: 13, until: 3.9 },
  });
  // The run stops as the source ends, with the pulse all round the object.
  await expect(lab.button("Play")).toBeVisible();
  await lab.button("Plots").click();
  const before = Math.max(...(await lab.columns("energy")).energy);
  await page.getByRole("slider", { name: "Speed" }).fill("1");
  await lab.button("Play").click();
  await lab.drag([0, 0], [0.4, 0.3], [-0.4, 0], [0.5, -0.2], [-0.3, 0.3], [0.8, 0.5]);
  await expect(lab.field("x")).toHaveValue(/^0\.[78]/);
  await lab.flatOut();
  await lab.runFor(25);
  await lab.button("Pause").click();
  await expect.poll(async () => (await lab.columns("energy")).energy.at(-1) / before).toBeLessThan(1e-6);

  const places = [-1.5, -0.5, 0, 1.5].flatMap((x) => [-1, 0, 1.2].map((y) => [x, y]));
  const limit = Number(await page.locator(".colour-bar span").last().innerText());
  expect(limit).toBeGreaterThan(0.1);
  for (const value of await lab.valuesAt(places)) expect(Math.abs(value)).toBeLessThan(0.01 * limit);
});

test("an SVG is previewed at a size that can be set, and a useless one is refused", async ({ lab, page }) => {
  await lab.open({ ...LIT, unit: "mm" });
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  const extras =
    '<script>document.title="ran"</script><image href="/fetched.png"/><style>@import "/fetched.css";</style>';
  const drawing = (attributes) =>
    `<svg xmlns="http://www.w3.org/2000/svg" onload="document.title='ran'" ${attributes}>${extras}<rect width="18" height="9"/></svg>`;
  const width = page.getByRole("spinbutton", { name: "Width (mm)" });
  for (const [attributes, note, value] of [
    ['width="4mm" viewBox="0 0 36 36"', "2 mm wide: it is measured in mm", "2"],
    ['width="90" height="90" xmlns:inkscape="i" inkscape:version="0.91"', "at 90 pixels an inch", "5.08"],
    ['viewBox="0 0 36 36"', "The file states no size", "4"],
  ]) {
    await lab.keys("Escape");
    const dataTransfer = await page.evaluateHandle((text) => {
      const data = new DataTransfer();
      data.items.add(new File([text], "part.svg"));
      return data;
    }, drawing(attributes));
    await page.locator(".stage").dispatchEvent("drop", { dataTransfer });
    await expect(page.getByRole("dialog")).toContainText(note);
    await expect(width).toHaveValue(value);
  }
  await width.fill("3");
  await expect(page.getByRole("dialog")).toContainText("3 mm × 1.5 mm");
  await lab.keys("Enter");
  await lab.choose("words.svg", '<svg xmlns="http://www.w3.org/2000/svg"><text>Hi</text></svg>');
  await expect(page.getByRole("alert")).toContainText("no filled or stroked shape");
  expect((await lab.scene()).objects[0].points.toSorted()).toEqual([
    [-1.5, -0.75],
    [-1.5, 0.75],
    [1.5, -0.75],
    [1.5, 0.75],
  ]);
  expect(await page.title()).not.toBe("ran");
  expect(requests.filter((url) => url.includes("fetched"))).toEqual([]);
});
