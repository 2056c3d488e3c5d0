import { BrickWall, Circle, MousePointer2, RectangleHorizontal } from "lucide-react";
import { ensureMaterial } from "../../editing/defaults";
import { anchorsOf, itemAt, pickItem } from "../../editing/items";
import { distance, lerp, type Point } from "../../geometry/rings";
import { roundTo } from "../../numerics/scalar";
import type { SceneObject } from "../../scenario/schema";
import { beginEdit, currentScenario, select } from "../state/scene";
import { useView } from "../state/view";
import type { Gesture, Pointer, Tool } from "./tool";

const tidy = (value: number): number => roundTo(value, 4);

function pickAndMove(start: Pointer): Gesture | undefined {
  const picked = pickItem(currentScenario(), start.point, start.reach);
  select(picked ? [picked] : []);
  if (!picked) return undefined;
  const edit = beginEdit();
  return {
    move: ({ point }) =>
      edit.update((draft) => {
        for (const anchor of anchorsOf(itemAt(draft, picked))) {
          for (const axis of [0, 1]) anchor[axis] = tidy(anchor[axis] + point[axis] - start.point[axis]);
        }
      }),
    end: () => undefined,
    cancel: () => edit.cancel(),
  };
}

type Builder = (from: Point, to: Point, material: string, reach: number) => SceneObject;

/** A drag sizes the shape, and a click places one of a handy size. */
const drawing =
  (build: Builder) =>
  ({ point: from, reach }: Pointer): Gesture => {
    const edit = beginEdit();
    const { material } = useView.getState();
    const place = (to: Point): boolean =>
      edit.update((draft) => {
        ensureMaterial(draft, material);
        return [{ list: "objects", index: draft.objects.push(build(from, to, material, reach)) - 1 }];
      });
    return {
      move: ({ point }) => place(point),
      end: (_, isClick) => {
        if (isClick) place([from[0] + 6 * reach, from[1] - 4 * reach]);
        useView.setState({ tool: "select" });
      },
      cancel: () => edit.cancel(),
    };
  };

export const TOOLS: Tool[] = [
  { id: "select", label: "Select", icon: MousePointer2, shortcut: "V", press: pickAndMove },
  {
    id: "circle",
    label: "Circle",
    icon: Circle,
    shortcut: "C",
    press: drawing((from, to, material, reach) => ({
      shape: "circle",
      center: from.map(tidy),
      radius: tidy(Math.max(distance(from, to), reach / 2)),
      material,
    })),
  },
  {
    id: "rectangle",
    label: "Rectangle",
    icon: RectangleHorizontal,
    shortcut: "R",
    press: drawing((from, to, material, reach) => ({
      shape: "rectangle",
      center: lerp(from, to, 0.5).map(tidy),
      size: [0, 1].map((axis) => tidy(Math.max(Math.abs(to[axis] - from[axis]), reach / 2))),
      angle: 0,
      material,
    })),
  },
  {
    id: "wall",
    label: "Wall",
    icon: BrickWall,
    shortcut: "W",
    press: drawing((from, to, material, reach) => ({
      shape: "wall",
      points: [from.map(tidy), to.map(tidy)],
      thickness: roundTo(reach, 1),
      closed: false,
      material,
    })),
  },
];
