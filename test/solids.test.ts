import { describe, expect, test } from "vitest";
import { normalAt, projectOnto, solidOf } from "../src/geometry/solids";
import { parseScenario } from "../src/scenario/parse";

const scene = (...objects) =>
  parseScenario({
    version: 1,
    physics: "maxwell3d",
    domain: { min: [-1, -1, -1], max: [1, 1, 1] },
    objects: objects.map((object) => ({ center: [0.1, -0.2, 0.05], material: "pec", ...object })),
  });
const solid = (object) => solidOf(scene(object).objects[0], 1e-7);

const rotation = [20, -35, 70];
const points = Array.from({ length: 300 }, (_, i) =>
  [1.3, 2.9, 4.7].map((rate) => 0.8 * Math.sin(rate * i + rate)),
);
const BRICK = {
  shape: "polyhedron",
  vertices: [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => [
    i & 1 ? 0.4 : -0.4,
    i & 2 ? 0.3 : -0.3,
    i & 4 ? 0.2 : -0.2,
  ]),
  triangles: [
    0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4, 2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7,
    5,
  ],
};
const box = { shape: "box", size: [0.8, 0.6, 0.4] };
const rectangle = (center, size) => ({ shape: "rectangle", center, size });

describe("solids", () => {
  test.each([
    ["a polyhedron", BRICK, box],
    ["one with a flipped triangle", { ...BRICK, triangles: [0, 1, 2, ...BRICK.triangles.slice(3)] }, box],
    ["an extrusion", { shape: "extrusion", profile: rectangle([0, 0], [0.8, 0.6]), height: 0.4 }, box],
    [
      "a revolution across its axis",
      { shape: "revolution", profile: rectangle([0, 0], [0.6, 0.9]) },
      { shape: "cylinder", radius: 0.3, height: 0.9 },
    ],
    [
      "a revolved circle",
      { shape: "revolution", profile: { shape: "circle", center: [0.5, 0], radius: 0.2 } },
      { shape: "torus", radius: 0.5, tube: 0.2 },
    ],
    [
      "a revolved ellipse",
      { shape: "revolution", profile: { shape: "ellipse", center: [0, 0], size: [0.6, 1.4] } },
      { shape: "ellipsoid", size: [0.6, 0.6, 1.4] },
    ],
  ])("%s has the distances of the same shape made another way", (_, one, other) => {
    const [a, b] = [one, other].map((object) => solid({ ...object, rotation }));
    for (const point of points) expect(a.distance(...point)).toBeCloseTo(b.distance(...point), 6);
  });

  test("a ray through a polyhedron's edges and corners still tells inside from outside", () => {
    const [a, b] = [BRICK, box].map((object) => solid({ ...object, center: [0, 0, 0] }));
    for (const x of [-1, 0, 1])
      for (const y of [-0.3, 0, 0.3])
        for (const z of [-0.2, 0, 0.2]) expect(a.distance(x, y, z)).toBeCloseTo(b.distance(x, y, z), 12);
  });

  test("a projection lies on an ellipsoid, along its normal and within its bounds", () => {
    const radii = [0.7, 0.4, 0.2];
    const ellipsoid = solid({
      shape: "ellipsoid",
      center: [0, 0, 0],
      size: radii.map((radius) => 2 * radius),
    });
    for (const point of [...points, [0, 0, 0], [0.1, 0, 0], [2, 0, 0]]) {
      const nearest = projectOnto(ellipsoid, point);
      expect(Math.hypot(...nearest.map((part, i) => part / radii[i]))).toBeCloseTo(1, 10);
      expect(Math.hypot(...nearest.map((part, i) => part - point[i]))).toBeCloseTo(
        Math.abs(ellipsoid.distance(...point)),
        5,
      );
      const slope = nearest.map((part, i) => part / radii[i] ** 2);
      normalAt(ellipsoid, nearest).forEach((part, i) =>
        expect(part).toBeCloseTo(slope[i] / Math.hypot(...slope), 7),
      );
    }
    expect(ellipsoid.bounds.max).toEqual(radii);
  });

  test("a surface with a hole is named as not closed", () => {
    expect(() => scene({ ...BRICK, triangles: BRICK.triangles.slice(3) })).toThrow(/not closed.*3 edges/);
  });
});
