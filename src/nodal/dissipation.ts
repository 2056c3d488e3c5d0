/**
 * A corrector that damps the shortest waves: after the step, u and w each gain D (uⁿ⁺¹ − uⁿ⁻¹).
 * It is a sparse row at every node, so it costs several times the step that it follows.
 */
import type { Terms } from "../numerics/sparse";
import { type RowStage, RowStageBuilder } from "../solver/rows";
import type { NodalBuilder } from "./builder";
import { INCREMENT } from "./data";
import type { Operator } from "./operator";
import { reachOf, Stencils } from "./stencils";

/** `open` runs before anything changes w, and `close` and `apply` just before the commit. */
export type DissipationStages = Record<"open" | "close" | "apply", RowStage>;

export function buildDissipation(
  { assembly, network, courants }: NodalBuilder,
  D: Operator,
): DissipationStages {
  const { cells, grid } = assembly;
  const stencils = new Stencils(network.withReach(reachOf([D])), [D], courants);
  // The sum of w before and after the step.
  const span = assembly.allocate(cells);
  const [open, close, apply] = [0, 1, 2].map(() => new RowStageBuilder());
  for (let j = 0, node = 0; j < grid[1].size; j++) {
    for (let i = 0; i < grid[0].size; i++, node++) {
      if (network.isFrozen(i, j)) continue;
      const increment = INCREMENT * cells + node;
      const weights = stencils.at(i, j);
      const terms: Terms = stencils.offsets.map(([dx, dy], k) => [
        span + network.nodeAt(i + dx, j + dy),
        weights[k],
      ]);
      open.add(span + node, [[increment, 1]], 0);
      close.add(span + node, [[increment, 1]]);
      apply.add(increment, terms);
    }
  }
  return { open: open.build(), close: close.build(), apply: apply.build() };
}
