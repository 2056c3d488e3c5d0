/** The rows that run before each Runge-Kutta stage, and the signals that they read. */
import type { Complex } from "../../numerics/complex";
import { STAGES } from "../../numerics/low-storage-rk";
import type { Terms } from "../../numerics/sparse";
import type { Signal } from "../../solver/contract";
import { type RowStage, RowStageBuilder, signalColumn } from "../../solver/rows";

/** A value at the time (n + timeOffset) · dt, in terms of the signals. */
export type Driven = (timeOffset: number) => Terms;

export class StageDrives {
  readonly signals: Signal[] = [];
  protected readonly stages = STAGES.map(() => new RowStageBuilder());
  private readonly numbers = new Map<string, number>();

  constructor(readonly dt: number) {}

  /** A source's waveform with a complex amplitude. */
  waveform(source: number, { re, im }: Complex): Driven {
    return (timeOffset) =>
      [re, im].flatMap((weight, part): Terms => {
        if (weight === 0) return [];
        const signal = { source, quadrature: part === 1, timeOffset };
        const key = `${source} ${part} ${timeOffset}`;
        const number = this.numbers.get(key) ?? this.signals.push(signal) - 1;
        this.numbers.set(key, number);
        return [[signalColumn(number), weight]];
      });
  }

  /** Keeps a value in the state, as it is at the end of each step, for monitors and the painter. */
  record(index: number, value: Driven): void {
    this.stages[STAGES.length - 1].add(index, value(1), 0);
  }

  build(): RowStage[] {
    return this.stages.map((stage) => stage.build());
  }
}
