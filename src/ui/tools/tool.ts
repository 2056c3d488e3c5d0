import type { LucideIcon } from "lucide-react";
import type { Point } from "../../geometry/rings";

/** Where the pointer is, in the scene. */
export interface Pointer {
  point: Point;
  /** How near to something counts as on it. It is wider for a finger than for a mouse. */
  reach: number;
  shift: boolean;
}

/** From press to release. */
export interface Gesture {
  move(pointer: Pointer): void;
  /** `isClick` is set if the pointer never really moved. */
  end(pointer: Pointer, isClick: boolean): void;
  cancel(): void;
}

export interface Tool {
  id: string;
  label: string;
  icon: LucideIcon;
  shortcut?: string;
  press(pointer: Pointer): Gesture | undefined;
}
