/**
 * The upwind schemes of Angel, Banks and Henshaw on a mapped grid, for u and V = Δt · u_t. The paper gives rules and
 * sample terms, (24) to (31), and this completes them so that they reduce to Banks and Henshaw's on a Cartesian grid.
 */
import { sum } from "../../numerics/scalar";
import { centredOperators, stepBack } from "../../overlap/centred";
import { courantOf, inverseOf, type Metric, midwayOf, slopeOf } from "../../overlap/laplacians";
import {
  addTo,
  EVERYWHERE,
  FIRST_OWN_PLANE,
  type Forcing,
  INCREMENT,
  INTERIOR,
  type OverlapScheme,
  POTENTIAL,
  SCALAR,
  type Stage,
  STEPPED,
  type Term,
  update,
  WAVE,
} from "../../overlap/scheme";
import { type Factor, product, type Stencil } from "../../overlap/stencil";

const RATE = FIRST_OWN_PLANE;

/** A term of the Taylor series in time, as operators on u and on V. */
type Pair = [onU: Factor, onV: Factor];

/** Δt² c²Δ in conservative form. */
function laplacianOf({ calculus, J, R }: Metric, order: number): Stencil {
  const { forward, backward, centred, mean, second, plus, times, overAxes, apply } = calculus;
  const term = (l: number, m: number): Factor => {
    const a = product(J, R[l][m]);
    if (R[l][m] === 0) return 0;
    if (order === 2)
      return times(backward(l), apply(mean(l), a), l === m ? forward(l) : times(mean(l), centred(m)));
    if (l !== m) return times(slopeOf(calculus, l, 4), a, slopeOf(calculus, m, 4));
    const third = times(forward(l), second(l));
    const flux = times(apply(midwayOf(calculus, l, 4), a), plus(forward(l), times(-1 / 24, third)));
    const bendOfFlux = plus(
      times(apply(mean(l), a), third),
      times(2, apply(forward(l), a), mean(l), second(l)),
      times(apply(times(mean(l), second(l)), a), forward(l)),
    );
    return times(backward(l), plus(flux, times(-1 / 24, bendOfFlux)));
  };
  return times(
    inverseOf(J),
    overAxes((l) => overAxes((m) => term(l, m))),
  );
}

/** The changes in u, less V, and in V. */
export function upwindChanges(metric: Metric, order: number): [inU: Pair, inV: Pair] {
  const { calculus, J } = metric;
  const { forward, backward, mean, second, plus, times, overAxes, apply } = calculus;
  /** The divergence of the upwind flux ½ J √R Δ₊f, where f may depend on the direction. */
  const B = (f: (l: number) => Factor): Stencil =>
    times(
      inverseOf(J),
      overAxes((l) =>
        times(1 / 2, backward(l), apply(mean(l), product(J, courantOf(metric, l))), forward(l), f(l)),
      ),
    );
  const series = (terms: Pair[], weights: number[]): Pair => {
    const sum = (part: number): Stencil => plus(...terms.map((term, k) => times(weights[k], term[part])));
    return [sum(0), sum(1)];
  };

  const L2 = laplacianOf(metric, 2);
  if (order === 2) {
    const g: Pair = [
      plus(
        L2,
        B(() => times(1 / 2, L2)),
      ),
      plus(
        times(1 / 2, L2),
        B((l) => times(-1 / 4, second(l))),
      ),
    ];
    return [series([g], [1 / 2]), g];
  }
  const L4 = laplacianOf(metric, 4);
  const L22 = times(L2, L2);
  const gap = plus(L4, times(-1, L2));
  const jump = (share: number): Stencil => B((l) => plus(gap, times(-share, second(l), L2)));
  const terms: Pair[] = [
    [L4, B((l) => times(5 / 144, second(l, 2)))],
    [jump(1 / 6), L4],
    [times(1 / 2, L22), times(1 / 2, jump(1 / 4))],
    [
      times(
        1 / 6,
        B(() => L22),
      ),
      times(1 / 6, L22),
    ],
  ];
  return [series(terms, [1 / 2, 1 / 6, 1 / 12, 1 / 18]), series(terms, [1, 1 / 2, 1 / 3, 1 / 4])];
}

/** (32): the exponent σ, and the limit Λ in 2D and in 3D. The printed 0.605 is a little too much for cubic cells. */
const LIMITS = { 2: [1.35, 0.605, 0.595], 4: [2.175, 1.075, 0.806] };

/** (32) is for a grid without ends. Tight bends in an interface were found to need a step this much shorter. */
const SHARE_WITH_WALLS = 0.85;

function upwindStep(rates: readonly number[], order: 2 | 4): number {
  const [sigma, ...limits] = LIMITS[order];
  return limits[rates.length - 2] / sum(rates.map((rate) => rate ** sigma)) ** (1 / sigma);
}

export function upwindScheme(order: 2 | 4, hasLayers: boolean): OverlapScheme {
  /** The upwind stencils reach into the layers, where V follows from the last step's change. */
  const rimStage = (metric: Metric): Stage => {
    const { plus, times } = metric.calculus;
    const { L2, L, L22 } = centredOperators(metric, order);
    const onScalar = plus(times(1 / 2, L), times(-1 / 24, L22));
    return [update(["rim"], RATE, [SCALAR, onScalar], [INCREMENT, plus(1, times(-1 / 6, L2))])];
  };
  const termsOf = ([onU, onV]: Pair): Term[] => [
    [SCALAR, onU],
    [RATE, onV],
  ];

  return {
    order,
    planes: RATE + 1,
    filled: [{ plane: SCALAR }, { plane: RATE, isRate: true }],
    potential: {
      planes: [
        [POTENTIAL, 1],
        [SCALAR, 1 / 2],
        [RATE, -1 / 12],
      ],
      timeOffset: 0,
    },
    // The absorbing layers run the centred scheme, whose limit holds as well.
    stableStep: (rates, hasOverlap) =>
      Math.min(
        (hasOverlap ? SHARE_WITH_WALLS : 1) * upwindStep(rates, order),
        hasLayers ? 1 / Math.hypot(...rates) : Infinity,
      ),
    step({ metric }) {
      const [inU, inV] = upwindChanges(metric, order);
      return [
        [
          addTo(EVERYWHERE, POTENTIAL, [SCALAR, 1]),
          update(INTERIOR, INCREMENT, ...termsOf(inU), [RATE, 1]),
          update(INTERIOR, WAVE, ...termsOf(inV)),
          addTo(["layer"], INCREMENT, [WAVE, 1]),
        ],
        "force",
        [addTo(STEPPED, SCALAR, [INCREMENT, 1]), addTo(INTERIOR, RATE, [WAVE, 1])],
        rimStage(metric),
        "fill",
      ];
    },
    forcing({ metric }) {
      const { plus, times } = metric.calculus;
      const L2 = order === 4 ? laplacianOf(metric, 2) : [];
      const series = (plane: number, operators: Factor[]): Forcing[] =>
        operators.map((operator, derivative) => ({ zones: INTERIOR, plane, derivative, operator }));
      const leap = [plus(1, times(1 / 12, L2)), 0, 1 / 12];
      return [
        ...series(INCREMENT, [plus(1 / 2, times(1 / 24, L2)), 1 / 6, 1 / 24]),
        ...series(WAVE, [plus(1, times(1 / 6, L2)), plus(1 / 2, times(1 / 24, L2)), 1 / 6, 1 / 24]),
        ...series(INCREMENT, leap).map((forcing): Forcing => ({ ...forcing, zones: ["layer"] })),
      ];
    },
    start({ metric }) {
      const [onScalar, onRate] = stepBack(metric, centredOperators(metric, order));
      return [
        [update(EVERYWHERE, RATE, [INCREMENT, 1])],
        "fill",
        [update(STEPPED, INCREMENT, [SCALAR, onScalar], [RATE, onRate])],
      ];
    },
  };
}
