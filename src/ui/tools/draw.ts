/** The gestures that add things to the scene. */
import { addItem } from "../../editing/arrange";
import { erase } from "../../editing/combine";
import { ensureMaterial, newMonitor, newSource } from "../../editing/defaults";
import type { Item } from "../../editing/items";
import { dragForClick, type DrawnShape, headingOf, shapeFromDrag } from "../../editing/shapes";
import { grainOf, quantise } from "../../editing/transform";
import { thicken, thinOut } from "../../geometry/boolean";
import { distance, type Point } from "../../geometry/rings";
import { niceFloor, roundTo } from "../../numerics/scalar";
import type { Monitor, Scenario, Source } from "../../scenario/schema";
import { currentCamera } from "../state/navigation";
import { beginEdit, type Change, currentScenario, editScene } from "../state/scene";
import { clearSketch, useSketch } from "../state/sketch";
import { useView } from "../state/view";
import { intoDomain, snap, snapEnd } from "./snap";
import type { Gesture, Pointer, Tool } from "./tool";

type Behaviour = Pick<Tool, "press" | "hover" | "confirm" | "hint">;

const adding =
  (build: (draft: Scenario) => Item): Change =>
  (draft) => {
    const item = build(draft);
    if ("material" in item) ensureMaterial(draft, item.material);
    return [addItem(draft, item)];
  };

const putToolDown = (): void => useView.setState({ tool: "select" });

const material = (): string => useView.getState().material;

/** The item grows as the pointer is dragged, while the wave runs on. After a click, `to` is undefined. */
function dragged(
  hint: string,
  build: (draft: Scenario, from: Point, to?: Point) => Item,
  isBox = false,
): Behaviour {
  const press = (start: Pointer): Gesture => {
    const scenario = currentScenario();
    const from = snap(start.point, scenario);
    const edit = beginEdit();
    return {
      move(pointer) {
        const to = isBox ? boxCorner(from, pointer, scenario) : snapEnd(from, pointer, scenario);
        if (distance(from, to) > 0) edit.update(adding((draft) => build(draft, from, to)));
      },
      end(_, isClick) {
        if (isClick) edit.update(adding((draft) => build(draft, from)));
        putToolDown();
      },
      cancel: edit.cancel,
    };
  };
  return { hint, press };
}

/** Shift makes the box square. */
function boxCorner(from: Point, { point, shift }: Pointer, scenario: Scenario): Point {
  const [x, y] = snap(point, scenario);
  const side = Math.max(Math.abs(x - from[0]), Math.abs(y - from[1]));
  return shift ? [from[0] + (x < from[0] ? -side : side), from[1] + (y < from[1] ? -side : side)] : [x, y];
}

export function shapeTool(shape: DrawnShape): Behaviour {
  const isBox = shape === "ellipse" || shape === "rectangle" || shape === "lattice";
  const hint = `Drag from ${shape === "circle" ? "the centre" : isBox ? "corner to corner" : "end to end"}, or click.`;
  const build = (draft: Scenario, from: Point, to?: Point): Item =>
    shapeFromDrag(
      draft,
      shape,
      ...(to ? ([from, to] as const) : dragForClick(draft, shape, from)),
      material(),
    );
  return dragged(hint, build, isBox);
}

export function sourceTool(kind: Source["kind"]): Behaviour {
  const hints = {
    point: "Click to place it.",
    line: "Drag from end to end.",
    array: "Drag from end to end.",
  };
  return dragged(
    kind === "beam" || kind === "plane" ? "Drag the way that it travels." : hints[kind],
    (draft, from, to) => {
      const source = newSource(draft, kind, [...intoDomain(kind === "point" ? (to ?? from) : from, draft)]);
      if ("angle" in source && to) source.angle = Math.round(headingOf(from, to));
      if (!("from" in source)) return source;
      const ends = to ? [from, to] : [source.from, source.to];
      const [start, end] = ends.map(([x, y]) => [...intoDomain([x, y], draft)]);
      return { ...source, from: start, to: end };
    },
  );
}

export function monitorTool(kind: Monitor["kind"]): Behaviour {
  if (kind === "probe" || kind === "phasor" || kind === "resonances") {
    return dragged("Click to place it.", (draft, from, to) =>
      newMonitor(draft, kind, [...intoDomain(to ?? from, draft)]),
    );
  }
  return { confirm: () => editScene(adding((draft) => newMonitor(draft, kind))) };
}

export const rulerTool = dragged("Drag from end to end.", (draft, from, to) => ({
  kind: "ruler",
  from: [...from],
  to: [...(to ?? dragForClick(draft, "circle", from)[1])],
}));

export const labelTool = dragged("Click to place it, then type in the inspector.", (_, from, to) => ({
  kind: "label",
  at: [...(to ?? from)],
  text: "Label",
}));

/** A click for each corner. */
export function pathTool(shape: "polygon" | "curve"): Behaviour {
  const finish = (points: Point[]): void => {
    const change = adding(() => ({ shape, points: points.map((point) => [...point]), material: material() }));
    if (editScene(change)) putToolDown();
  };
  const nextPoint = (pointer: Pointer): Point => {
    const last = useSketch.getState().points?.at(-1);
    return last ? snapEnd(last, pointer, currentScenario()) : snap(pointer.point, currentScenario());
  };
  const hover = (pointer: Pointer): void => useSketch.setState({ next: nextPoint(pointer) });
  const end = (pointer: Pointer): void => {
    const { points = [] } = useSketch.getState();
    const isOn = (point: Point | undefined): boolean =>
      !!point && distance(point, pointer.point) <= pointer.reach;
    if (points.length >= 3 && (isOn(points[0]) || isOn(points.at(-1)))) finish(points);
    else if (!isOn(points.at(-1))) useSketch.setState({ points: [...points, nextPoint(pointer)] });
  };
  return {
    hint: "Click each point, then the first again.",
    hover,
    press: () => ({ move: hover, end }),
    // With no points yet, Enter starts a triangle that can then be edited.
    confirm({ point: [x, y], reach }) {
      const corners: Point[] = [
        [x - 6 * reach, y - 4 * reach],
        [x + 6 * reach, y - 4 * reach],
        [x, y + 6 * reach],
      ];
      finish(useSketch.getState().points ?? corners.map((corner) => snap(corner, currentScenario())));
    },
  };
}

/** The brush and the eraser stay in hand after a stroke. */
export function strokeTool(kind: "brush" | "eraser"): Behaviour {
  const press = (start: Pointer): Gesture => {
    const pixel = 1 / currentCamera().scale;
    const width = roundTo(useView.getState().brushSize * pixel, 2);
    const trail = [start.point];
    const edit = beginEdit();
    const paint = (): boolean =>
      edit.update((draft) => {
        const step = Math.max(niceFloor(pixel / 2), grainOf(draft));
        const points = thinOut(trail, pixel).map(([x, y]): Point => [quantise(x, step), quantise(y, step)]);
        const isDot = points.every((point) => distance(point, points[0]) === 0);
        if (kind === "eraser") {
          erase(draft, thicken(points, width, false, pixel / 4));
        } else {
          ensureMaterial(draft, material());
          const shape = isDot
            ? { shape: "circle" as const, center: [...points[0]], radius: width / 2 }
            : {
                shape: "wall" as const,
                points: points.map((point) => [...point]),
                thickness: width,
                closed: false,
                rounded: true,
              };
          draft.objects.push({ ...shape, material: material() });
        }
        return [];
      });
    return {
      move({ point }) {
        trail.push(point);
        paint();
      },
      end: (_, isClick) => isClick && paint(),
      cancel: edit.cancel,
    };
  };
  return { hint: `Drag to ${kind === "brush" ? "paint" : "erase"}.`, press };
}

useView.subscribe(({ tool }, previous) => tool !== previous.tool && clearSketch());
