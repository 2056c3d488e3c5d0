/** Turns mouse, pen and touch events on the stage into the chosen tool's gestures, and into pans and zooms. */
import { fromPixel, type Pixel } from "../../render/camera";
import { currentCamera, moveView } from "../state/navigation";
import { useView } from "../state/view";
import { toolById } from "../tools";
import { pressToPan, targetAt } from "../tools/select";
import type { Gesture, Pointer } from "../tools/tool";

/** In pixels and milliseconds. */
const REACH = { touch: 16, fine: 8 };
const DRAG_THRESHOLD = { touch: 6, fine: 3 };
const REPEAT_TIME = 400;
const MIDDLE_BUTTON = 1;

const gap = (a: Pixel, b: Pixel): number => Math.hypot(a.x - b.x, a.y - b.y);
const middle = (a: Pixel, b: Pixel): Pixel => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
const fineness = ({ pointerType }: PointerEvent): "touch" | "fine" =>
  pointerType === "touch" ? "touch" : "fine";

class StageGestures {
  private active: { id: number; gesture: Gesture; start: Pixel; hasMoved: boolean } | undefined;
  private readonly fingers = new Map<number, Pixel>();
  private lastClick: { pixel: Pixel; time: number } | undefined;

  constructor(private readonly element: SVGSVGElement) {}

  down(event: PointerEvent): void {
    const pointer = this.pointerOf(event);
    if (event.pointerType === "touch") this.fingers.set(event.pointerId, pointer.pixel);
    // A second finger turns whatever the first began into a pinch.
    if (this.fingers.size > 1) return this.cancel();
    if (this.active || event.button > MIDDLE_BUTTON) return;
    // A value half typed in the inspector is committed before the scene changes under it.
    this.element.focus({ preventScroll: true });
    event.preventDefault();
    this.element.setPointerCapture(event.pointerId);
    const gesture =
      event.button === MIDDLE_BUTTON
        ? pressToPan(pointer)
        : toolById(useView.getState().tool).press?.(pointer);
    this.active = gesture && { id: event.pointerId, gesture, start: pointer.pixel, hasMoved: false };
  }

  move(event: PointerEvent): void {
    const pointer = this.pointerOf(event);
    const { active, fingers } = this;
    const before = fingers.get(event.pointerId);
    const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
    if (before) fingers.set(event.pointerId, pointer.pixel);
    if (before && other) {
      moveView(
        middle(before, other),
        middle(pointer.pixel, other),
        gap(pointer.pixel, other) / gap(before, other) || 1,
      );
    } else if (active?.id === event.pointerId) {
      active.hasMoved ||= gap(pointer.pixel, active.start) > DRAG_THRESHOLD[fineness(event)];
      if (active.hasMoved) active.gesture.move(pointer);
    } else if (!active) {
      this.hover(pointer);
    }
  }

  up(event: PointerEvent): void {
    const { active } = this;
    this.fingers.delete(event.pointerId);
    if (active?.id !== event.pointerId) return;
    if (event.type === "pointercancel") return this.cancel();
    const pointer = this.pointerOf(event);
    this.active = undefined;
    this.lastClick = active.hasMoved ? undefined : { pixel: pointer.pixel, time: event.timeStamp };
    active.gesture.end?.(pointer, !active.hasMoved);
  }

  /** Escape gives up a drag, and no other key may change the scene in the middle of one. */
  key(event: KeyboardEvent): void {
    if (!this.active) return;
    event.preventDefault();
    if (event.key === "Escape") this.cancel();
  }

  wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixel = this.pixelOf(event);
    const lines = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 16;
    // A pinch on a trackpad arrives as a wheel with Ctrl held, in much smaller steps.
    const rate = event.ctrlKey && Math.abs(event.deltaY) < 50 ? 0.01 : 0.002;
    moveView(pixel, { ...pixel, x: pixel.x - event.deltaX * lines }, Math.exp(-event.deltaY * lines * rate));
  }

  private cancel(): void {
    this.active?.gesture.cancel?.();
    this.active = undefined;
  }

  private hover(pointer: Pointer): void {
    const tool = toolById(useView.getState().tool);
    const { handle, picked } = tool.id === "select" ? targetAt(pointer) : {};
    this.element.dataset.over = handle ? "handle" : picked ? "item" : "";
    tool.hover?.(pointer);
  }

  private pixelOf({ clientX, clientY }: MouseEvent): Pixel {
    const { left, top } = this.element.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  private pointerOf(event: PointerEvent): Pointer {
    const [pixel, camera, reach] = [this.pixelOf(event), currentCamera(), REACH[fineness(event)]];
    const { lastClick } = this;
    const isRepeat =
      !!lastClick && event.timeStamp - lastClick.time < REPEAT_TIME && gap(pixel, lastClick.pixel) < reach;
    return {
      pixel,
      point: fromPixel(camera, pixel),
      reach: reach / camera.scale,
      shift: event.shiftKey,
      isRepeat,
    };
  }
}

/** A ref for the stage's overlay. */
export function listenForGestures(element: SVGSVGElement): () => void {
  const gestures = new StageGestures(element);
  const listening = new AbortController();
  const options = { signal: listening.signal, passive: false };
  element.addEventListener("pointerdown", (event) => gestures.down(event), options);
  element.addEventListener("pointermove", (event) => gestures.move(event), options);
  element.addEventListener("pointerup", (event) => gestures.up(event), options);
  element.addEventListener("pointercancel", (event) => gestures.up(event), options);
  element.addEventListener("keydown", (event) => gestures.key(event), options);
  element.addEventListener("wheel", (event) => gestures.wheel(event), options);
  return () => listening.abort();
}
