/** What a discretisation shows of itself in the lab's overlay. Plain data, in scene coordinates. */
import type { Point } from "../geometry/rings";

export interface StencilEntry {
  at: Point;
  field: string;
  weight: number;
}

export interface StructureNode {
  at: Point;
  /** An irregular node has a stencil of its own. A ghost holds a value that is made up from others. */
  kind: "irregular" | "ghost";
  /** What the stencil gives, such as "∂Ez/∂x × h". */
  label: string;
  stencil: StencilEntry[];
}

export interface Structure {
  /** The edges of the grid or mesh: x and y of one end, and then of the other. */
  lines: Float32Array;
  nodes: StructureNode[];
  /** What the two kinds of mark stand for, if not for irregular nodes and ghosts. */
  legend?: Record<StructureNode["kind"], string>;
}

/** Places where a method is less accurate than it claims. The lab marks them. */
export interface Spots {
  message: string;
  at: Point[];
}
