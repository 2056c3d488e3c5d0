/**
 * One BFECC step as three sweeps of a table of stencils. The base step is L(±λ) = 1 + M ± Δt A, where M takes the
 * mean of a node and its neighbours less the node, and A holds the centred differences. With G for the ghosts:
 *
 *   U₁ = G L(λ) U,     U₃ = G (U + (U − L(−λ) U₁) / 2),     U ← G L(λ) U₃
 */
import { scaleTerms, sumTerms, type Terms } from "../../numerics/sparse";
import type { Signal } from "../../solver/contract";
import { type RowStage, RowStageBuilder, signalColumn } from "../../solver/rows";
import type { Stage } from "../../stencil/data";
import { TableBuilder } from "../../stencil/table";
import type { Rows } from "./ghosts";

/** An unknown's part of M and of A. A negative column of `rate` is an input. */
export interface BaseRow {
  mean: Terms;
  rate: Terms;
  /** What the whole step's result is multiplied by, in an absorber. */
  survival?: number;
  /** Another unknown, a share of whose new value is then taken away. */
  drain?: { share: number; index: number; row: BaseRow };
}

/** Each sweep sets target ← U + `share` · (L(`sense` · λ) source − U). Registers count from U's, which is 0. */
const SWEEPS = [
  { target: 1, source: 0, sense: 1, share: 1 },
  { target: 2, source: 1, sense: -1, share: -1 / 2 },
  { target: 0, source: 2, sense: 1, share: 1 },
];

/** The forward sweeps take the inputs at the step's start, and the backward one at its end. */
export const signalsFor = (inputs: readonly Signal[]): Signal[] =>
  inputs.flatMap((input) => [0, 1].map((timeOffset) => ({ ...input, timeOffset })));

export class SweepBuilder {
  private readonly tables = SWEEPS.map(() => new TableBuilder());
  private readonly drives = SWEEPS.map(() => new RowStageBuilder());

  /** `size` is that of one register. */
  constructor(
    private readonly size: number,
    private readonly dt: number,
  ) {}

  /** Returns whether the next unknown may `repeat` the row. */
  set(index: number, row: BaseRow): boolean {
    const { survival = 1, drain } = row;
    const inputs = row.rate.filter(([column]) => column < 0);
    SWEEPS.forEach(({ target, source, sense, share }, sweep) => {
      const factor = share * (target === 0 ? survival : 1);
      const swept = sumTerms([
        [factor, this.baseStep(index, row, sense)],
        target === 0 && drain ? [-drain.share, this.baseStep(drain.index, drain.row, sense)] : [0, []],
      ]);
      // U comes first, since the last sweep overwrites it after its first few terms.
      const own: Terms = [[index - source * this.size, -share]];
      this.tables[sweep].set(index, source === 0 ? sumTerms([[1, [...own, ...swept]]]) : [...own, ...swept]);
      if (inputs.length === 0) return;
      const timed: Terms = inputs.map(([column, weight]) => [
        signalColumn(2 * (-1 - column) + Number(sense < 0)),
        weight,
      ]);
      this.drives[sweep].add(target * this.size + index, scaleTerms(timed, factor * sense * this.dt));
    });
    return inputs.length === 0;
  }

  repeat(): void {
    for (const table of this.tables) table.repeat();
  }

  /** Each of `after` overwrites its targets after every sweep, in turn. */
  build(after: readonly Rows[]): Stage[] {
    const packed = after.map(pack);
    return SWEEPS.map(({ target, source }, sweep) => ({
      target: target * this.size,
      source: source * this.size,
      span: 1,
      table: this.tables[sweep].build(),
      drive: this.drives[sweep].build(),
      closure: packed.map((rows) => moved(rows, target * this.size)),
    }));
  }

  private baseStep(index: number, { mean, rate }: BaseRow, sense: number): Terms {
    const inner = rate.filter(([column]) => column >= 0);
    return [[index, 1], ...mean, ...scaleTerms(inner, sense * this.dt)];
  }
}

function pack(rows: Rows): RowStage {
  const builder = new RowStageBuilder();
  for (const [target, terms] of rows) builder.add(target, terms, 0);
  return builder.build();
}

const moved = (rows: RowStage, start: number): RowStage => ({
  ...rows,
  targets: rows.targets.map((target) => target + start),
  columns: rows.columns.map((column) => column + start),
});
