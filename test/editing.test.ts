import { describe, expect, test } from "vitest";
import { copyItems, pasteItems, reorderObjects } from "../src/editing/arrange";
import { combineObjects, erase } from "../src/editing/combine";
import { DRAWN_SHAPES, dragForClick, shapeFromDrag } from "../src/editing/shapes";
import { rotateItems, scaleItems } from "../src/editing/transform";
import { thicken } from "../src/geometry/boolean";
import { outlineOf } from "../src/geometry/outline";
import { areaOf } from "../src/geometry/rings";
import { toDocument } from "../src/scenario/formulas";
import { rod, scene, square } from "./support/scenes";

const refs = (...indices) => indices.map((index) => ({ list: "objects", index }));
const areasOf = (objects) => objects.map((object) => Number(areaOf(outlineOf(object, 1e-6)).toFixed(3)));
const box = (center, size, material = "pec") => ({ shape: "rectangle", center, size, material });
const placed = { center: [0.1, 0.2], angle: 33, material: "pec" };

test.each([
  [{ shape: "lens", aperture: 2, thickness: 2, edge: 0 }, Math.PI],
  [{ shape: "lens", aperture: 2, thickness: 0.5, edge: 1.5, flatBack: true }, 3 - Math.PI / 2],
  [{ shape: "slits", count: 2, width: 0.5, spacing: 2, length: 6, thickness: 0.2 }, 1],
  [{ shape: "slits", count: 3, width: 1, spacing: 0.5, length: 6, thickness: 0.5 }, 2],
  [{ shape: "grating", count: 4, width: 0.5, spacing: 1, thickness: 0.25 }, 0.5],
  [{ shape: "lattice", columns: 3, rows: 2, spacing: 1, radius: 0.2, layout: "triangular" }, 0.24 * Math.PI],
  // The arc's length times the thickness, and a wedge for the right angle that it turns through.
  [
    { shape: "mirror", aperture: 4, focalLength: 1, thickness: 0.1 },
    0.2 * (Math.SQRT2 + Math.asinh(1)) + Math.PI / 400,
  ],
])("%j has its exact area", (parts, area) => {
  expect(areasOf(scene({ objects: [{ ...parts, ...placed }] }).objects)).toEqual([Number(area.toFixed(3))]);
});

test.each(DRAWN_SHAPES)("a click, a tiny drag and a long one each make a valid %s", (shape) => {
  const scenario = scene({ domain: square(5) });
  for (const [from, to] of [
    dragForClick(scenario, shape, [1, 1]),
    [
      [0, 0],
      [0.01, 0],
    ],
    [
      [4, 4],
      [-4, -3],
    ],
  ]) {
    expect(
      areaOf(
        outlineOf(scene({ objects: [shapeFromDrag(scenario, shape, from, to, "pec")] }).objects[0], 1e-5),
      ),
    ).toBeGreaterThan(0);
  }
});

describe("combining", () => {
  test("a union takes the lowest object's material and place", () => {
    const scenario = scene({ objects: [box([0, 0], [1, 1], "glass"), rod("pec"), box([0.5, 0], [1, 0.5])] });
    expect(combineObjects(scenario, refs(2, 0), "union")).toEqual(refs(0));
    expect(scenario.objects.map(({ material }) => material)).toEqual(["glass", "pec"]);
    expect(areasOf(scenario.objects)[0]).toBe(1.25);
  });

  test("subtraction makes holes and pieces, and refuses to leave nothing", () => {
    const scenario = scene({
      objects: [box([0, 0], [2, 1]), box([0, 0], [0.2, 2]), box([0.5, 0], [0.2, 0.5])],
    });
    combineObjects(scenario, refs(0, 1, 2), "subtract");
    expect(areasOf(scenario.objects).toSorted()).toEqual([0.8, 0.9]);
    expect(() =>
      combineObjects(scene({ objects: [rod("pec"), box([0, 0], [2, 2])] }), refs(0, 1), "subtract"),
    ).toThrow(/Nothing would be left/);
  });

  test("the eraser cuts what it crosses, and leaves the rest exactly as it was", () => {
    const scenario = scene({ objects: [box([0, 0], [1, 1]), rod("glass", [0.9, 0], 0.2)] });
    erase(
      scenario,
      thicken(
        [
          [0, -1],
          [0, 1],
        ],
        0.2,
        false,
      ),
    );
    expect(areasOf(scenario.objects).slice(0, 2)).toEqual([0.4, 0.4]);
    expect(scenario.objects[2]).toEqual(rod("glass", [0.9, 0], 0.2));
  });
});

test("a group turns and stretches as one, and a stretched circle becomes an ellipse", () => {
  const scenario = scene({ objects: [box([0.5, 0], [0.4, 0.2]), rod("pec", [-0.5, 0], 0.1)] });
  rotateItems(scenario, refs(0, 1), [0, 0], 90);
  scaleItems(scenario, refs(0, 1), 0, [0, 0], [1, 2]);
  expect(scenario.objects).toMatchObject([
    { center: [0, 1], size: [0.8, 0.2], angle: 90 },
    { shape: "ellipse", center: [0, -1], size: [0.2, 0.4] },
  ]);
});

test.each([
  [[0], 1, [2, 1, 3, 4]],
  [[1, 3], -1, [2, 1, 4, 3]],
  [[0, 1], Infinity, [3, 4, 1, 2]],
  [[3], 1, [1, 2, 3, 4]],
])("objects %j move by %d in the stack", (chosen, steps, order) => {
  const scenario = scene({ objects: [1, 2, 3, 4].map((radius) => rod("pec", [0, 0], radius)) });
  const selection = reorderObjects(scenario, refs(...chosen), steps);
  expect(scenario.objects.map(({ radius }) => radius)).toEqual(order);
  expect(selection.map(({ index }) => order[index] - 1)).toEqual(chosen);
});

test("pasting into another scene brings the material and parameters along, and renames a monitor", () => {
  const monitors = [{ id: "probe", kind: "probe", at: [0, 0] }];
  const parameters = { a: { value: 0.3, min: 0, max: 1 }, unused: { value: 1, min: 0, max: 1 } };
  const origin = scene({
    parameters,
    materials: { ruby: { epsilon: 3 } },
    objects: [rod("ruby", [0, 0], "a")],
    monitors,
  });
  const target = scene({ monitors });
  pasteItems(target, copyItems(origin, [...refs(0), { list: "monitors", index: 0 }]));
  expect(toDocument(target)).toMatchObject({
    objects: [{ radius: "a" }],
    materials: { ruby: { epsilon: 3 } },
    monitors: [{ id: "probe" }, { id: "probe 2" }],
  });
  expect(Object.keys(target.parameters)).toEqual(["a"]);
});
