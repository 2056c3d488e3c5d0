/** Sweeps on 3D grids. Every grid is padded, so no tap is folded, and one set of weights serves all the components. */
import { dot, toVector, type Vector } from "../../geometry/vectors";
import type { Tap } from "../stencil";
import { type Span, spansWhere, type Sweep } from "../sweeps";

export interface SolidTap extends Tap {
  /** From one node's weight to the next along each axis, which is 0 where they are the same. */
  strides: Vector;
}

/** Where the grid's first node lies in the plane that is set, and in the plane that each tap reads. */
export interface Placement {
  target: number;
  sources: number[];
}

/** A span's row counts through the second axis and then the third. */
export const solidSpans = (
  [width, height, depth]: Vector,
  holds: (node: number, i: number, j: number, k: number) => boolean,
): Span[] =>
  spansWhere({ start: 0, width, height: height * depth, ends: [] }, (node, i, row) =>
    holds(node, i, row % height, Math.floor(row / height)),
  );

export class SolidSweepBuilder {
  private readonly runs: number[] = [];
  private readonly shifts: number[] = [];
  private readonly weights: number[] = [];

  add(
    [width, height]: Vector,
    spans: readonly Span[],
    taps: readonly SolidTap[],
    placements: Placement[],
  ): void {
    const [variesI, variesJ, variesK] = [0, 1, 2].map((axis) =>
      taps.some(({ weight, strides }) => typeof weight !== "number" && strides[axis] !== 0),
    );
    const known = new Map<number, number>();
    const firstWeights = spans.map(([row, from, to]) => {
      const [j, k] = [variesJ ? row % height : 0, variesK ? Math.floor(row / height) : 0];
      const key = (j + height * k) * (width + 1) ** 2 + (variesI ? from * (width + 1) + to : 0);
      const first = known.get(key) ?? this.listWeights(taps, [from, j, k], variesI ? to - from : 1);
      known.set(key, first);
      return first;
    });
    for (const { target, sources } of placements) {
      const firstShift = this.shifts.length;
      taps.forEach(({ offset }, tap) =>
        this.shifts.push(sources[tap] - target + dot(toVector(offset), [1, width, width * height])),
      );
      spans.forEach(([row, from, to], span) => {
        const varies = Number(variesI && to - from > 1);
        this.runs.push(
          target + row * width + from,
          to - from,
          firstShift,
          taps.length,
          firstWeights[span],
          varies,
        );
      });
    }
  }

  build(): Sweep {
    return {
      runs: Int32Array.from(this.runs),
      shifts: Int32Array.from(this.shifts),
      weights: Float64Array.from(this.weights),
    };
  }

  private listWeights(taps: readonly SolidTap[], indices: Vector, count: number): number {
    const first = this.weights.length;
    for (const { weight, strides } of taps) {
      const place = dot(indices, strides);
      for (let along = 0; along < count; along++)
        this.weights.push(typeof weight === "number" ? weight : weight[place + along * strides[0]]);
    }
    return first;
  }
}
