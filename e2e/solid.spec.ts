import { dipoleField } from "../src/exact/dipole";
import { expect, test } from "./lab";

/** The camera of `src/render/solid/scene.ts`, straight above a domain of this size. */
const FROM_ABOVE = { orbit: [-90, 89.99], z: 0.5 };
const pixelsPerLength = (height, extents) =>
  height / (2 * Math.tan((14 * Math.PI) / 180) * 2.2 * Math.hypot(...extents));

async function lookDown(lab, extents) {
  const box = await lab.page.locator(".stage").boundingBox();
  const scale = pixelsPerLength(box.height, extents);
  lab.pixel = async ([x, y]) => [box.x + box.width / 2 + x * scale, box.y + box.height / 2 - y * scale];
}

async function add(lab, menu, item) {
  await lab.button(menu).click();
  await lab.page.getByRole("menuitem", { name: item }).click();
}

test("a 3D scene is built, shows the exact dipole field on a slice, and reopens from its link @both", async ({
  lab,
  page,
}) => {
  const [extents, frequency, until] = [[2, 2, 0.6], 0.5, 10.3];
  await lab.open({
    physics: "maxwell3d",
    domain: { min: extents.map((extent) => -extent / 2), max: extents.map((extent) => extent / 2) },
    solver: { resolution: 10, until, options: { absorberCells: 6 } },
    view: { solid: FROM_ABOVE, speed: "max", brightness: 2 },
  });
  await lab.pause();
  await add(lab, "Sources", "Dipole");
  await lab.type("Frequency", String(frequency));
  await lab.type("Ramp (periods)", "2");
  await lab.type("x", "-0.2");
  await add(lab, "Shapes", "Sphere");
  await lab.type("z", "0.1");
  await page.getByRole("combobox", { name: "Material", exact: true }).selectOption("Vacuum");
  await lab.type("x", "0.8");
  await lab.type("y", "0.8");

  const built = await lab.scene();
  expect(built.sources[0]).toMatchObject({ kind: "point", at: [-0.2, 0, 0], waveform: { frequency } });
  expect(built.objects[0]).toMatchObject({ shape: "sphere", center: [0.8, 0.8, 0.1] });
  const link = await lab.link();
  await page.goto("about:blank");
  await lab.visit(link.slice(link.indexOf("#")));
  await expect.poll(() => lab.time()).toBeGreaterThanOrEqual(until);
  expect(await lab.scene()).toEqual(built);

  await lookDown(lab, extents);
  await lab.drawn();
  const points = [
    [0.5, 0],
    [0.75, -0.2],
    [-0.2, 0.7],
    [-0.75, -0.5],
    [0.3, -0.75],
    [0.7, -0.7],
  ];
  const turn = 2 * Math.PI * frequency * (await lab.time());
  const phasors = points.map(([x, y]) => dipoleField([0, 0, 1], [x + 0.2, y, 0], frequency)[2]);
  const shown = await lab.valuesAt(points);
  const largest = Math.max(...phasors.map(({ re, im }) => Math.hypot(re, im)));
  phasors.forEach(({ re, im }, i) =>
    expect(Math.abs(shown[i] - re * Math.cos(turn) - im * Math.sin(turn))).toBeLessThan(0.08 * largest),
  );
});

const TETRAHEDRON = ["0 0 0,0 9 0,9 0 0", "0 0 0,9 0 0,0 0 9", "0 0 0,0 0 9,0 9 0", "9 0 0,0 9 0,0 0 9"].map(
  (facet) => `facet normal 0 0 0 outer loop vertex ${facet.replaceAll(",", " vertex ")} endloop endfacet`,
);

test("a solid is picked and dragged by its gizmo, the view orbits, and an STL joins the scene", async ({
  lab,
  page,
}) => {
  await lab.open({
    physics: "maxwell3d",
    domain: { min: [-1, -1, -1], max: [1, 1, 1], boundary: "pec" },
    objects: [{ shape: "sphere", center: [0, 0, 0], radius: 0.4, material: "pec" }],
    solver: { resolution: 6, until: 1 },
    view: { solid: FROM_ABOVE },
  });
  await lookDown(lab, [2, 2, 2]);
  await expect(async () => {
    await lab.click([-0.2, -0.2]);
    await expect(lab.field("Radius")).toBeVisible({ timeout: 2000 });
  }).toPass();
  await lab.drawn();
  await lab.drag([0.38, 0], [0.68, 0.2]);
  const [x, ...others] = (await lab.scene()).objects[0].center;
  expect([Math.round(10 * x), ...others]).toEqual([3, 0, 0]);

  await lab.touch([[-0.8, -0.8]], [[-0.6, -0.5]], [[-0.4, -0.2]]);
  expect((await lab.scene()).view.solid.orbit[1]).toBeLessThan(80);

  await lab.choose("open.stl", `solid\n${TETRAHEDRON.slice(1).join("\n")}`);
  await expect(page.getByRole("alert")).toContainText("not closed");
  await lab.choose("part.stl", `solid\n${TETRAHEDRON.join("\n")}`);
  await expect(page.locator(".item-list")).toContainText("Metal polyhedron");
});
