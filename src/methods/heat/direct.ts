/** The same scheme without its jumps: the plain differences (10), with fictitious values in place of nodes beyond a wall. */
import { scaleTerms, type Terms } from "../../numerics/sparse";
import type { Conductor } from "./body";
import { stridesOf } from "./box";
import { type Fictitious, lastInside } from "./fictitious";
import { type ClosedCrossing, nodeOnLine, type Place, SECOND_DIFFERENCE } from "./jumps";

export class DirectLaplacian {
  /** For each irregular node, the fictitious values in its differences. */
  readonly irregular = new Map<number, { value: Fictitious<Place>; weight: number }[]>();

  constructor(
    private readonly body: Conductor,
    crossings: readonly ClosedCrossing[],
  ) {
    for (const crossing of crossings) {
      const { run, outward, values } = crossing;
      for (let depth = 0; depth < Math.min(2, run.high - run.low + 1); depth++) {
        const node = nodeOnLine(body, crossing, lastInside(crossing) - outward * depth);
        const reached = values
          .slice(0, 2 - depth)
          .map((value, k) => ({ value, weight: SECOND_DIFFERENCE[depth + k + 1] }));
        this.irregular.set(node, [...(this.irregular.get(node) ?? []), ...reached]);
      }
    }
  }

  /** The part of h²Δu at a node that lies on nodes inside. */
  plainTerms(node: number): Terms {
    const terms: Terms = [[node, this.body.box.cells.length * SECOND_DIFFERENCE[0]]];
    stridesOf(this.body.box).forEach((stride, axis) => {
      const isLinked = this.body.isLinked[axis];
      for (let gap = 1; gap <= 2 && isLinked[node + (gap - 1) * stride]; gap++)
        terms.push([node + gap * stride, SECOND_DIFFERENCE[gap]]);
      for (let gap = 1; gap <= 2 && isLinked[node - gap * stride]; gap++)
        terms.push([node - gap * stride, SECOND_DIFFERENCE[gap]]);
    });
    return terms;
  }

  /** h²Δu at a node, if the walls' temperatures and fluxes are all 0. */
  row(node: number): Terms {
    const beyond = this.irregular.get(node) ?? [];
    return [
      ...this.plainTerms(node),
      ...beyond.flatMap(({ value, weight }) => scaleTerms(value.terms, weight)),
    ];
  }
}
