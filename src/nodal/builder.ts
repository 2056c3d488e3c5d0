/** What set-up knows of a node grid, and the rows that it collects. */
import type { Point } from "../geometry/rings";
import { scaleTerms, type Terms } from "../numerics/sparse";
import { RowStageBuilder } from "../solver/rows";
import type { Assembly } from "../staggered/assembly";
import { INCREMENT } from "./data";
import type { NodeNetwork } from "./network";
import { blocksOf, type Step } from "./scheme";
import { Stencils } from "./stencils";

/** The terms that give u and w at some node. */
export type NodeValues = [u: Terms, w: Terms];

export class NodalBuilder {
  readonly stencils: Stencils;
  readonly changeStart: number | undefined;
  readonly irregular = new RowStageBuilder();
  readonly coupling = new RowStageBuilder();
  readonly finish = new RowStageBuilder();

  constructor(
    readonly assembly: Assembly,
    readonly network: NodeNetwork,
    readonly step: Step,
    readonly courants: readonly number[],
  ) {
    this.stencils = new Stencils(network, blocksOf(step), courants);
    this.changeStart = step.kind === "one-step" ? assembly.allocate(2 * assembly.cells) : undefined;
  }

  /** Gathers the scheme's response at a node to the given values at its neighbours. */
  addResponse(
    stage: RowStageBuilder,
    [i, j]: Point,
    valuesAt: (neighbour: Point) => NodeValues | undefined,
  ): void {
    const weights = this.stencils.at(i, j);
    const blocks: Terms[] = [[], [], [], []];
    this.stencils.offsets.forEach(([dx, dy], k) => {
      const values = valuesAt([i + dx, j + dy]);
      for (let block = 0; values && block < 4; block++) {
        const weight = weights[4 * k + block];
        if (weight !== 0) blocks[block].push(...scaleTerms(values[block % 2], weight));
      }
    });
    this.addChanges(
      stage,
      this.network.nodeAt(i, j),
      [...blocks[0], ...blocks[1]],
      [...blocks[2], ...blocks[3]],
    );
  }

  /** Gathers Δt² times an acceleration at a node. */
  addForce(node: number, force: Terms): void {
    this.addChanges(this.coupling, node, scaleTerms(force, 0.5), force);
  }

  private addChanges(stage: RowStageBuilder, node: number, inScalar: Terms, inIncrement: Terms): void {
    const { changeStart, assembly } = this;
    if (changeStart === undefined) return stage.add(INCREMENT * assembly.cells + node, inIncrement);
    // Nothing else clears an irregular node's changes between steps.
    const keep = stage === this.irregular ? 0 : 1;
    stage.add(changeStart + node, inScalar, keep);
    stage.add(changeStart + assembly.cells + node, inIncrement, keep);
  }

  addIrregularNodes(): void {
    const { network, assembly } = this;
    const valuesAt = ([i, j]: Point): NodeValues => {
      const node = network.nodeAt(i, j);
      return [[[node, 1]], [[INCREMENT * assembly.cells + node, 1]]];
    };
    for (let j = 0; j < assembly.grid[1].size; j++) {
      for (let i = 0; i < assembly.grid[0].size; i++) {
        if (!network.isRegular(i, j) && !network.isFrozen(i, j))
          this.addResponse(this.irregular, [i, j], valuesAt);
      }
    }
  }
}
