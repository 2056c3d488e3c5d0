/** Moving, turning and stretching items, in place. */
import { place } from "../geometry/outline";
import { type Box, boundsOf, type Point, type Ring, toPoint } from "../geometry/rings";
import { clamp, niceFloor, roundTo, wrap } from "../numerics/scalar";
import { extentsOf } from "../scenario/domain";
import type { Scenario, SceneObject } from "../scenario/schema";
import { anchorsOf, drawnOutline, type Item, itemAt, type ItemRef } from "./items";

/** Rounds to a multiple of `step`, with none of binary arithmetic's trailing digits. */
export const quantise = (value: number, step: number): number =>
  roundTo(Math.round(value / step) * step, 12) + 0;

/** The finest length worth keeping. Edits round to it, which keeps numbers readable and links short. */
export const grainOf = ({ domain }: Scenario): number => niceFloor(1e-4 * Math.max(...extentsOf(domain)));

export const turn = (point: readonly number[], degrees: number): Point =>
  place([toPoint(point)], [0, 0], degrees)[0];

export const tidyAngle = (degrees: number): number => quantise(180 - wrap(180 - degrees, 360), 0.01);

function mapAnchors(item: Item, move: (point: Point) => Point, grain?: number): void {
  for (const anchor of anchorsOf(item)) {
    move(toPoint(anchor)).forEach((value, axis) => {
      // A coordinate that stays put keeps its exact value, and so its formula.
      if (Math.abs(value - anchor[axis]) > 1e-12 * Math.abs(value))
        anchor[axis] = grain ? quantise(value, grain) : roundTo(value, 12);
    });
  }
}

export function moveItems(scenario: Scenario, refs: readonly ItemRef[], [dx, dy]: Point): void {
  for (const ref of refs) mapAnchors(itemAt(scenario, ref), ([x, y]) => [x + dx, y + dy]);
}

export function rotateItems(
  scenario: Scenario,
  refs: readonly ItemRef[],
  pivot: Point,
  degrees: number,
): void {
  for (const item of refs.map((ref) => itemAt(scenario, ref))) {
    mapAnchors(item, ([x, y]) => place([[x - pivot[0], y - pivot[1]]], pivot, degrees)[0], grainOf(scenario));
    if ("angle" in item) item.angle = tidyAngle(item.angle + degrees);
  }
}

/** A box in axes that are turned by `angle` about the origin. */
export interface Frame extends Box {
  angle: number;
}

/** The box round a selection. One object's box turns with it. */
export function frameOf(scenario: Scenario, refs: readonly ItemRef[]): Frame | undefined {
  const items = refs.map((ref) => itemAt(scenario, ref));
  const angle = items.length === 1 && "shape" in items[0] && "angle" in items[0] ? items[0].angle : 0;
  const rings = items.flatMap((item): Ring[] =>
    "shape" in item ? drawnOutline(item, scenario) : [anchorsOf(item).map(toPoint)],
  );
  const box = boundsOf(rings.map((ring) => place(ring, [0, 0], -angle)));
  return Number.isFinite(box.min[0]) ? { ...box, angle } : undefined;
}

/** Stretches by `factors` along axes turned by `angle`, about `pivot`, which is given in those axes. */
export function scaleItems(
  scenario: Scenario,
  refs: readonly ItemRef[],
  angle: number,
  pivot: Point,
  factors: Point,
): void {
  const grain = grainOf(scenario);
  const stretch = ([x, y]: Point): Point => [x * factors[0], y * factors[1]];
  for (const ref of refs) {
    const item = itemAt(scenario, ref);
    const move = (point: Point): Point => {
      const [x, y] = turn(point, -angle);
      const [dx, dy] = stretch([x - pivot[0], y - pivot[1]]);
      return turn([pivot[0] + dx, pivot[1] + dy], angle);
    };
    mapAnchors(item, move, grain);
    if (!("shape" in item)) continue;
    const own = ("angle" in item ? item.angle : 0) - angle;
    const [along, across] = [0, 90].map((offset) => Math.hypot(...stretch(turn([1, 0], own + offset))));
    scenario.objects[ref.index] = resized(item, along, across, grain);
  }
}

/** The object with its own x stretched by `kx` and its own y by `ky`, as nearly as its kind allows. */
function resized(object: SceneObject, kx: number, ky: number, grain: number): SceneObject {
  const by = (length: number, factor: number): number =>
    Math.abs(factor - 1) < 1e-9 || length === 0 ? length : Math.max(quantise(length * factor, grain), grain);
  const isUniform = Math.abs(kx / ky - 1) < 1e-9;
  const counted = (count: number, factor: number): number => clamp(Math.round(count * factor), 1, 64);
  switch (object.shape) {
    case "circle": {
      const { center, radius, material } = object;
      if (isUniform) return { ...object, radius: by(radius, kx) };
      return { shape: "ellipse", center, size: [by(2 * radius, kx), by(2 * radius, ky)], angle: 0, material };
    }
    case "ellipse":
    case "rectangle":
      return { ...object, size: [by(object.size[0], kx), by(object.size[1], ky)] };
    case "lens":
      return {
        ...object,
        thickness: by(object.thickness, kx),
        edge: by(object.edge, kx),
        aperture: by(object.aperture, ky),
      };
    case "mirror":
      return {
        ...object,
        aperture: by(object.aperture, ky),
        focalLength: by(object.focalLength, ky ** 2 / kx),
      };
    case "slits":
      return { ...object, thickness: by(object.thickness, kx), length: by(object.length, ky) };
    case "grating":
      return {
        ...object,
        thickness: by(object.thickness, kx),
        width: by(object.width, ky),
        spacing: by(object.spacing, ky),
      };
    case "lattice":
      return { ...object, columns: counted(object.columns, kx), rows: counted(object.rows, ky) };
    default:
      return object;
  }
}
