import type { Frame } from "../engine/scheduler";
import type { Scenario } from "../scenario/schema";
import type { Camera } from "./camera";
import type { Theme } from "./colour-maps";

import type { SolidLook } from "./solid/look";

export interface Look {
  camera: Camera;
  theme: Theme;
  /** A height surface instead of a flat map. */
  isSurface: boolean;
  scenario: Scenario;
  solid?: SolidLook;
}

/** One means of drawing the field. */
export interface Picture {
  readonly canvas: HTMLCanvasElement;
  draw(frame: Frame, look: Look, force: boolean): void;
  dispose?(): void;
}

/** What lies beyond the domain. */
export const BACKDROP: Record<Theme, string> = { dark: "#080a0f", light: "#e4e5e9" };
