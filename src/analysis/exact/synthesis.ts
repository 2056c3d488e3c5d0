/** Turns solutions at single frequencies into fields in time. */
import { add, type Complex, complex, exp, multiply, scale } from "../../numerics/complex";
import { lagrangeStencil, type Stencil } from "../../numerics/interpolation";
import { TAU } from "../../numerics/scalar";
import type { Source } from "../../scenario/schema";
import { complexAmplitude } from "../../sources/currents";
import { transientEnd, waveformAt } from "../../sources/waveform";

/** A response U(ω) gives the field Re Σ weight · U(ω) · exp(−iωt). */
export type Spectrum = { omega: Complex; weight: Complex }[];

/** A sum over frequencies repeats in time. It is used for this share of its period, and each repeat is this weak. */
const USED_SHARE = 0.6;
const REPEAT_STRENGTH = 1e-6;
/** A pulse's spectrum is 1e-9 of its peak this many bandwidths from the carrier. */
const SPECTRAL_REACH = 1.6;

/** For a pulse it holds until `duration`. The frequencies lie above the real axis, which damps the repeats. */
export function spectrumOf(source: Source, duration: number): Spectrum {
  const { waveform } = source;
  const amplitude = complexAmplitude(source);
  if (waveform.kind === "continuous")
    return [{ omega: complex(TAU * waveform.frequency), weight: amplitude }];

  const period = duration / USED_SHARE;
  const damping = -Math.log(REPEAT_STRENGTH) / period;
  const reach = SPECTRAL_REACH * waveform.bandwidth;
  const top = waveform.frequency + reach;
  const dt = 1 / (2.5 * top);
  const signal = Array.from(
    { length: Math.ceil(transientEnd(waveform) / dt) },
    (_, n) =>
      amplitude.re * waveformAt(waveform, n * dt, false) + amplitude.im * waveformAt(waveform, n * dt, true),
  );
  const frequencies = Array.from({ length: Math.ceil(top * period) }, (_, j) => (j + 0.5) / period);
  return frequencies
    .filter((frequency) => frequency > waveform.frequency - reach)
    .map((frequency) => {
      const omega = complex(TAU * frequency, damping);
      const terms = signal.map((value, n) => scale(exp(multiply(omega, complex(0, n * dt))), value));
      return { omega, weight: scale(terms.reduce(add), (2 * dt) / period) };
    });
}

const STENCIL_WIDTH = 8;
/** Nodes for each radian of the shortest wave. With the stencil above they interpolate it to 4e-6. */
const NODE_DENSITY = 2;
const FEWEST_NODES = 24;

/** A stretch of one coordinate over which a solution is smooth. */
export interface Stretch {
  from: number;
  to: number;
  /** The solution varies no faster than a wave of this wavenumber. */
  wavenumber: number;
}

export const nodesIn = ({ from, to, wavenumber }: Stretch): number =>
  Math.max(FEWEST_NODES, Math.ceil(NODE_DENSITY * wavenumber * (to - from)));

/** Responses tabulated along one coordinate, so that the cost of a field does not grow with its pixels. */
export class Profile {
  private readonly starts: number[] = [0];
  /** For each frequency, the real and imaginary parts of each node's channels. */
  private readonly tables: Float64Array[];

  constructor(
    private readonly spectrum: Spectrum,
    private readonly stretches: Stretch[],
    readonly channels: number,
    responseAt: (omega: Complex) => (stretch: number, position: number) => Complex[],
  ) {
    stretches.forEach((stretch, i) => this.starts.push(this.starts[i] + nodesIn(stretch)));
    this.tables = spectrum.map(({ omega }) => {
      const response = responseAt(omega);
      const table = new Float64Array(2 * this.starts[stretches.length] * channels);
      stretches.forEach((stretch, i) => {
        const count = nodesIn(stretch);
        for (let node = 0; node < count; node++) {
          const position = stretch.from + ((node + 0.5) * (stretch.to - stretch.from)) / count;
          response(i, position).forEach(({ re, im }, channel) =>
            table.set([re, im], 2 * ((this.starts[i] + node) * channels + channel)),
          );
        }
      });
      return table;
    });
  }

  /** Each node's channels at a time. */
  valuesAt(time: number): Float64Array {
    const values = new Float64Array(this.tables[0].length / 2);
    this.spectrum.forEach(({ omega, weight }, j) => {
      const { re, im } = multiply(weight, exp(multiply(omega, complex(0, -time))));
      const table = this.tables[j];
      for (let i = 0; i < values.length; i++) values[i] += re * table[2 * i] - im * table[2 * i + 1];
    });
    return values;
  }

  /** The nodes that give the value at a position; undefined if no stretch holds it. */
  stencilAt(position: number): Stencil | undefined {
    const i = this.stretches.findIndex(({ from, to }) => position >= from && position <= to);
    if (i < 0) return undefined;
    const { from, to } = this.stretches[i];
    const count = nodesIn(this.stretches[i]);
    const { first, weights } = lagrangeStencil(
      ((position - from) / (to - from)) * count - 0.5,
      STENCIL_WIDTH,
      [0, count - 1],
    );
    return { first: this.starts[i] + first, weights };
  }

  /** Σ channel n × cos nφ at a stencil, by Clenshaw's recurrence. */
  sum(values: Float64Array, { first, weights }: Stencil, cosine = 1): number {
    const { channels } = this;
    let next = 0;
    let afterNext = 0;
    for (let n = channels - 1; n >= 0; n--) {
      let value = 0;
      for (let k = 0; k < weights.length; k++) value += weights[k] * values[(first + k) * channels + n];
      const current = value + (n === 0 ? 1 : 2) * cosine * next - afterNext;
      afterNext = next;
      next = current;
    }
    return next;
  }
}
