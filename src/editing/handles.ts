/** The grips on a selection, and what dragging each does. */
import { boxCentre, distance, lerp, type Point, toPoint } from "../geometry/rings";
import type { Scenario } from "../scenario/schema";
import { anchorsOf, type Item, itemAt, type ItemRef } from "./items";
import { headingOf } from "./shapes";
import { type Frame, frameOf, quantise, rotateItems, scaleItems, turn } from "./transform";

export interface Handle {
  kind: "resize" | "rotate" | "vertex" | "insert";
  at: Point;
  /** Changes a draft of the scene as it was when the drag began. `isStrict` keeps proportions, or whole steps of angle. */
  drag(draft: Scenario, to: Point, isStrict: boolean): void;
  remove?(draft: Scenario): void;
}

export const ANGLE_STEP = 15;
const SMALLEST_SCALE = 0.02;

/** Grips keep about `gap` apart, so that each can be hit. */
export function handlesOf(
  scenario: Scenario,
  refs: readonly ItemRef[],
  gap: number,
): { handles: Handle[]; frame?: Frame } {
  const only = refs.length === 1 ? itemAt(scenario, refs[0]) : undefined;
  if (only && "waveform" in only && only.kind === "beam")
    return { handles: [aimHandle(only.at, only.angle, refs, 3 * gap)] };
  const vertices = only ? vertexHandles(only, refs[0], gap) : [];
  const tight = frameOf(scenario, refs);
  const isLine = only && (!("shape" in only) || ("points" in only && only.points.length === 2));
  if (!tight || isLine) return { handles: vertices };

  const margin = vertices.length > 0 ? gap : 0;
  const frame: Frame = {
    ...tight,
    min: [tight.min[0] - margin, tight.min[1] - margin],
    max: [tight.max[0] + margin, tight.max[1] + margin],
  };
  const canTurn = !(only && "shape" in only && only.shape === "circle");
  return {
    frame,
    handles: [
      ...vertices,
      ...resizeHandles(tight, frame, refs, gap, !canTurn),
      ...(canTurn ? [rotateHandle(frame, refs, gap)] : []),
    ],
  };
}

function vertexHandles(item: Item, ref: ItemRef, gap: number): Handle[] {
  if (!("points" in item || "from" in item)) return [];
  const anchors = anchorsOf(item).map(toPoint);
  const spacings = anchors.slice(1).map((point, i) => distance(point, anchors[i]));
  // Crowded vertices show only once the view is zoomed in on them.
  if (anchors.length > 12 && spacings.toSorted((a, b) => a - b)[spacings.length >> 1] < gap) return [];

  const listsOf = (scenario: Scenario): number[][][] => pointLists(itemAt(scenario, ref));
  const vertices = anchors.map((at, i): Handle => ({
    kind: "vertex",
    at,
    drag: (draft, to) => anchorsOf(itemAt(draft, ref))[i].splice(0, 2, ...to),
    remove: (draft) => {
      const anchor = anchorsOf(itemAt(draft, ref))[i];
      for (const list of listsOf(draft).filter((points) => points.includes(anchor)))
        list.splice(list.indexOf(anchor), 1);
    },
  }));
  const isOpen = "closed" in item && !item.closed;
  const insertions = pointLists(item).flatMap((points, list) =>
    points.slice(0, isOpen ? -1 : undefined).flatMap((point, i): Handle[] => {
      const [from, next] = [toPoint(point), toPoint(points[(i + 1) % points.length])];
      // A lone segment's middle is where people grab it to move it.
      if (distance(from, next) < 4 * gap || points.length === 2) return [];
      return [
        {
          kind: "insert",
          at: lerp(from, next, 0.5),
          drag: (draft, to) => listsOf(draft)[list].splice(i + 1, 0, [...to]),
        },
      ];
    }),
  );
  return [...vertices, ...insertions];
}

const pointLists = (item: Item): number[][][] =>
  "points" in item ? [item.points, ...(("holes" in item && item.holes) || [])] : [];

const SIDES: Point[] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
  [0.5, 0],
  [1, 0.5],
  [0.5, 1],
  [0, 0.5],
];

const within = ({ min, max }: Frame, [u, v]: Point): Point => [
  min[0] + u * (max[0] - min[0]),
  min[1] + v * (max[1] - min[1]),
];

function resizeHandles(
  tight: Frame,
  frame: Frame,
  refs: readonly ItemRef[],
  gap: number,
  isRound: boolean,
): Handle[] {
  const extents = [0, 1].map((axis) => tight.max[axis] - tight.min[axis]);
  // On a thin side the grips would cover the thing itself.
  const sides = SIDES.filter(
    (side) => !side.includes(0.5) || Math.min(...extents) > 2.5 * gap || extents[side.indexOf(0.5)] < gap,
  );
  return sides.map((side) => {
    const grip = within(frame, side);
    const drag = (draft: Scenario, to: Point, isStrict: boolean): void => {
      const pulled = turn(to, -frame.angle);
      let factors = side.map((end, axis) => {
        const growth = extents[axis] > 0 ? ((pulled[axis] - grip[axis]) * (2 * end - 1)) / extents[axis] : 0;
        return Math.max(1 + growth, SMALLEST_SCALE);
      });
      const active = factors.filter((_, axis) => side[axis] !== 0.5);
      if (isStrict || (isRound && active.length === 2)) factors = factors.map(() => Math.max(...active));
      scaleItems(draft, refs, frame.angle, within(tight, [1 - side[0], 1 - side[1]]), toPoint(factors));
    };
    return { kind: "resize", at: turn(grip, frame.angle), drag };
  });
}

/** What a selection turns about: a lone object's own centre, or the middle of its frame. */
export function pivotOf(scenario: Scenario, refs: readonly ItemRef[]): Point {
  const first = itemAt(scenario, refs[0]);
  if (refs.length === 1 && "center" in first) return toPoint(first.center);
  const frame = frameOf(scenario, refs);
  return frame ? turn(boxCentre(frame), frame.angle) : [0, 0];
}

function turning(at: Point, angle: number, refs: readonly ItemRef[]): Handle {
  const drag = (draft: Scenario, to: Point, isStrict: boolean): void => {
    const pivot = pivotOf(draft, refs);
    const target = quantise(angle + headingOf(pivot, to) - headingOf(pivot, at), isStrict ? ANGLE_STEP : 0.5);
    rotateItems(draft, refs, pivot, target - angle);
  };
  return { kind: "rotate", at, drag };
}

function rotateHandle(frame: Frame, refs: readonly ItemRef[], gap: number): Handle {
  const [x, y] = within(frame, [0.5, 1]);
  return turning(turn([x, y + 2 * gap], frame.angle), frame.angle, refs);
}

function aimHandle(at: number[], angle: number, refs: readonly ItemRef[], reach: number): Handle {
  const [dx, dy] = turn([reach, 0], angle);
  return turning([at[0] + dx, at[1] + dy], angle, refs);
}
