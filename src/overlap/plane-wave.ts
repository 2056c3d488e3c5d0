/**
 * A plane wave is known exactly, so the region that surrounds the bodies carries only what they scatter. The state keeps
 * the waveform at evenly spaced delays, and the wave at any place is interpolated from those.
 */
import { boxRing, type Point } from "../geometry/rings";
import type { Lattice } from "../mesh/overlap/lattice";
import { multiply, polar } from "../numerics/complex";
import { lagrangeStencil } from "../numerics/interpolation";
import { lagrangeSlopes } from "../numerics/jacobi";
import { TAU } from "../numerics/scalar";
import type { Terms } from "../numerics/sparse";
import type { SourceOf } from "../scenario/schema";
import type { Raster } from "../solver/contract";
import type { RowStage } from "../solver/rows";
import { complexAmplitude, directionOf, type WaveMedium } from "../sources/currents";
import type { Assembly } from "./assembly";
import { type PaintedWave, WAVE_STENCIL } from "./data";
import { RowList } from "./rows";

/** Delays for each period of the highest frequency in the waveform. */
const DELAYS_PER_PERIOD = 16;
/** Ghosts may lie this many cells outside the domain. */
const OVERHANG = 3;
const STENCIL = Array.from({ length: WAVE_STENCIL }, (_, k) => k);

export class PlaneWave {
  /** Sets the delays to their values at the end of the step. */
  readonly record: RowStage;
  /** u, wx and wy for a unit of u. */
  private readonly parts: number[];
  /** The steps between two delays. */
  private readonly spacing: number;
  /** A point's place among the delays is slope · point + offset. */
  private readonly slope: Point;
  private readonly offset: number;
  private readonly start: number;

  constructor(
    assembly: Assembly,
    { domain, cell }: Lattice,
    source: SourceOf<"plane">,
    number: number,
    medium: WaveMedium,
    /** How much farther than that from the domain the wave is wanted. */
    beyond = 0,
  ) {
    const { waveform } = source;
    const direction = directionOf(source.angle);
    const index = Math.sqrt(medium.a * medium.b);
    this.parts = [1, ...direction.map((part) => part * Math.sqrt(medium.a / medium.b))];
    const highest =
      waveform.frequency + (waveform.kind === "pulse" ? waveform.bandwidth : waveform.frequency);
    this.spacing = 1 / (DELAYS_PER_PERIOD * highest * assembly.dt);

    const reaches = boxRing(domain).map(([x, y]) => x * direction[0] + y * direction[1]);
    const [nearest, farthest] = [Math.min(...reaches), Math.max(...reaches)];
    const perLength = index * DELAYS_PER_PERIOD * highest;
    const margin = Math.ceil(WAVE_STENCIL / 2 + (OVERHANG * cell + beyond) * perLength);
    this.slope = [perLength * direction[0], perLength * direction[1]];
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

  /** A component at a point, `timeOffset` steps from now. With `isRate`, it is Δt times its rate of change. */
  sample(component: number, [x, y]: Point, timeOffset = 0, isRate = false): Terms {
    const place = this.slope[0] * x + this.slope[1] * y + this.offset - timeOffset / this.spacing;
    const { first, weights } = lagrangeStencil(place, WAVE_STENCIL);
    const factor = this.parts[component] * (isRate ? -1 / this.spacing : 1);
    const chosen = isRate ? lagrangeSlopes(STENCIL, place - first) : weights;
    return chosen.map((weight, k) => [this.start + first + k, factor * weight]);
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
}
