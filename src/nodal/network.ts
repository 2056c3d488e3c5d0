/** The staircased scene as nodes joined by faces, and which nodes are far enough from any surface to be regular. */
import type { Point } from "../geometry/rings";
import { wrap } from "../numerics/scalar";
import { InputError } from "../scenario/errors";
import type { Assembly } from "../staggered/assembly";
import { type Grid, isPeriodic, spacingsOf } from "../staggered/grid";
import type { Medium } from "../staggered/medium";
import { type Patch, patchCell } from "../staggered/patch";
import { type Kind, NO_STENCIL } from "./data";

/** A node's neighbours: west, east, south and north. Side s lies across axis s >> 1. */
export const SIDES: readonly Point[] = [
  [-1, 0],
  [1, 0],
  [0, -1],
  [0, 1],
];

const MOST_KINDS = 2 ** 16;

export class NodeNetwork {
  readonly grid: Grid;
  /** 2 in 1D, and 4 in 2D. */
  readonly sideCount: number;
  /** For each node, how many steps along the axes it lies from the nearest surface, up to `reach` + 1. */
  private readonly clearance: Uint8Array;
  private readonly surfaceClearance: Uint8Array;

  /**
   * The assembly must hold the medium's gains. `fastest` is the speed for which the scheme's weights are given,
   * and a node is regular if all within `reach` of it lie in one material. `surfaces` marks any that the gains do not show.
   */
  constructor(
    private readonly assembly: Assembly,
    private readonly patch: Patch,
    private readonly medium: Medium,
    readonly fastest: number,
    private readonly reach: number,
    private readonly surfaces?: Uint8Array,
  ) {
    this.grid = assembly.grid;
    this.sideCount = 2 * spacingsOf(this.grid).length;
    this.clearance = this.findClearance("walls and objects");
    this.surfaceClearance = this.findClearance("objects");
  }

  withReach(reach: number): NodeNetwork {
    return new NodeNetwork(this.assembly, this.patch, this.medium, this.fastest, reach, this.surfaces);
  }

  /** Nodes beyond a side wrap round. Only a periodic side passes anything. */
  nodeAt(i: number, j: number): number {
    return wrap(j, this.grid[1].size) * this.grid[0].size + wrap(i, this.grid[0].size);
  }

  gainAt(i: number, j: number): number {
    return this.assembly.gain[this.nodeAt(i, j)];
  }

  faceGainAt(i: number, j: number, side: number): number {
    const face = this.nodeAt(i + Number(side === 1), j + Number(side === 3));
    return this.assembly.gain[(1 + (side >> 1)) * this.assembly.cells + face];
  }

  /** The weight of (neighbour − node) in Δt² · u_tt, by the five-point rule. */
  couplingAt(i: number, j: number, side: number): number {
    return (this.gainAt(i, j) * this.faceGainAt(i, j, side)) / this.grid[side >> 1].spacing ** 2;
  }

  /** The fastest wave at a node, relative to the fastest anywhere. */
  speedAt(i: number, j: number): number {
    const { assembly, medium, patch, grid } = this;
    const cell = patchCell(patch, [wrap(i, grid[0].size), wrap(j, grid[1].size)]);
    let compliance = 0;
    for (let side = 0; side < this.sideCount; side++) {
      if (this.faceGainAt(i, j, side) === 0) continue;
      const axis = side >> 1;
      compliance = Math.max(
        compliance,
        medium.faces[axis].compliance[cell + (side & 1) * patch.strides[axis]] || 0,
      );
    }
    return Math.sqrt((compliance * this.gainAt(i, j)) / assembly.dt) / this.fastest;
  }

  /** Nodes in metal stay at zero. So do the last few of a sponge, which then need no rows of their own. */
  isFrozen(i: number, j: number): boolean {
    const isAtEnd = (index: number, axis: number): boolean => {
      const { size, sides } = this.grid[axis];
      return (
        (sides[0] === "open" && index <= this.reach + 1) ||
        (sides[1] === "open" && index >= size - 2 - this.reach)
      );
    };
    return this.gainAt(i, j) === 0 || isAtEnd(i, 0) || isAtEnd(j, 1);
  }

  /** Whether a node is within `reach` − 1 of an object's surface. The domain's own walls do not count. */
  isBesideSurface(i: number, j: number): boolean {
    return this.surfaceClearance[this.nodeAt(i, j)] < this.reach;
  }

  isRegular(i: number, j: number): boolean {
    return this.clearance[this.nodeAt(i, j)] > this.reach;
  }

  /** Sorts the nodes into kinds. Each stencil is that of the regular node in `examples` with the same number. */
  classify(): { kinds: Uint16Array; palette: Kind[]; examples: Point[] } {
    const { gain, cells } = this.assembly;
    const width = this.grid[0].size;
    const kinds = new Uint16Array(cells);
    const palette: Kind[] = [];
    const examples: Point[] = [];
    const numbers = new Map<string, number>();
    const fits = ({ gain: own, faceGains, stencil }: Kind, node: number): boolean =>
      own === gain[node] &&
      faceGains[0] === gain[cells + node] &&
      faceGains[1] === gain[2 * cells + node] &&
      (stencil !== NO_STENCIL) === this.clearance[node] > this.reach;

    for (let node = 0; node < cells; node++) {
      if (node > 0 && fits(palette[kinds[node - 1]], node)) {
        kinds[node] = kinds[node - 1];
        continue;
      }
      const faceGains: Point = [gain[cells + node], gain[2 * cells + node]];
      const isRegular = this.clearance[node] > this.reach;
      const key = `${gain[node]} ${faceGains.join()} ${isRegular}`;
      if (!numbers.has(key)) {
        const stencil = isRegular ? examples.push([node % width, Math.floor(node / width)]) - 1 : NO_STENCIL;
        numbers.set(key, palette.push({ gain: gain[node], faceGains, stencil }) - 1);
      }
      kinds[node] = numbers.get(key) ?? 0;
    }
    if (palette.length > MOST_KINDS)
      throw InputError.at(
        ["materials"],
        'Too many different materials meet for this method. Use "conformal".',
      );
    return { kinds, palette, examples };
  }

  private findClearance(from: "walls and objects" | "objects"): Uint8Array {
    const { gain, cells } = this.assembly;
    const [{ size: width }, { size: height }] = this.grid;
    const isFlat = this.sideCount === 2;
    const clearance = new Uint8Array(cells);
    const sweep = (
      visit: (node: number, west: number, east: number, south: number, north: number) => void,
    ): void => {
      for (let j = 0; j < height; j++) {
        const [row, below, above] = [j, j - 1, j + 1].map((index) => wrap(index, height) * width);
        for (let i = 0; i < width; i++)
          visit(
            row + i,
            row + (i > 0 ? i : width) - 1,
            row + (i + 1 < width ? i + 1 : 0),
            below + i,
            above + i,
          );
      }
    };

    const isOutermost = (index: number, axis: number): boolean =>
      !isPeriodic(this.grid[axis]) && (index === 0 || index === this.grid[axis].size - 1);
    const isBeyondWall = (node: number): boolean =>
      from === "objects" && (isOutermost(node % width, 0) || isOutermost(Math.floor(node / width), 1));

    sweep((node, west, east, south, north) => {
      const own = gain[node];
      const face = gain[cells + (isBeyondWall(west) ? east : node)];
      const isAlike = (neighbour: number, between: number): boolean =>
        (gain[neighbour] === own && gain[between] === face) || isBeyondWall(neighbour);
      const isPlain =
        own > 0 &&
        !this.surfaces?.[node] &&
        face > 0 &&
        isAlike(west, cells + node) &&
        isAlike(east, cells + east) &&
        (isFlat || (isAlike(south, 2 * cells + node) && isAlike(north, 2 * cells + north)));
      clearance[node] = isPlain || isBeyondWall(node) ? this.reach + 1 : 0;
    });
    for (let round = 0; round < this.reach; round++) {
      sweep((node, west, east, south, north) => {
        const nearest = Math.min(clearance[west], clearance[east], clearance[south], clearance[north]);
        clearance[node] = Math.min(clearance[node], nearest + 1);
      });
    }
    return clearance;
  }
}
