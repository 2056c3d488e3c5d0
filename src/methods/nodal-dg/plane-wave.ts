/** A plane wave in 2D. */
import type { Point } from "../../geometry/rings";
import type { Terms } from "../../numerics/sparse";
import type { SourceOf } from "../../scenario/schema";
import { directionOf, type WaveMedium } from "../../sources/currents";
import { Delays } from "./delays";
import type { Drives } from "./drives";

export class PlaneWave extends Delays {
  readonly direction: Point;
  /** u, wx and wy for a unit of u. */
  readonly parts: number[];

  constructor(
    drives: Drives,
    source: SourceOf<"plane">,
    number: number,
    readonly medium: WaveMedium,
  ) {
    const { builder } = drives;
    super(drives, (count) => builder.allocate(count), builder.domain.scenario.domain, source, number, medium);
    this.direction = directionOf(source.angle);
    this.parts = [1, ...this.direction.map((part) => part * Math.sqrt(medium.a / medium.b))];
  }

  /** A component at a point, in terms of the state. */
  sample(component: number, point: Point): Terms {
    return this.recorded(point, this.parts[component]);
  }
}
