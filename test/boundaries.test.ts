import { expect, test } from "vitest";
import { Boundary } from "../src/geometry/boundaries";
import { outlineOf } from "../src/geometry/outline";
import { boxRing } from "../src/geometry/rings";

const CELL = 0.05;

test("an ellipse has its exact distance, normal and curvature", () => {
  const [a, b] = [1, 0.6];
  const rings = outlineOf({ shape: "ellipse", center: [0, 0], size: [2 * a, 2 * b], angle: 0 }, 1e-4 * CELL);
  const boundary = new Boundary(rings, CELL);
  expect(boundary.corners).toEqual([]);
  for (let angle = 0.1; angle < 6.28; angle += 0.37) {
    const speed = Math.hypot(a * Math.sin(angle), b * Math.cos(angle));
    const normal = [(b * Math.cos(angle)) / speed, (a * Math.sin(angle)) / speed];
    for (const offset of [-0.07, 0.04]) {
      const point = [a * Math.cos(angle) + offset * normal[0], b * Math.sin(angle) + offset * normal[1]];
      const foot = boundary.nearest(point, 0.1);
      expect(foot.distance).toBeCloseTo(offset, 4);
      expect(Math.hypot(foot.normal[0] - normal[0], foot.normal[1] - normal[1])).toBeLessThan(3e-3);
      expect(foot.curvature / ((a * b) / speed ** 3)).toBeCloseTo(1, 1);
    }
  }
  expect(boundary.nearest([0, 0], 0.1)).toBeUndefined();
});

test("a corner does not bend the sides beside it", () => {
  const boundary = new Boundary([boxRing({ min: [0, 0], max: [1, 0.03] })], CELL);
  expect(boundary.corners).toHaveLength(4);
  const beside = boundary.nearest([0.99, -0.02], 0.1);
  expect([...beside.normal, beside.curvature].map((value) => value + 1)).toEqual(
    [1, 0, 1].map((value) => expect.closeTo(value, 9)),
  );
  const beyond = boundary.nearest([1.03, -0.04], 0.1);
  expect([beyond.distance, ...beyond.normal]).toEqual([0.05, 0.6, -0.8].map((x) => expect.closeTo(x, 9)));
  expect(boundary.clearance([0.5, 0], [0, 1], 0.1)).toBeCloseTo(0.03, 9);
  expect(boundary.clearance([0.5, 0], [0, -1], 0.1)).toBe(0.1);
});
