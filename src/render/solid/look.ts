/** What the 3D view is told, and what it tells back. */
import type { ItemRef } from "../../editing/items";
import type { Pose } from "../../editing/solids";
import type { SolidView } from "../../scenario/schema";

export type GizmoMode = "translate" | "rotate" | "scale";

export interface SolidHands {
  pick(item: ItemRef | undefined): void;
  pose(item: ItemRef, pose: Pose): void;
  changeView(change: SolidView, zoom?: number): void;
}

export interface SolidLook {
  view: SolidView;
  zoom: number;
  selection: ItemRef[];
  gizmo: GizmoMode;
  /** Without them the scene can be orbited, but not edited. */
  hands: SolidHands | undefined;
}
