/** Collects the unknowns and sparse rows of a staggered program as set-up adds to them. */
import type { Complex } from "../numerics/complex";
import type { Terms } from "../numerics/sparse";
import type { Signal } from "../solver/contract";
import { type PackedRows, RowStageBuilder, signalColumn } from "../solver/rows";
import { PolarizationBuilder, type Response } from "./polarization";

/** An assembly that holds only rows of the flux and scalar stages, set aside for another to go on from. */
export interface Checkpoint {
  stateSize: number;
  flux: PackedRows;
  scalar: PackedRows;
  signals: Signal[];
  warnings: string[];
}

const keyOf = ({ source, quadrature, timeOffset }: Signal): string => `${source} ${quadrature} ${timeOffset}`;

export class RowAssembly {
  readonly flux = new RowStageBuilder();
  readonly gather = new RowStageBuilder();
  readonly scalar = new RowStageBuilder();
  readonly seed = new RowStageBuilder();
  readonly signals: Signal[] = [];
  readonly warnings: string[] = [];
  readonly polarization: PolarizationBuilder;
  private readonly signalNumbers = new Map<string, number>();

  constructor(
    readonly dt: number,
    public stateSize: number,
  ) {
    this.polarization = new PolarizationBuilder(dt);
  }

  /** Appends unknowns to the state, and returns the first one's index. */
  allocate(count = 1): number {
    this.stateSize += count;
    return this.stateSize - count;
  }

  checkpoint(): Checkpoint {
    const { stateSize, flux, scalar, signals, warnings } = this;
    return {
      stateSize,
      flux: flux.pack(),
      scalar: scalar.pack(),
      signals: [...signals],
      warnings: [...warnings],
    };
  }

  /** Call before adding any row. */
  restore({ stateSize, flux, scalar, signals, warnings }: Checkpoint): void {
    this.stateSize = stateSize;
    this.flux.pack(flux);
    this.scalar.pack(scalar);
    this.warnings.push(...warnings);
    for (const signal of signals) this.signalNumbers.set(keyOf(signal), this.signals.push(signal) - 1);
  }

  /** The terms that drive something with a source's waveform, at a complex amplitude. */
  drive(source: number, amplitude: Complex, timeOffset: number): Terms {
    const column = (quadrature: boolean): number => {
      const key = keyOf({ source, quadrature, timeOffset });
      const signal = this.signalNumbers.get(key) ?? this.signals.push({ source, quadrature, timeOffset }) - 1;
      this.signalNumbers.set(key, signal);
      return signalColumn(signal);
    };
    const terms: Terms = [[column(false), amplitude.re]];
    if (amplitude.im !== 0) terms.push([column(true), amplitude.im]);
    return terms;
  }

  /**
   * Integrates x′ + rate · x = f over a step as x ← x − loss · x + span · f.
   * Unlike the trapezoidal rule, this does not ring in a good conductor.
   */
  relax(rate: number): { loss: number; span: number } {
    const loss = -Math.expm1(-rate * this.dt);
    return { loss, span: rate > 0 ? loss / rate : this.dt };
  }

  /** The same for any material. Where there are poles, the polarization pass takes the loss as well. */
  respond(response: Response): { loss: number; span: number } {
    if (response.poles.length === 0) return this.relax(response.rate);
    return { loss: 0, span: this.polarization.span(response) };
  }
}
