/** The objects that one drag makes, with proportions that suit the scene's wavelength. */
import { distance, lerp, type Point } from "../geometry/rings";
import { clamp, niceFloor, roundTo, toDegrees } from "../numerics/scalar";
import { extentsOf } from "../scenario/domain";
import type { Scenario, SceneObject } from "../scenario/schema";
import { carrierFrequency } from "../sources/waveform";
import { grainOf, quantise, tidyAngle, turn } from "./transform";

export const DRAWN_SHAPES = [
  "circle",
  "ellipse",
  "rectangle",
  "wall",
  "slits",
  "grating",
  "lattice",
  "lens",
  "prism",
  "mirror",
] as const;
export type DrawnShape = (typeof DRAWN_SHAPES)[number];

/** The wavelength, or less where that would not fit the domain several times. */
const workingLength = (scenario: Scenario): number =>
  Math.min(
    scenario.physics === "heat" ? Infinity : 1 / carrierFrequency(scenario),
    Math.max(...extentsOf(scenario.domain)) / 8,
  );

export const headingOf = (from: Point, to: Point): number =>
  tidyAngle(toDegrees(Math.atan2(to[1] - from[1], to[0] - from[0])));

/** The drag that a click at `at` stands for. */
export function dragForClick(scenario: Scenario, shape: DrawnShape, [x, y]: Point): [Point, Point] {
  const size = niceFloor(1.2 * workingLength(scenario));
  if (shape === "circle")
    return [
      [x, y],
      [x + size, y],
    ];
  if (shape === "ellipse" || shape === "rectangle")
    return [
      [x - size, y - size / 2],
      [x + size, y + size / 2],
    ];
  if (shape === "lattice")
    return [
      [x - size, y - 2 * size],
      [x + size, y + 2 * size],
    ];
  const half = shape === "slits" ? 2 * extentsOf(scenario.domain)[1] : 2.5 * size;
  return [
    [x, y - half],
    [x, y + half],
  ];
}

/** A circle is dragged from its centre, a box or a lattice from corner to corner, and anything else from end to end. */
export function shapeFromDrag(
  scenario: Scenario,
  shape: DrawnShape,
  from: Point,
  to: Point,
  material: string,
): SceneObject {
  const grain = grainOf(scenario);
  const tidy = (value: number): number => quantise(value, grain);
  const unit = roundTo(workingLength(scenario), 2);
  const units = (share: number): number => roundTo(share * unit, 2);
  const length = tidy(Math.max(distance(from, to), unit / 20));
  const center = lerp(from, to, 0.5).map(tidy);
  const size = [0, 1].map((axis) => tidy(Math.max(Math.abs(to[axis] - from[axis]), unit / 20)));
  // The part faces the same way whichever end it is drawn from.
  const angle = tidyAngle(((headingOf(from, to) + 180) % 180) - 90);
  const facing = { center, angle, material };
  switch (shape) {
    case "circle":
      return { shape, center: [...from], radius: length, material };
    case "ellipse":
    case "rectangle":
      return { shape, center, size, angle: 0, material };
    case "wall":
      return { shape, points: [[...from], [...to]], thickness: units(0.2), closed: false, material };
    case "slits":
      return {
        shape,
        count: 2,
        width: roundTo(Math.min(unit / 2, length / 6), 2),
        spacing: roundTo(Math.min(3 * unit, length / 3), 2),
        length,
        thickness: units(0.2),
        ...facing,
      };
    case "grating":
      return {
        shape,
        count: clamp(Math.round(length / units(1.5)) + 1, 2, 1000),
        width: units(0.7),
        spacing: units(1.5),
        thickness: units(0.3),
        ...facing,
      };
    case "lattice": {
      const [columns, rows] = size.map((extent) => clamp(Math.round(extent / units(0.5)) + 1, 1, 64));
      return {
        shape,
        columns,
        rows,
        spacing: units(0.5),
        radius: units(0.12),
        layout: "square",
        center,
        angle: 0,
        material,
      };
    }
    case "lens":
      return {
        shape,
        aperture: length,
        thickness: roundTo(length / 4, 2),
        edge: 0,
        flatBack: false,
        ...facing,
      };
    case "mirror":
      return {
        shape,
        aperture: length,
        focalLength: roundTo(0.4 * length, 2),
        thickness: units(0.2),
        ...facing,
      };
    case "prism": {
      const [dx, dy] = turn([to[0] - from[0], to[1] - from[1]], -60);
      return {
        shape: "polygon",
        points: [[...from], [from[0] + dx, from[1] + dy].map(tidy), [...to]],
        material,
      };
    }
  }
}
