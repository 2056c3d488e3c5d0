import { expect, test } from "vitest";
import { tileLayers } from "../src/geometry/layers";
import { outlineOf } from "../src/geometry/outline";
import { areaOf, distance } from "../src/geometry/rings";
import { boxOf, meshScene } from "../src/mesh/scene";
import {
  areaOfTriangle,
  centroidOf,
  cornersOf,
  endsOf,
  longestSide,
  nextSide,
  signedArea,
  smallestAngle,
  twinSides,
} from "../src/mesh/triangles";
import { toDegrees } from "../src/numerics/scalar";
import { parseScenario } from "../src/scenario/parse";

const SIZING = { size: 0.2, grading: 2, isCurved: true, mostTriangles: 1e6 };

const sceneOf = (objects, boundary = "open") =>
  parseScenario({
    version: 1,
    physics: "te",
    domain: { min: [-1, -1], max: [1.3, 1], boundary },
    materials: { glass: { epsilon: 2.25 }, dense: { epsilon: 9 } },
    objects,
  });

const circle = (center, radius, material = "glass") => ({ shape: "circle", center, radius, material });
const block = (center, size, material = "glass", angle = 0) => ({
  shape: "rectangle",
  center,
  size,
  angle,
  material,
});
const everyTriangle = (mesh) => mesh.regions.map((_, triangle) => cornersOf(mesh, triangle));

function areasOf({ mesh, fills }) {
  const areas = { vacuum: 0, glass: 0, dense: 0 };
  mesh.regions.forEach((region, triangle) => (areas[fills[region].name] += areaOfTriangle(mesh, triangle)));
  return areas;
}

/** By polygon booleans on outlines far finer than the mesher's. */
function trueAreas(scenario, periodic) {
  const quantum = 2 ** -24;
  const { min, max } = boxOf(scenario);
  const domain = { min, max: [Math.round(max[0] / quantum) * quantum, max[1]] };
  const layers = scenario.objects.map((object) => ({
    fill: object.material,
    rings: outlineOf(object, 1e-6),
  }));
  const tiles = tileLayers("vacuum", layers, { domain, reach: domain, periodic, quantum });
  return Object.fromEntries(tiles.map(({ fill, rings }) => [fill, areaOf(rings)]));
}

/** No triangle is inverted, no edge is used twice the same way, and no vertex hangs on another's edge. */
function expectConforming(mesh) {
  expect(Math.min(...everyTriangle(mesh).map(signedArea))).toBeGreaterThan(0);
  const directed = mesh.triangles.map((from, side) => `${from} ${mesh.triangles[nextSide(side)]}`);
  expect(new Set(directed).size).toBe(directed.length);
  const rim = [...twinSides(mesh).entries()]
    .filter(([, twin]) => twin < 0)
    .map(([side]) => endsOf(mesh, side));
  const hanging = rim.filter(([a, b]) =>
    rim.some(([c]) => c !== a && c !== b && distance(a, c) + distance(c, b) - distance(a, b) < 1e-12),
  );
  expect(hanging).toEqual([]);
}

function randomScene(seed) {
  let state = seed * 7919 + 1;
  const random = (low = 0, high = 1) =>
    low + ((high - low) * (state = (state * 48271) % 2147483647)) / 2147483647;
  const pick = (list) => list[Math.floor(random(0, list.length))];
  // Half the scenes lie on a coarse grid, so that their shapes touch and share edges.
  const snap = (value) => (seed % 2 ? value : Math.round(value * 10) / 10);
  const point = () => [snap(random(-1.1, 1.4)), snap(random(-1.1, 1.1))];
  const length = () => snap(random(0.1, 0.7));
  const loop = () => Array.from({ length: 5 }, point);
  const shapes = [
    () => ({ shape: "circle", center: point(), radius: length() }),
    () => ({ shape: "ellipse", center: point(), size: [length(), 2 * length()], angle: random(0, 180) }),
    () => ({
      shape: "rectangle",
      center: point(),
      size: [2 * length(), 2 * length()],
      angle: pick([0, 0, 30]),
    }),
    () => ({ shape: "polygon", points: loop() }),
    () => ({ shape: "curve", points: loop() }),
    () => ({ shape: "wall", points: loop().slice(2), thickness: random(0.03, 0.1), rounded: random() < 0.5 }),
    () => ({ shape: "lens", center: point(), aperture: 0.8, thickness: random(0.1, 0.4) }),
  ];
  random();
  const objects = Array.from({ length: 1 + (seed % 6) }, () => ({
    ...pick(shapes)(),
    material: pick(["glass", "dense", "pec", "vacuum"]),
  }));
  return sceneOf(objects, seed % 5 === 0 ? "periodic" : "open");
}

test.each(Array.from({ length: Number(process.env.MESH_SEEDS ?? 40) }, (_, seed) => seed))(
  "random scene %i gets a valid, conforming mesh with the right area of each material",
  (seed) => {
    const scenario = randomScene(seed);
    const isPeriodic = scenario.domain.boundary === "periodic";
    const meshed = meshScene(scenario, SIZING);
    expectConforming(meshed.mesh);
    const expected = trueAreas(scenario, [isPeriodic, isPeriodic]);
    for (const [name, area] of Object.entries(areasOf(meshed)))
      expect(Math.abs(area - (expected[name] ?? 0)), name).toBeLessThan(1e-3);
  },
);

test.each([
  ["a rod", [circle([0, 0], 0.5)]],
  ["a thin coat on metal", [circle([0, 0], 0.52, "dense"), circle([0, 0], 0.5, "pec")]],
  ["a slim ellipse", [{ shape: "ellipse", center: [0, 0], size: [1.6, 0.2], angle: 20, material: "glass" }]],
  ["blocks that overlap", [block([0, 0], [1, 0.6], "pec"), block([0.4, 0.3], [0.7, 0.9], "dense")]],
  ["a speck", [circle([0.2, 0.1], 0.01)]],
])("%s has no angle under 25°", (_, objects) => {
  const { mesh, joins } = meshScene(sceneOf(objects), SIZING);
  expect(toDegrees(Math.min(...everyTriangle(mesh).map(smallestAngle)))).toBeGreaterThanOrEqual(25);
  expect(joins).toBeUndefined();
});

test("thin triangles stay inside a sharp corner of the drawing", () => {
  const points = [
    [-0.8, 0],
    [0.9, -0.12],
    [0.8, 0.15],
  ];
  const { mesh } = meshScene(sceneOf([{ shape: "polygon", points, material: "glass" }]), SIZING);
  const thin = everyTriangle(mesh).filter((corners) => toDegrees(smallestAngle(corners)) < 25);
  expect(thin.length).toBeGreaterThan(0);
  for (const corners of thin) expect(distance(centroidOf(corners), points[0])).toBeLessThan(0.4);
});

test("curved edges give a circle its area to seven digits", () => {
  expect(areasOf(meshScene(sceneOf([circle([0.1, 0], 0.5)]), SIZING)).glass).toBeCloseTo(Math.PI / 4, 6);
});

test("edges shrink with the wavelength, and towards a metal corner", () => {
  const { mesh, fills } = meshScene(
    sceneOf([block([0.7, 0], [0.8, 1.4], "dense"), block([-0.5, 0], [0.4, 0.8], "pec")]),
    SIZING,
  );
  const triangles = everyTriangle(mesh);
  const inDense = triangles.filter((_, triangle) => fills[mesh.regions[triangle]].name === "dense");
  expect(Math.max(...inDense.map(longestSide))).toBeLessThan((1.6 * SIZING.size) / 3);
  const atCorner = triangles.filter((corners) =>
    corners.some((point) => distance(point, [-0.7, 0.4]) < 1e-6),
  );
  expect(Math.max(...atCorner.map(longestSide))).toBeLessThan(SIZING.size / 2);
  expect(Math.max(...triangles.map(longestSide))).toBeGreaterThan(0.9 * SIZING.size);
});

test.each([
  ["touching rods", [circle([-0.4, 0], 0.4), circle([0.4, 0], 0.4, "pec")]],
  ["a rod on the domain's side", [circle([0, 0.5], 0.5)]],
  ["blocks a hair apart", [block([-0.3, 0], [0.6, 1]), block([0.300001, 0.1], [0.6, 1], "dense")]],
  ["a rod too small to see", [circle([0.2, 0.1], 1e-4)]],
])("%s still mesh, without a vanishing triangle", (_, objects) => {
  const { mesh } = meshScene(sceneOf(objects), SIZING);
  expectConforming(mesh);
  const altitudes = everyTriangle(mesh).map((corners) => (2 * signedArea(corners)) / longestSide(corners));
  expect(Math.min(...altitudes)).toBeGreaterThan(SIZING.size / 300);
});

test("a gap that was closed is named by its place", () => {
  const { joins } = meshScene(
    sceneOf([block([-0.3, 0], [0.6, 1]), block([0.3001, 0], [0.6, 1], "dense")]),
    SIZING,
  );
  expect(joins.message).toMatch(/near \(0(\.0001)?, -?0\.\d+\), where/);
});

test("periodic sides get the same vertices", () => {
  const { mesh } = meshScene(sceneOf([circle([1.1, 0.8], 0.45, "dense")], "periodic"), SIZING);
  const along = (axis, side) =>
    mesh.points
      .filter((point) => point[axis] === side)
      .map((point) => point[1 - axis])
      .sort((a, b) => a - b);
  expect(along(0, 1.3)).toEqual(along(0, -1));
  expect(along(1, 1)).toEqual(along(1, -1));
});

test("a mesh too large for memory is refused before it is made", () => {
  expect(() => meshScene(sceneOf([]), { ...SIZING, size: 1e-4 })).toThrow(/triangles or more, and at most/);
});
