/**
 * c²Δ on a mapping of any dimension, from Henshaw, "A high-order accurate parallel solver for Maxwell's equations on
 * overlapping grids". The mapping's coordinates r are the grid's indices.
 */
import { type Grid, stretchAt } from "../mesh/overlap/grids";
import { Calculus, type Field, mapField, product, type Stencil } from "./stencil";

export interface Metric {
  calculus: Calculus;
  /** det ∂x/∂r. */
  J: Field;
  /** R[l][m] = (cΔt)² ∇r_l · ∇r_m, so the operators come out times Δt². */
  R: Field[][];
}

/**
 * Within a tight bend, a collar's fringe nears the point where its normals cross. Only the upwind damping reads a
 * stretch below this one, and the true value would give it weights that make the scheme grow.
 */
const LEAST_STRETCH = 0.18;

/** `stride` is cΔt. A block's metric is constant, so its stencils are plain numbers. */
export function metricOf(grid: Grid, stride: number): Metric {
  const { width, height } = grid;
  const [alongI, alongJ]: [Field, number] =
    grid.kind === "block"
      ? [grid.spacings[0], grid.spacings[1]]
      : [
          Float64Array.from(
            { length: width * height },
            (_, k) =>
              grid.wall.spacing * Math.max(stretchAt(grid, k % width, Math.floor(k / width)), LEAST_STRETCH),
          ),
          grid.depthStep,
        ];
  return {
    calculus: new Calculus([width, height]),
    J: product(alongI, alongJ),
    R: [
      [mapField(alongI, (spacing) => (stride / spacing) ** 2), 0],
      [0, (stride / alongJ) ** 2],
    ],
  };
}

export const inverseOf = (field: Field): Field => mapField(field, (value) => 1 / value);

/** The series in δ² that raise the order of a difference between two nodes, and of a centred one. */
const ALPHA = [1, -1 / 24, 3 / 640, -5 / 7168];
const BETA = [1, -1 / 6, 1 / 30, -1 / 140];
/** The value midway between two nodes, to orders 2 to 8: the weights of the nearest pair, the next, and so on. */
const MIDWAY = [
  [1 / 2],
  [9 / 16, -1 / 16],
  [150 / 256, -25 / 256, 3 / 256],
  [1225, -245, 49, -5].map((n) => n / 2048),
];

export function slopeOf({ centred, second, plus, times }: Calculus, axis: number, order: number): Stencil {
  return times(
    centred(axis),
    plus(...BETA.slice(0, order / 2).map((beta, p) => times(beta, second(axis, p)))),
  );
}

export function midwayOf(calculus: Calculus, axis: number, order: number): Stencil {
  const pairs = MIDWAY[order / 2 - 1];
  return calculus.along(axis, 1 - pairs.length, [...pairs.toReversed(), ...pairs]);
}

/** FD2 and FD4, (5.10): the chain rule, with each derivative replaced by a centred difference. */
export function plainLaplacian({ calculus, J, R }: Metric, order: number): Stencil {
  const { second, plus, times, overAxes, apply } = calculus;
  const slope = (axis: number): Stencil => slopeOf(calculus, axis, order);
  const bend = (axis: number): Stencil =>
    plus(second(axis), times(order === 4 ? -1 / 12 : 0, second(axis, 2)));
  return overAxes((l) =>
    overAxes((m) => {
      const drift = typeof J === "number" ? 0 : product(inverseOf(J), apply(slope(l), product(J, R[l][m])));
      return plus(times(R[l][m], l === m ? bend(l) : times(slope(l), slope(m))), times(drift, slope(m)));
    }),
  );
}

/** SD2 to SD8, (5.11) to (5.16). They are self-adjoint under the weights J, on any grid. */
export function symmetricLaplacian({ calculus, J, R }: Metric, order: number): Stencil {
  const { forward, backward, centred, second, plus, times, overAxes, apply } = calculus;
  const term = (l: number, m: number, p: number, q: number): Stencil => {
    const A = product(J, R[l][m]);
    if (l !== m) return times(BETA[p] * BETA[q], centred(l), second(l, p), A, second(m, q), centred(m));
    const midway = apply(midwayOf(calculus, l, order - 2 * (p + q)), A);
    return times(ALPHA[p] * ALPHA[q], backward(l), second(l, p), midway, second(l, q), forward(l));
  };
  const powers = ALPHA.flatMap((_, p) => ALPHA.map((_, q) => [p, q])).filter(([p, q]) => p + q < order / 2);
  const flux = overAxes((l) =>
    overAxes((m) => (R[l][m] === 0 ? 0 : plus(...powers.map(([p, q]) => term(l, m, p, q))))),
  );
  return times(inverseOf(J), flux);
}

/** The Courant number along an axis, at each node. */
export const courantOf = ({ R }: Metric, axis: number): Field => mapField(R[axis][axis], Math.sqrt);
