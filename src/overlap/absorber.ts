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
export const ABSORBER_PLANES_PER_AXIS = 5;
export const ABSORBER_PLANES = 2 * ABSORBER_PLANES_PER_AXIS;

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

/** How a block of any dimension absorbs. */
export interface Grading {
  shape: readonly number[];
  /** As `depthIn`. */
  depthAt(axis: number, index: number): number;
  /** Its cells, the clear ones included. */
  margin: number;
  /** cΔt/h along each axis. */
  courants: number[];
  /** Δt times the rate below which fields are let be, so that static ones cannot build up in the corners. */
  shift: number;
}

export interface Layer extends Grading {
  block: Block;
}

export function ratesOf(
  domain: Domain,
  spacings: readonly number[],
  { a, b }: WaveMedium,
  dt: number,
): Pick<Grading, "courants" | "shift"> {
  const stride = dt / Math.sqrt(a * b);
  const courants = spacings.map((spacing) => stride / spacing);
  return { courants, shift: (0.5 * stride) / Math.max(...extentsOf(domain)) };
}

export function layerOf(domain: Domain, block: Block, medium: WaveMedium, dt: number, margin: number): Layer {
  return {
    block,
    margin,
    shape: [block.width, block.height],
    depthAt: (axis, index) => depthIn(block, margin, axis, index),
    ...ratesOf(domain, block.spacings, medium, dt),
  };
}

/** For the nodes along an axis, or the places `ahead` of each. */
export function profileOf(grading: Grading, axis: number, ahead: number): Profile {
  const { shape, margin, courants, shift } = grading;
  const rates = Float64Array.from({ length: shape[axis] }, (_, index) => {
    const share = (grading.depthAt(axis, index + ahead) - CLEAR_CELLS) / (margin - CLEAR_CELLS);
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

/** An update of the layer needs the nodes for which a test holds. In 2D, k is 0. */
export type SpansWhere = (holds: (i: number, j: number, k: number) => boolean) => Span[];

export const absorberStages = (layer: Layer, order: number, firstPlane: number): LayerUpdate[][] =>
  stretchedStages(layer, order, firstPlane, (holds) => spansWhere(layer.block, (_, i, j) => holds(i, j, 0)));

/** The stages that leave the stretched scheme's second difference in `WAVE`. Its own planes start at `firstPlane`. */
export function stretchedStages(
  grading: Grading,
  order: number,
  firstPlane: number,
  spansOf: SpansWhere,
): LayerUpdate[][] {
  const { shape, courants } = grading;
  const { forward, backward, second, axes } = new Calculus(shape);
  const [alongI, alongJ, alongK = [-Infinity]] = shape.map((length, axis) =>
    Array.from({ length }, (_, index) => grading.depthAt(axis, index)),
  );
  const tapsOf = (plane: number, stencil: Stencil, factor = 1): SweepTap[] =>
    stencil.map(({ offset, weight }) => ({ plane, offset, weight: factor * (weight as number) }));
  const own = (plane: number, weight = 1): SweepTap => ({ plane, offset: axes.map(() => 0), weight });
  const memories = (level: number, axis: number): number[] =>
    [0, 1].map((k) => firstPlane + 2 * (axes.length * level + axis) + k);
  /** A bit for each axis along which a node absorbs. */
  const absorbing = (i: number, j: number, k: number): number =>
    Number(alongI[i] >= CLEAR_CELLS) +
    2 * Number(alongJ[j] >= CLEAR_CELLS) +
    4 * Number(alongK[k] >= CLEAR_CELLS);
  const hasBit = (bits: number, axis: number): boolean => (bits >> axis) % 2 === 1;
  const strips = axes.map((axis) => spansOf((i, j, k) => hasBit(absorbing(i, j, k), axis)));

  /** The two stages that bring a level's memories up to date, for the plane that each axis differences. */
  const remember = (level: number, inputs: number[]): LayerUpdate[][] =>
    [0.5, 0].map((ahead, stage) =>
      axes.map((axis) => {
        const [face, node] = memories(level, axis);
        const { keep, gain } = profileOf(grading, axis, ahead);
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
    Array.from({ length: 2 ** axes.length }, (_, bits) => {
      const holds = (i: number, j: number, k: number): boolean =>
        absorbing(i, j, k) === bits && Math.max(alongI[i], alongJ[j], alongK[k]) >= depth;
      const taps = axes.flatMap((axis) => {
        const [face, node] = memories(level, axis);
        const memory = hasBit(bits, axis)
          ? [...tapsOf(face, backward(axis), factors[axis]), own(node, factors[axis])]
          : [];
        return [...tapsOf(inputs[axis], second(axis), factors[axis]), ...memory];
      });
      return { spans: spansOf(holds), target, taps: [...taps, ...rest] };
    });

  const scalar = axes.map(() => SCALAR);
  const squares = courants.map((courant) => courant ** 2);
  if (order === 2) return [...remember(0, scalar), combine(WAVE, 0, scalar, squares, [], 1)];
  // The scheme is λx² X (1 − X/12 + (λx² X + λy² Y)/12) u, and the same along the other axes.
  const inner = axes.map((axis) => firstPlane + 4 * axes.length + axis);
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
