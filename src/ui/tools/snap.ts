import { ANGLE_STEP } from "../../editing/handles";
import { allRefs, anchorsOf, isSameRef, itemAt, type ItemRef } from "../../editing/items";
import { headingOf } from "../../editing/shapes";
import { quantise, turn } from "../../editing/transform";
import { distance, type Point } from "../../geometry/rings";
import { clamp, niceFloor } from "../../numerics/scalar";
import type { Camera } from "../../render/camera";
import type { Scenario } from "../../scenario/schema";
import { currentCamera } from "../state/navigation";
import { useView } from "../state/view";
import type { Pointer } from "./tool";

/** In pixels. */
const WIDEST_GRID = 36;
const MAGNET = 6;

export const gridStep = ({ scale }: Camera): number => niceFloor(WIDEST_GRID / scale);

/** The smallest move that the pointer or an arrow key makes. */
export function pointerStep(): number {
  const camera = currentCamera();
  return useView.getState().isSnapping ? gridStep(camera) : niceFloor(1.5 / camera.scale);
}

/** A round number near `point`. With snapping on, it lines up with another item, or else falls on the grid. */
export function snap(point: Point, scenario: Scenario, moving: readonly ItemRef[] = []): Point {
  const others = useView.getState().isSnapping
    ? allRefs(scenario).filter((ref) => !moving.some((other) => isSameRef(ref, other)))
    : [];
  const guides = others
    .map((ref) => anchorsOf(itemAt(scenario, ref)))
    .filter((anchors) => anchors.length <= 12)
    .flat();
  const reach = MAGNET / currentCamera().scale;
  const [x, y] = point.map(
    (value, axis) =>
      guides.find((guide) => Math.abs(guide[axis] - value) < reach)?.[axis] ?? quantise(value, pointerStep()),
  );
  return [x, y];
}

/** Where a line from `from` ends. Shift keeps it to whole steps of angle. */
export function snapEnd(from: Point, { point, shift }: Pointer, scenario: Scenario): Point {
  if (!shift) return snap(point, scenario);
  const [dx, dy] = turn(
    [quantise(distance(from, point), pointerStep()), 0],
    quantise(headingOf(from, point), ANGLE_STEP),
  );
  return [quantise(from[0] + dx, pointerStep() / 1e3), quantise(from[1] + dy, pointerStep() / 1e3)];
}

export const intoDomain = ([x, y]: Point, { domain: { min, max } }: Scenario): Point => [
  clamp(x, min[0], max[0]),
  clamp(y, min[1], max[1]),
];
