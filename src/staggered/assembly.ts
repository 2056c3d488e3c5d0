/** The rows of a 1D or 2D staggered program, with the regular stencil's coefficients. */
import type { Point } from "../geometry/rings";
import { wrap } from "../numerics/scalar";
import type { PoleDamper } from "./absorber-damping";
import type { EnergyTerm } from "./data";
import { cellCount, type Grid } from "./grid";
import { RowAssembly } from "./row-assembly";

export type { Checkpoint } from "./row-assembly";

export class Assembly extends RowAssembly {
  readonly cells: number;
  readonly gain: Float64Array;
  readonly loss: Float64Array;
  readonly energyTerms: EnergyTerm[] = [];

  constructor(
    readonly grid: Grid,
    dt: number,
    readonly dampPoles: PoleDamper = (poles) => poles,
    /** An earlier assembly on the same grid, whose gains and losses this one takes over. */
    inherited?: Assembly,
  ) {
    super(dt, 3 * cellCount(grid));
    this.cells = cellCount(grid);
    this.gain = inherited?.gain ?? new Float64Array(this.stateSize);
    this.loss = inherited?.loss ?? new Float64Array(this.stateSize);
  }

  /** The state index of a component in a cell. Cells beyond a periodic side wrap round. */
  index(component: number, cell: Point): number {
    const { grid } = this;
    return component * this.cells + wrap(cell[1], grid[1].size) * grid[0].size + wrap(cell[0], grid[0].size);
  }
}
