/**
 * A plane wave is known exactly, as its waveform delayed. The waveform is taken at evenly spaced delays, and
 * interpolated from those wherever and whenever the wave is wanted.
 */
import { dot, scaled, toVector, type Vector } from "../../geometry/vectors";
import { multiply, polar } from "../../numerics/complex";
import { lagrangeSlopes, lagrangeValues } from "../../numerics/lagrange";
import { sum, TAU } from "../../numerics/scalar";
import { scaleTerms, type Terms } from "../../numerics/sparse";
import type { Domain, SourceOf } from "../../scenario/schema";
import { complexAmplitude, headingOf, type WaveMedium } from "../../sources/currents";
import { WAVE_STENCIL } from "./data";
import type { Driven, StageDrives } from "./stage-drives";

/** Delays for each period of the highest frequency in the waveform. */
const DELAYS_PER_PERIOD = 8;
const STENCIL = Array.from({ length: WAVE_STENCIL }, (_, k) => k);
const MARGIN = WAVE_STENCIL / 2 + 1;

export class Delays {
  /** A point's place among the delays is slope · point + offset. */
  readonly slope: Vector;
  readonly offset: number;
  /** Where the state keeps them. */
  readonly start: number;
  /** The time between two delays. */
  private readonly spacing: number;
  /** For each delay, the wave at the end of a step in terms of the signals. */
  private readonly delays: Terms[];

  constructor(
    private readonly drives: StageDrives,
    allocate: (count: number) => number,
    { min, max }: Domain,
    source: SourceOf<"plane">,
    number: number,
    medium: WaveMedium,
  ) {
    const { waveform } = source;
    const { dt } = drives;
    const direction = headingOf(source);
    const index = Math.sqrt(medium.a * medium.b);
    const highest =
      waveform.frequency + (waveform.kind === "pulse" ? waveform.bandwidth : waveform.frequency);
    this.spacing = 1 / (DELAYS_PER_PERIOD * highest);

    const [nearest, farthest] = [Math.min, Math.max].map((pick) =>
      sum(min.map((low, axis) => pick(low * direction[axis], max[axis] * direction[axis]))),
    );
    const perLength = index / this.spacing;
    this.slope = scaled(direction, perLength);
    this.offset = MARGIN - perLength * nearest;

    // A continuous wave has its stated phase at the origin. A pulse starts as it enters.
    const lead = waveform.kind === "continuous" ? TAU * waveform.frequency * index * nearest : 0;
    const signal = drives.waveform(number, multiply(complexAmplitude(source), polar(1, lead)));
    const count = Math.ceil(perLength * (farthest - nearest) + dt / this.spacing) + 2 * MARGIN + 1;
    this.delays = Array.from({ length: count }, (_, delay) =>
      signal(1 - ((delay - MARGIN) * this.spacing) / dt),
    );
    this.start = allocate(count);
    this.delays.forEach((terms, delay) => drives.record(this.start + delay, () => terms));
  }

  /** value · u + slope · ∂u/∂t at a point. */
  driven(point: readonly number[], value: number, slope = 0): Driven {
    return (timeOffset) => {
      const { first, within } = this.stencilAt(point, (1 - timeOffset) * this.drives.dt);
      const slopes = slope === 0 ? undefined : lagrangeSlopes(STENCIL, within);
      return lagrangeValues(STENCIL, within).flatMap((weight, k) =>
        scaleTerms(this.delays[first + k], value * weight - (slope * (slopes?.[k] ?? 0)) / this.spacing),
      );
    };
  }

  /** factor · u at a point, in terms of the state. */
  recorded(point: readonly number[], factor: number): Terms {
    const { first, within } = this.stencilAt(point, 0);
    return lagrangeValues(STENCIL, within).map((weight, k) => [this.start + first + k, weight * factor]);
  }

  private stencilAt(point: readonly number[], earlier: number): { first: number; within: number } {
    const place = dot(this.slope, toVector(point)) + this.offset + earlier / this.spacing;
    const first = Math.min(
      Math.max(Math.floor(place) - WAVE_STENCIL / 2 + 1, 0),
      this.delays.length - WAVE_STENCIL,
    );
    return { first, within: place - first };
  }
}
