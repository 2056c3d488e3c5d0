import type { LucideIcon } from "lucide-react";
import type { Point } from "../../geometry/rings";
import type { Pixel } from "../../render/camera";

export interface Pointer {
  pixel: Pixel;
  /** In the scene. */
  point: Point;
  /** How near to something counts as on it. It is wider for a finger than for a mouse. */
  reach: number;
  shift: boolean;
  /** Whether this press follows straight on from another in the same place. */
  isRepeat: boolean;
}

/** From press to release. */
export interface Gesture {
  move(pointer: Pointer): void;
  /** `isClick` is set if the pointer never really moved. */
  end?(pointer: Pointer, isClick: boolean): void;
  cancel?: () => void;
}

export interface Tool {
  id: string;
  label: string;
  icon: LucideIcon;
  shortcut?: string;
  /** How to use it. */
  hint?: string;
  /** A tool without this adds something that has no place, as soon as it is chosen. */
  press?: (pointer: Pointer) => Gesture | undefined;
  hover?(pointer: Pointer): void;
  /** What Enter does, given the middle of the view. By default it clicks there. */
  confirm?(centre: Pointer): void;
}
