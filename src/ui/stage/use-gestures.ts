import { type PointerEvent, useRef } from "react";
import { type Camera, fromPixel } from "../../render/camera";
import { useView } from "../state/view";
import { TOOLS } from "../tools";
import type { Gesture, Pointer } from "../tools/tool";

/** In pixels. */
const REACH = { touch: 16, fine: 8 };
const DRAG_THRESHOLD = 3;

type Handlers = Record<`onPointer${"Down" | "Move" | "Up" | "Cancel"}`, (event: PointerEvent) => void>;

/** Hands presses on the stage to the chosen tool. */
export function useGestures(camera: Camera): Handlers {
  const active = useRef<{ id: number; gesture: Gesture; x: number; y: number; hasMoved: boolean }>(undefined);
  const pointerOf = (event: PointerEvent): Pointer => {
    const { left, top } = event.currentTarget.getBoundingClientRect();
    return {
      point: fromPixel(camera, { x: event.clientX - left, y: event.clientY - top }),
      reach: (event.pointerType === "touch" ? REACH.touch : REACH.fine) / camera.scale,
      shift: event.shiftKey,
    };
  };
  return {
    onPointerDown(event) {
      if (active.current || event.button !== 0) return;
      const gesture = TOOLS.find(({ id }) => id === useView.getState().tool)?.press(pointerOf(event));
      event.currentTarget.setPointerCapture(event.pointerId);
      active.current = gesture && {
        id: event.pointerId,
        gesture,
        x: event.clientX,
        y: event.clientY,
        hasMoved: false,
      };
    },
    onPointerMove(event) {
      const press = active.current;
      if (press?.id !== event.pointerId) return;
      press.hasMoved ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > DRAG_THRESHOLD;
      if (press.hasMoved) press.gesture.move(pointerOf(event));
    },
    onPointerUp(event) {
      if (active.current?.id !== event.pointerId) return;
      active.current.gesture.end(pointerOf(event), !active.current.hasMoved);
      active.current = undefined;
    },
    onPointerCancel() {
      active.current?.gesture.cancel();
      active.current = undefined;
    },
  };
}
