/**
 * The scene as a network on the patch. Nodes have mass, and faces join them with a stiffness K:
 *
 *   mass · ∂u/∂t + damping · u = −div F        ∂F/∂t + rate · F = −K grad u
 *
 * In a dispersive material the mass, or 1/K, also depends on frequency, by the poles listed here.
 * K is symmetric and never negative, so the network conserves an energy whatever is drawn.
 */
import type { Poles } from "../scenario/poles";
import { AXES, isPeriodic, oriented, spacingsOf, stableStep } from "./grid";
import { cellPosition, type Patch } from "./patch";

/** Marks a cell that no single material fills. */
export const MIXED = -1;
/** The far end of a link to metal that pins u to zero. */
export const GROUND = -1;

/** A further node, for a piece of a cell that a thin wall cuts off. Its number follows the cells'. */
export interface Splinter {
  cell: number;
  piece: number;
}

/** A further path through a face that a thin wall divides. Its flux runs from `from` to `to`. */
export interface Link {
  axis: number;
  face: number;
  from: number;
  to: number;
  opening: number;
}

/** Where the nodes are, and how metal and walls open or close the faces between them. */
export interface Network {
  /** For cells and then splinters. A node with no mass is dead. */
  mass: Float64Array;
  damping: Float64Array;
  /** For dispersive cells, the poles that add to the mass. */
  poles: Map<number, Poles>;
  /** The region that fills each cell, or `MIXED`. */
  filling: Int32Array;
  /** For each axis, the geometric factor in each face's stiffness: 1 in the open, 0 where closed. */
  openings: [Float64Array, Float64Array];
  splinters: Splinter[];
  links: Link[];
}

/** The part of a face's flux that responds as one material. `cross` couples it to the faces nearby. */
export interface Branch {
  rate: number;
  /** The stiffness is divided by 1 plus these. */
  poles: Poles;
  stiffness: number;
  cross: [axis: number, face: number, stiffness: number][];
}

/** The materials' response on the faces across one axis. */
export interface Faces {
  /** The diagonal of K before the opening is applied: 1/b in a uniform medium. */
  compliance: Float64Array;
  rate: Float64Array;
  /** For dispersive faces, the poles that add to 1 / compliance. */
  poles: Map<number, Poles>;
  /** Faces that one number and one rate cannot describe, with the opening already applied. */
  irregular: Map<number, Branch[]>;
}

export interface Medium extends Network {
  faces: [Faces, Faces];
}

export function emptyNetwork({ width, height }: Patch): Network {
  const cells = width * height;
  return {
    mass: new Float64Array(cells),
    damping: new Float64Array(cells),
    poles: new Map(),
    filling: new Int32Array(cells).fill(MIXED),
    openings: [new Float64Array(cells).fill(1), new Float64Array(cells).fill(1)],
    splinters: [],
    links: [],
  };
}

export function emptyFaces({ width, height }: Patch): Faces {
  const cells = width * height;
  return {
    compliance: new Float64Array(cells),
    rate: new Float64Array(cells),
    poles: new Map(),
    irregular: new Map(),
  };
}

/** Call once the medium is built, when every material has been sampled. */
export function stableStepOf({ grid, extremes }: Patch): number {
  const slowness = Number.isFinite(extremes.a) ? Math.sqrt(extremes.a * extremes.b) : 1;
  return stableStep(spacingsOf(grid), 1 / slowness);
}

/** Kills the outermost cells and makes the faces next to them walls. Absorbers end in a free wall. */
export function closeSides(patch: Patch, network: Network): void {
  const { mass, openings } = network;
  if (patch.grid[1].isFlat) openings[1].fill(0);
  const closed = AXES.filter((axis) => !isPeriodic(patch.grid[axis]));
  for (const axis of closed) {
    const { size, sides } = patch.grid[axis];
    const stride = patch.strides[axis];
    const [length, lines] = oriented(axis, patch.width, patch.height);
    // A window may hold neither side.
    const ends = [0, 1].filter((end) => patch.halo[axis] + end * size === end * length);
    for (let line = 0; line < lines; line++) {
      const outermost = (end: number): number => line * patch.strides[1 - axis] + end * (length - 1) * stride;
      for (const end of ends) {
        const inner = outermost(end) + (end ? -stride : stride);
        const face = Math.max(inner, outermost(end));
        openings[axis][face] =
          mass[inner] > 0 ? wallOpening(openings[axis][face], sides[end] === "pinned", patch.metalPins) : 0;
      }
      openings[axis][outermost(0)] = 0;
      for (const dead of ends.map(outermost)) {
        mass[dead] = 0;
        openings[1 - axis][dead] = 0;
      }
    }
  }
  const isLive = (node: number): boolean => node === GROUND || mass[node] > 0;
  const isInterior = ({ face }: Link): boolean =>
    cellPosition(patch, face).every((coordinate) => coordinate > 0);
  network.links = network.links.filter((link) => isLive(link.from) && isLive(link.to) && isInterior(link));
}

/** A pinned wall is half a cell from the node, which doubles the stiffness. Pinning metal may be nearer still. */
function wallOpening(opening: number, isPinned: boolean, metalPins: boolean): number {
  if (!metalPins) return isPinned ? 2 * opening : 0;
  if (opening === 0 || opening > 2 + 1e-3) return opening;
  return isPinned ? 2 : 0;
}
