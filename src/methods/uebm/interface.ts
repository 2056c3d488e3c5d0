/**
 * One interface on one grid line, after Deng and Cai. A state is (u, w), with w the flux along the line. In a medium
 * of admittance Y, the wave that moves in the direction σ = ±1 is Y u + σ w.
 */
import type { Point } from "../../geometry/rings";
import { derivativeWeights } from "../../numerics/lagrange";
import { type Terms, weighTerms } from "../../numerics/sparse";
import { eliminate, unknown } from "../../stencil/fictitious";
import { type Crossing, shifted, type Sites } from "../../stencil/sites";

export type State = [u: Terms, w: Terms];

/** (3.2): above · U⁺ − below · U⁻ = data, with 2 × 2 matrices given row by row. */
export interface JumpCondition {
  below: number[][];
  above: number[][];
  data: State;
}

const IDENTITY = [
  [1, 0],
  [0, 1],
];
export const CONTINUITY: JumpCondition = { below: IDENTITY, above: IDENTITY, data: [[], []] };

export function admittanceAt(sites: Sites, node: Point): number {
  const { a, b } = sites.material(sites.regionAt(node));
  return Math.sqrt(a / b);
}

/** The state whose wave in the direction `sense` is that of `donor`, and whose other wave is that of `own`. */
export function replaceWave(own: State, donor: State, admittance: number, sense: number): State {
  const change = weighTerms([admittance, sense, -admittance, -sense], [...donor, ...own]);
  return [weighTerms([1, 0.5 / admittance], [own[0], change]), weighTerms([1, sense / 2], [own[1], change])];
}

function interpolate(positions: number[], states: State[], position: number): State {
  const weights = derivativeWeights(positions, position, 0);
  const part = (k: number): Terms =>
    weighTerms(
      weights,
      states.map((state) => state[k]),
    );
  return [part(0), part(1)];
}

/** Side 0 lies below the crossing, and side 1 above. */
export class Interface {
  /** The four nodes of each side, nearest first. */
  readonly nodes: Point[][];
  /** U⁻ and U⁺. */
  readonly limits: State[];
  private readonly axis: number;

  /** `last` is the last node below the crossing. */
  constructor(
    private readonly sites: Sites,
    readonly crossing: Crossing,
    last: Point,
    private readonly stateAt: (node: Point) => State,
    jump: JumpCondition,
  ) {
    const axis = (this.axis = crossing.axis);
    this.nodes = [0, 1].map((side) => [0, 1, 2, 3].map((k) => shifted(last, axis, side ? 1 + k : -k)));
    const [below, above]: State[] = [0, 2].map((first) => [unknown(first), unknown(first + 1)]);
    const isMetal = [crossing.below, crossing.above].map((region) => sites.isMetal(region));

    // (2.12) and (3.4): each side keeps the wave that its own cubic brings to the interface.
    const arrivals = [below, above].flatMap((limit, side) => {
      if (isMetal[side]) return limit;
      const nodes = this.nodes[side];
      const raw = interpolate(
        nodes.map((node) => node[axis]),
        nodes.map(stateAt),
        crossing.position,
      );
      const [admittance, sense] = [admittanceAt(sites, nodes[0]), 1 - 2 * side];
      return [weighTerms([admittance, sense, -admittance, -sense], [...limit, ...raw])];
    });
    const conditions = isMetal.includes(true)
      ? [(isMetal[0] ? above : below)[sites.patch.metalPins ? 0 : 1]]
      : [0, 1].map((row) =>
          weighTerms(
            [...jump.above[row], ...jump.below[row].map((x) => -x), -1],
            [...above, ...below, jump.data[row]],
          ),
        );
    const solved = eliminate([...arrivals, ...conditions]);
    this.limits = [0, 2].map((first) => [solved[first], solved[first + 1]]);
  }

  /** (2.6)–(2.11): a side's polynomial, which passes through its limit and skips its nearest node. */
  continued(side: number, degree: number, position: number): State {
    const nodes = this.nodes[side].slice(1, 1 + degree);
    const positions = [this.crossing.position, ...nodes.map((node) => node[this.axis])];
    return interpolate(positions, [this.limits[side], ...nodes.map(this.stateAt)], position);
  }

  /** (2.19): a side's nearest node, with the wave that leaves the interface taken from the cubic. */
  corrected(side: number): State {
    const [node] = this.nodes[side];
    const donor = this.continued(side, 3, node[this.axis]);
    return replaceWave(this.stateAt(node), donor, admittanceAt(this.sites, node), 2 * side - 1);
  }
}
