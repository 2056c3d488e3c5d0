/**
 * A perfectly matched layer for the centred scheme. The scheme is a polynomial in the second differences X and Y, and
 * each first difference within them is stretched by a recursive convolution. Stretching the correction terms as well
 * matches the layer to the discrete scheme, so that it does not spoil the order.
 */
import type { Block } from "../mesh/overlap/grids";
import { extentsOf } from "../scenario/domain";
import type { Domain } from "../scenario/schema";
import type { WaveMedium } from "../sources/currents";
import { SCALAR, WAVE } from "./scheme";
import { Calculus, type Stencil } from "./stencil";
import { type Span, spansWhere, type SweepTap } from "./sweeps";

/** The cells between the domain and the first that absorbs. Monitors on the domain's edge read them. */
export const CLEAR_CELLS = 3;
/** For each axis, the memories of a face and of a node at two levels, and what the second level acts on. */
export const ABSORBER_PLANES = 10;

const GRADING = 4;
/** The loss at the far end, in nepers for each cell. */
const PEAK_LOSS = 3.2;

/** How many cells into the margin an index lies, for the cells outside it too. */
export function depthIn({ width, height, ends }: Block, margin: number, axis: number, index: number): number {
  const fromEnds = [index, (axis === 0 ? width : height) - 1 - index];
  return Math.max(...fromEnds.map((cells, end) => (ends[axis][end] === "none" ? margin - cells : -Infinity)));
}

export interface Profile {
  /** The memory ψ of a difference d is ψ ← keep · ψ + gain · d, and the stretched difference is d + ψ. */
  keep: Float64Array;
  gain: Float64Array;
}

export interface Layer {
  block: Block;
  /** Its cells, the clear ones included. */
  margin: number;
  /** cΔt/h along each axis. */
  courants: number[];
  /** Δt times the rate below which fields are let be, so that static ones cannot build up in the corners. */
  shift: number;
}

export function layerOf(
  domain: Domain,
  block: Block,
  { a, b }: WaveMedium,
  dt: number,
  margin: number,
): Layer {
  const stride = dt / Math.sqrt(a * b);
  const courants = block.spacings.map((spacing) => stride / spacing);
  return { block, margin, courants, shift: (0.5 * stride) / Math.max(...extentsOf(domain)) };
}

/** For the nodes along an axis, or the places `ahead` of each. */
export function profileOf({ block, margin, courants, shift }: Layer, axis: number, ahead: number): Profile {
  const rates = Float64Array.from({ length: axis === 0 ? block.width : block.height }, (_, index) => {
    const share = (depthIn(block, margin, axis, index + ahead) - CLEAR_CELLS) / (margin - CLEAR_CELLS);
    return share > 0 ? PEAK_LOSS * courants[axis] * share ** GRADING : 0;
  });
  return {
    keep: rates.map((rate) => 1 / (1 + rate + shift)),
    gain: rates.map((rate) => -rate / (1 + rate + shift)),
  };
}

/** An update of the layer. Planes are by number. */
export interface LayerUpdate {
  spans: Span[];
  target: number;
  taps: SweepTap[];
}

/** The stages that leave the stretched scheme's second difference in `WAVE`. Its own planes start at `firstPlane`. */
export function absorberStages(layer: Layer, order: number, firstPlane: number): LayerUpdate[][] {
  const { block, margin, courants } = layer;
  const { forward, backward, second, axes } = new Calculus([block.width, block.height]);
  const depths = axes.map((axis) =>
    Array.from({ length: axis === 0 ? block.width : block.height }, (_, index) =>
      depthIn(block, margin, axis, index),
    ),
  );
  const tapsOf = (plane: number, stencil: Stencil, factor = 1): SweepTap[] =>
    stencil.map(({ offset, weight }) => ({ plane, offset, weight: factor * (weight as number) }));
  const own = (plane: number, weight = 1): SweepTap => ({ plane, offset: [0, 0], weight });
  const memories = (level: number, axis: number): number[] =>
    [0, 1].map((k) => firstPlane + 4 * level + 2 * axis + k);
  const absorbs = (axis: number, i: number, j: number): boolean =>
    depths[axis][axis === 0 ? i : j] >= CLEAR_CELLS;
  const strips = axes.map((axis) => spansWhere(block, (_, i, j) => absorbs(axis, i, j)));

  /** The two stages that bring a level's memories up to date, for the plane that each axis differences. */
  const remember = (level: number, inputs: number[]): LayerUpdate[][] =>
    [0.5, 0].map((ahead, stage) =>
      axes.map((axis) => {
        const [face, node] = memories(level, axis);
        const { keep, gain } = profileOf(layer, axis, ahead);
        const target = stage === 0 ? face : node;
        const difference =
          stage === 0
            ? tapsOf(inputs[axis], forward(axis))
            : [...tapsOf(inputs[axis], second(axis)), ...tapsOf(face, backward(axis))];
        const taps = difference.map((tap) => ({
          ...tap,
          axis,
          weight: gain.map((g) => g * (tap.weight as number)),
        }));
        return { spans: strips[axis], target, taps: [...taps, { ...own(target), axis, weight: keep }] };
      }),
    );

  /** target = rest + Σ factor · (the stretched second difference of each axis's input), down to a depth. */
  const combine = (
    target: number,
    level: number,
    inputs: number[],
    factors: number[],
    rest: SweepTap[],
    depth: number,
  ): LayerUpdate[] =>
    [0, 1, 2, 3].map((bits) => {
      const stretches = axes.map((axis) => (bits >> axis) % 2 === 1);
      const holds = (_: number, i: number, j: number): boolean =>
        Math.max(depths[0][i], depths[1][j]) >= depth &&
        absorbs(0, i, j) === stretches[0] &&
        absorbs(1, i, j) === stretches[1];
      const taps = axes.flatMap((axis) => {
        const [face, node] = memories(level, axis);
        const memory = stretches[axis]
          ? [...tapsOf(face, backward(axis), factors[axis]), own(node, factors[axis])]
          : [];
        return [...tapsOf(inputs[axis], second(axis), factors[axis]), ...memory];
      });
      return { spans: spansWhere(block, holds), target, taps: [...taps, ...rest] };
    });

  const scalar = [SCALAR, SCALAR];
  const squares = courants.map((courant) => courant ** 2);
  if (order === 2) return [...remember(0, scalar), combine(WAVE, 0, scalar, squares, [], 1)];
  // The scheme is λx² X (1 − X/12 + (λx² X + λy² Y)/12) u, and the same in y.
  const inner = axes.map((axis) => firstPlane + 8 + axis);
  const corrections = axes.flatMap((axis) => {
    const factors = squares.map((square, other) => (square - Number(other === axis)) / 12);
    return combine(inner[axis], 0, scalar, factors, [own(SCALAR)], 0);
  });
  return [
    ...remember(0, scalar),
    corrections,
    ...remember(1, inner),
    combine(WAVE, 1, inner, squares, [], 1),
  ];
}
