/** Turns a stepper's calls into a list of operations on the Yee grid, which either back end replays at every step. */
import type { DampedSystem, Share, Stage } from "../../numerics/damped-steppers";
import type { Terms } from "../../numerics/sparse";
import { type RowStage, RowStageBuilder, signalColumn } from "../../solver/rows";
import type { Signal } from "../../solver/contract";
import { Assembly } from "../../staggered/assembly";
import type { IncidentLine } from "../../staggered/data";
import type { Grid } from "../../staggered/grid";
import { type Operation, type Span, spanAt, type Update } from "./data";

/** Collects rates of change in place of a step: its gains and rows are those of Euler's method with Δt = 1. */
export class RateAssembly extends Assembly {
  constructor(grid: Grid) {
    super(grid, 1);
  }

  override relax(rate: number): { loss: number; span: number } {
    return { loss: rate, span: 1 };
  }
}

/** A sparse part of one unknown's rate of change. */
interface RateRow {
  target: number;
  rate: number;
  terms: Terms;
}

type Part = "scalar" | "flux";
/** The times at which sources are read, and the weight of each. */
type Clock = [time: number, weight: number][];

export class Recorder implements DampedSystem {
  readonly signals: Signal[] = [];
  private operations: Operation[] = [];
  private readonly rows: Record<Part, RateRow[]>;
  private readonly signalNumbers = new Map<string, number>();

  /** `electric` is the part that the paper calls v. */
  constructor(
    private readonly assembly: RateAssembly,
    lines: readonly IncidentLine[],
    private readonly electric: Part,
    private readonly dt: number,
  ) {
    const [scalar, flux] = [assembly.scalar, assembly.flux].map((builder) => this.rateRows(builder.build()));
    // A line's first node is given, not stepped, so its waveform takes its place in the rows that read it.
    const isGiven = ({ target }: RateRow): boolean => lines.some(({ scalarStart }) => scalarStart === target);
    const given = new Map(scalar.filter(isGiven).map(({ target, terms }) => [target, terms]));
    const substitute = ([column, weight]: Terms[number]): Terms =>
      given.get(column)?.map(([signal, amplitude]) => [signal, weight * amplitude]) ?? [[column, weight]];
    this.rows = {
      scalar: scalar.filter((row) => !isGiven(row)),
      flux: flux.map((row) => ({ ...row, terms: row.terms.flatMap(substitute) })),
    };
  }

  /** The operations that `calls` makes on this system. */
  record(calls: (system: DampedSystem) => void): Operation[] {
    this.operations = [];
    calls(this);
    return this.operations;
  }

  /** The paper's u is undamped. In the sponge ours is not, and takes the fourth-order Padé form of its exact decay. */
  kickU(register: number, steps: number, time: number): void {
    const length = steps * this.dt;
    const span = { length, linear: length / 2, quadratic: length ** 2 / 12 };
    this.update(register, register, [this.electric === "scalar" ? "flux" : "scalar"], span, [[time, 1]]);
  }

  kickV(register: number, { a, b, start, end }: Stage): void {
    const span = { length: (a + b) * this.dt, linear: a * this.dt, quadratic: 0 };
    this.update(register, register, [this.electric], span, [
      [start, b / (a + b)],
      [end, a / (a + b)],
    ]);
  }

  slope(target: number, source: number, time: number): void {
    this.update(target, source, ["scalar", "flux"], { length: this.dt, linear: 0, quadratic: 0 }, [
      [time, 1],
    ]);
  }

  blend(target: number, [a, first]: Share, [b, second]: Share): void {
    const size = this.assembly.stateSize;
    this.operations.push({
      kind: "blend",
      target: target * size,
      shares: [
        [a, first * size],
        [b, second * size],
      ],
    });
  }

  /** An update of no length, which changes nothing outside metal. */
  clear(register: number): void {
    for (const part of ["scalar", "flux"] as const)
      this.update(register, register, [part], { length: 0, linear: 0, quadratic: 0 }, []);
  }

  private rateRows({ targets, keep, offsets, columns, weights }: RowStage): RateRow[] {
    const { loss } = this.assembly;
    return Array.from(targets, (target, row) => ({
      target,
      rate: target < loss.length ? loss[target] : 1 - keep[row],
      terms: Array.from(columns.subarray(offsets[row], offsets[row + 1]), (column, k): Terms[number] => [
        column,
        weights[offsets[row] + k],
      ]),
    }));
  }

  /** A kick works in place. A slope goes to another register, without the source's own value. */
  private update(
    targetRegister: number,
    sourceRegister: number,
    parts: Part[],
    span: Span,
    clock: Clock,
  ): void {
    const { stateSize, gain } = this.assembly;
    const [target, source] = [targetRegister * stateSize, sourceRegister * stateSize];
    const carry: Update["carry"] = target === source ? 1 : 0;
    const rows = new RowStageBuilder();
    for (const row of parts.flatMap((part) => this.rows[part])) {
      const reach = spanAt(span, row.rate);
      const terms = row.terms.flatMap(([column, weight]): Terms =>
        column >= 0
          ? [[source + column, reach * weight]]
          : clock.map(([time, share]) => [this.signalAt(column, time), share * reach * weight]),
      );
      // Unknowns beyond the grid's have had no regular update.
      if (row.target < gain.length) rows.add(target + row.target, terms);
      else rows.add(target + row.target, [...terms, [source + row.target, -reach * row.rate]], carry);
    }
    const [onScalar, onFlux] = [parts.includes("scalar"), parts.includes("flux")];
    this.operations.push({
      kind: "update",
      target,
      source,
      carry,
      onScalar,
      onFlux,
      ...span,
      rows: rows.build(),
    });
  }

  /** The column of one of the assembly's signals, at another time. */
  private signalAt(column: number, timeOffset: number): number {
    const { source, quadrature } = this.assembly.signals[-1 - column];
    const key = `${source} ${quadrature} ${timeOffset}`;
    const number = this.signalNumbers.get(key) ?? this.signals.push({ source, quadrature, timeOffset }) - 1;
    this.signalNumbers.set(key, number);
    return signalColumn(number);
  }
}
