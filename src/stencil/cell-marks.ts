/** Sets of the grid's cells. Rows are worked out one by one only in the marked cells, and repeated in between. */
import type { Point } from "../geometry/rings";
import { isPeriodic } from "../staggered/grid";
import { shifted, type Sites } from "./sites";

export class CellMarks {
  readonly marks: Uint8Array;

  constructor(private readonly sites: Sites) {
    this.marks = new Uint8Array(sites.cells);
  }

  has(point: Point): boolean {
    return this.marks[this.sites.index(0, point)] === 1;
  }

  /** Marks a square of cells. */
  addAround([x, y]: Point, reach: number): void {
    const reachY = this.sites.grid[1].isFlat ? 0 : reach;
    for (let j = -reachY; j <= reachY; j++) {
      for (let i = -reach; i <= reach; i++) this.marks[this.sites.index(0, [x + i, y + j])] = 1;
    }
  }

  /** Marks the columns in which a row's stencil may wrap, meet a wall or lie in an absorber. */
  addSides(reach: number): void {
    const [x, y] = this.sites.grid;
    const width = (end: number): number =>
      Math.min(reach + (end === 0 ? x.first : x.size - x.first - x.count), x.size);
    for (let row = 0; row < y.size * x.size; row += x.size) {
      this.marks.fill(1, row, row + width(0));
      this.marks.fill(1, row + x.size - width(1), row + x.size);
    }
  }
}

/** The nodes beside which the region changes, with the two regions. */
export function interfaceNodes(sites: Sites): { node: Point; regions: [number, number] }[] {
  const { grid, shapes } = sites;
  const found: ReturnType<typeof interfaceNodes> = [];
  if (sites.patch.regions.length === 1) return found;
  const [[firstX, endX], [firstY, endY]] = grid.map((axis) =>
    isPeriodic(axis) ? [0, axis.size] : [1, axis.size - 1],
  );
  for (let j = firstY; j < endY; j++) {
    for (let i = firstX; i < endX; i++) {
      const node: Point = [i + 0.5, j + 0.5];
      const region = shapes.regionAt(node);
      for (const axis of sites.axes) {
        for (let side = -0.5; side < 1; side++) {
          const other = sites.regionAt(shifted(node, axis, side));
          if (other !== region) found.push({ node, regions: [region, other] });
        }
      }
    }
  }
  return found;
}
