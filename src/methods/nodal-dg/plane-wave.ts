/**
 * A plane wave is known exactly, as its waveform delayed. The waveform is taken at evenly spaced delays, and
 * interpolated from those wherever and whenever the wave is wanted.
 */
import { boxRing, type Point } from "../../geometry/rings";
import { boxOf } from "../../mesh/scene";
import { multiply, polar } from "../../numerics/complex";
import { lagrangeSlopes, lagrangeValues } from "../../numerics/jacobi";
import { TAU } from "../../numerics/scalar";
import { scaleTerms, type Terms } from "../../numerics/sparse";
import type { SourceOf } from "../../scenario/schema";
import type { Raster } from "../../solver/contract";
import { complexAmplitude, directionOf, type WaveMedium } from "../../sources/currents";
import { type PaintedWave, WAVE_STENCIL } from "./data";
import type { Driven, Drives } from "./drives";

/** Delays for each period of the highest frequency in the waveform. */
const DELAYS_PER_PERIOD = 8;
const STENCIL = Array.from({ length: WAVE_STENCIL }, (_, k) => k);
const MARGIN = WAVE_STENCIL / 2 + 1;

export class PlaneWave {
  readonly direction: Point;
  /** u, wx and wy for a unit of u. */
  readonly parts: number[];
  /** The time between two delays. */
  private readonly spacing: number;
  /** A point's place among the delays is slope · point + offset. */
  private readonly slope: Point;
  private readonly offset: number;
  /** For each delay, the wave at the end of a step in terms of the signals. The state keeps them from `start` on. */
  private readonly delays: Terms[];
  private readonly start: number;

  constructor(
    private readonly drives: Drives,
    source: SourceOf<"plane">,
    number: number,
    readonly medium: WaveMedium,
  ) {
    const { waveform } = source;
    const { builder, dt } = drives;
    const direction = (this.direction = directionOf(source.angle));
    const index = Math.sqrt(medium.a * medium.b);
    this.parts = [1, ...direction.map((part) => part * Math.sqrt(medium.a / medium.b))];
    const highest =
      waveform.frequency + (waveform.kind === "pulse" ? waveform.bandwidth : waveform.frequency);
    this.spacing = 1 / (DELAYS_PER_PERIOD * highest);

    const reaches = boxRing(boxOf(builder.domain.scenario)).map(
      ([x, y]) => x * direction[0] + y * direction[1],
    );
    const [nearest, farthest] = [Math.min(...reaches), Math.max(...reaches)];
    const perLength = index / this.spacing;
    this.slope = [perLength * direction[0], perLength * direction[1]];
    this.offset = MARGIN - perLength * nearest;

    // A continuous wave has its stated phase at the origin. A pulse starts as it enters.
    const lead = waveform.kind === "continuous" ? TAU * waveform.frequency * index * nearest : 0;
    const signal = drives.waveform(number, multiply(complexAmplitude(source), polar(1, lead)));
    const count = Math.ceil(perLength * (farthest - nearest) + dt / this.spacing) + 2 * MARGIN + 1;
    this.delays = Array.from({ length: count }, (_, delay) =>
      signal(1 - ((delay - MARGIN) * this.spacing) / dt),
    );
    this.start = builder.allocate(count);
    this.delays.forEach((terms, delay) => drives.record(this.start + delay, () => terms));
  }

  /** value · u + slope · ∂u/∂t at a point. */
  driven(point: Point, value: number, slope = 0): Driven {
    return (timeOffset) => {
      const { first, within } = this.stencilAt(point, (1 - timeOffset) * this.drives.dt);
      const slopes = slope === 0 ? undefined : lagrangeSlopes(STENCIL, within);
      return lagrangeValues(STENCIL, within).flatMap((weight, k) =>
        scaleTerms(this.delays[first + k], value * weight - (slope * (slopes?.[k] ?? 0)) / this.spacing),
      );
    };
  }

  /** A component at a point, in terms of the state. */
  sample(component: number, point: Point): Terms {
    const { first, within } = this.stencilAt(point, 0);
    return lagrangeValues(STENCIL, within).map((weight, k) => [
      this.start + first + k,
      weight * this.parts[component],
    ]);
  }

  paintedOn({ min, max, width, height }: Raster): PaintedWave {
    const [dx, dy] = [(max[0] - min[0]) / width, (max[1] - min[1]) / height];
    return {
      start: this.start,
      slope: [this.slope[0] * dx, this.slope[1] * dy],
      offset: this.slope[0] * (min[0] + dx / 2) + this.slope[1] * (min[1] + dy / 2) + this.offset,
      admittance: [this.parts[1], this.parts[2]],
    };
  }

  private stencilAt([x, y]: Point, earlier: number): { first: number; within: number } {
    const place = this.slope[0] * x + this.slope[1] * y + this.offset + earlier / this.spacing;
    const first = Math.min(
      Math.max(Math.floor(place) - WAVE_STENCIL / 2 + 1, 0),
      this.delays.length - WAVE_STENCIL,
    );
    return { first, within: place - first };
  }
}
