/**
 * A plane wave is known exactly, so the region that surrounds the bodies carries only what they scatter. The state keeps
 * the waveform at evenly spaced delays, and the wave at any place is interpolated from those.
 */
import type { Point } from "../geometry/rings";
import { dot, scaled, toVector, type Vector } from "../geometry/vectors";
import type { Lattice } from "../mesh/overlap/lattice";
import { multiply, polar } from "../numerics/complex";
import { lagrangeStencil } from "../numerics/interpolation";
import { lagrangeSlopes } from "../numerics/lagrange";
import { sum, TAU } from "../numerics/scalar";
import type { Terms } from "../numerics/sparse";
import type { SourceOf } from "../scenario/schema";
import type { RowStage } from "../solver/rows";
import { complexAmplitude, directionOf, headingOf, type WaveMedium } from "../sources/currents";
import type { Assembly } from "./assembly";
import { WAVE_STENCIL } from "./data";
import { RowList } from "./rows";

/** Delays for each period of the highest frequency in the waveform. */
const DELAYS_PER_PERIOD = 16;
/** Ghosts may lie this many cells outside the domain. */
const OVERHANG = 3;
const STENCIL = Array.from({ length: WAVE_STENCIL }, (_, k) => k);

/** The waveform of a plane wave in any dimension. */
export class DelayLine {
  /** Sets the delays to their values at the end of the step. */
  readonly record: RowStage;
  /** The steps between two delays. */
  private readonly spacing: number;
  /** A point's place among the delays is slope · point + offset. */
  readonly slope: Vector;
  readonly offset: number;
  readonly start: number;

  constructor(
    assembly: Assembly,
    { domain, cell }: { domain: Record<"min" | "max", readonly number[]>; cell: number },
    source: SourceOf<"plane">,
    number: number,
    medium: WaveMedium,
    /** How much farther than that from the domain the wave is wanted. */
    beyond = 0,
  ) {
    const { waveform } = source;
    const direction = headingOf(source);
    const index = Math.sqrt(medium.a * medium.b);
    const highest =
      waveform.frequency + (waveform.kind === "pulse" ? waveform.bandwidth : waveform.frequency);
    this.spacing = 1 / (DELAYS_PER_PERIOD * highest * assembly.dt);

    const [nearest, farthest] = [Math.min, Math.max].map((pick) =>
      sum(domain.min.map((low, axis) => pick(low * direction[axis], domain.max[axis] * direction[axis]))),
    );
    const perLength = index * DELAYS_PER_PERIOD * highest;
    const margin = Math.ceil(WAVE_STENCIL / 2 + (OVERHANG * cell + beyond) * perLength);
    this.slope = scaled(direction, perLength);
    this.offset = margin - perLength * nearest;

    // A continuous wave has its stated phase at the origin. A pulse starts as it enters.
    const lead = waveform.kind === "continuous" ? TAU * waveform.frequency * index * nearest : 0;
    const amplitude = multiply(complexAmplitude(source), polar(1, lead));
    const count = Math.ceil(perLength * (farthest - nearest)) + 2 * margin + 1;
    this.start = assembly.allocate(count);
    const rows = new RowList();
    for (let delay = 0; delay < count; delay++)
      rows
        .push(assembly.waveform(number, amplitude, 1 - (delay - margin) * this.spacing))
        .end(this.start + delay);
    this.record = rows.stage();
  }

  /** A multiple of the wave at a point, `timeOffset` steps from now. With `isRate`, it is Δt times its rate of change. */
  termsAt(at: readonly number[], multiple: number, timeOffset = 0, isRate = false): Terms {
    const place = dot(this.slope, toVector(at)) + this.offset - timeOffset / this.spacing;
    const { first, weights } = lagrangeStencil(place, WAVE_STENCIL);
    const factor = multiple * (isRate ? -1 / this.spacing : 1);
    const chosen = isRate ? lagrangeSlopes(STENCIL, place - first) : weights;
    return chosen.map((weight, k) => [this.start + first + k, factor * weight]);
  }
}

export class PlaneWave extends DelayLine {
  /** u, wx and wy for a unit of u. */
  readonly parts: number[];

  constructor(
    assembly: Assembly,
    lattice: Lattice,
    source: SourceOf<"plane">,
    number: number,
    medium: WaveMedium,
    beyond = 0,
  ) {
    super(assembly, lattice, source, number, medium, beyond);
    this.parts = [1, ...directionOf(source.angle).map((part) => part * Math.sqrt(medium.a / medium.b))];
  }

  sample(component: number, at: Point, timeOffset = 0, isRate = false): Terms {
    return this.termsAt(at, this.parts[component], timeOffset, isRate);
  }
}
