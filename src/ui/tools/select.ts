import { type Handle, handlesOf } from "../../editing/handles";
import { anchorsOf, isSameRef, itemAt, type ItemRef, itemsWithin, pickItem } from "../../editing/items";
import { moveItems } from "../../editing/transform";
import { boundsOf, distance, type Point, toPoint } from "../../geometry/rings";
import { beginEdit, currentScenario, editScene, select, useScene } from "../state/scene";
import { currentCamera, moveView } from "../state/navigation";
import { clearSketch, useSketch } from "../state/sketch";
import { intoDomain, snap } from "./snap";
import type { Gesture, Pointer } from "./tool";

/** In pixels. */
export const HANDLE_GAP = 12;

const includes = (refs: readonly ItemRef[], ref: ItemRef): boolean =>
  refs.some((other) => isSameRef(other, ref));

export const toggled = (refs: readonly ItemRef[], ref: ItemRef): ItemRef[] =>
  includes(refs, ref) ? refs.filter((other) => !isSameRef(other, ref)) : [...refs, ref];

/** Sources and monitors stop at the domain's edge. */
const isConfined = ({ list }: ItemRef): boolean => list === "sources" || list === "monitors";

/** What a press here would take hold of. */
export function targetAt({ point, reach }: Pointer): { handle?: Handle; picked?: ItemRef } {
  const { scenario, selection } = useScene.getState();
  const picked = pickItem(scenario, point, reach);
  // A probe or a source is small, so it wins over the grips of whatever it lies on.
  if (picked && picked.list !== "objects" && !includes(selection, picked)) return { picked };
  const { handles, frame } = handlesOf(scenario, selection, HANDLE_GAP / currentCamera().scale);
  // On a small selection the grips reach less far, which leaves its middle free to be dragged.
  const grasp = Math.min(reach, frame ? Math.max(distance(frame.min, frame.max) / 5, reach / 3) : reach);
  const near = handles.filter(({ at }) => distance(at, point) <= grasp);
  return { picked, handle: near.sort((a, b) => distance(a.at, point) - distance(b.at, point))[0] };
}

export function pressToSelect(start: Pointer): Gesture | undefined {
  const { handle, picked } = targetAt(start);
  if (handle?.remove && start.isRepeat) return void editScene((draft) => handle.remove?.(draft));
  if (handle) return dragHandle(handle, start);
  return picked ? dragItems(picked, start) : dragMarquee(start);
}

const carried = (at: Point, start: Pointer, { point }: Pointer): Point => [
  at[0] + point[0] - start.point[0],
  at[1] + point[1] - start.point[1],
];

function dragHandle(handle: Handle, start: Pointer): Gesture {
  const { scenario, selection } = useScene.getState();
  const edit = beginEdit();
  return {
    move(pointer) {
      let to = carried(handle.at, start, pointer);
      if (handle.kind !== "rotate") to = snap(to, scenario, selection);
      if (handle.kind === "vertex" && selection.some(isConfined)) to = intoDomain(to, scenario);
      edit.update((draft) => void handle.drag(draft, to, pointer.shift));
    },
    cancel: edit.cancel,
  };
}

function dragItems(picked: ItemRef, start: Pointer): Gesture {
  const { scenario, selection: before } = useScene.getState();
  const moving = includes(before, picked) ? before : [...(start.shift ? before : []), picked];
  select(moving);
  const anchor = toPoint(anchorsOf(itemAt(scenario, picked))[0]);
  const edit = beginEdit();
  return {
    move(pointer) {
      let to = snap(carried(anchor, start, pointer), scenario, moving);
      if (isConfined(picked)) to = intoDomain(to, scenario);
      const [dx, dy] = [to[0] - anchor[0], to[1] - anchor[1]];
      const alongAxis: Point = Math.abs(dx) > Math.abs(dy) ? [dx, 0] : [0, dy];
      edit.update((draft) => moveItems(draft, moving, pointer.shift ? alongAxis : [dx, dy]));
    },
    end: (_, isClick) => isClick && select(start.shift ? toggled(before, picked) : [picked]),
    cancel: edit.cancel,
  };
}

function dragMarquee(start: Pointer): Gesture {
  const kept = start.shift ? useScene.getState().selection : [];
  select(kept);
  return {
    move({ point }) {
      const marquee = boundsOf([[start.point, point]]);
      useSketch.setState({ marquee });
      select([...kept, ...itemsWithin(currentScenario(), marquee).filter((ref) => !includes(kept, ref))]);
    },
    end: clearSketch,
    cancel: clearSketch,
  };
}

export function pressToPan(start: Pointer): Gesture {
  let last = start.pixel;
  return {
    move({ pixel }) {
      moveView(last, pixel);
      last = pixel;
    },
  };
}
