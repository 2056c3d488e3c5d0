/** The grids with their planes, and the interpolation from one to another. u and w lie on the same nodes. */
import { distance, type Point } from "../../geometry/rings";
import {
  ACTIVE,
  type Block,
  foldSign,
  forEachNode,
  INTERPOLATED,
  nodeAt,
  UNUSED,
} from "../../mesh/overlap/grids";
import { lagrangeStencil } from "../../numerics/interpolation";
import { TAU, wrap } from "../../numerics/scalar";
import { scaleTerms, type Terms } from "../../numerics/sparse";
import { type Assembly, sheetFor } from "../../overlap/assembly";
import { outerRadius, outwardAt, type PolarGrid, type Round } from "./layout";

/**
 * The first plane of each group. Three hold u, and w along the grid's two axes, now, a step ago and a step on. Then come
 * the change that led to the old level, a Drude current for each component, and three levels of the absorber's four memories.
 */
export const NOW = 0;
export const OLD = 3;
export const NEW = 6;
export const TREND = 9;
export const CURRENT = 12;
export const MEMORY = 15;
export const PLANES = 27;

export interface Cover {
  block: Block;
  rounds: PolarGrid[];
  /** Edge nodes count as interpolated. */
  kinds: Uint8Array;
}

export const NEIGHBOURS: Point[] = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

export function coverWith(block: Block, layout: Round[]): Cover {
  let nodes = block.width * block.height;
  const rounds = layout.map((round): PolarGrid => {
    const start = nodes;
    nodes += round.rings * round.angles;
    return {
      ...round,
      start,
      width: round.rings,
      height: round.angles,
      ends: [
        ["none", "none"],
        ["wrap", "wrap"],
      ],
    };
  });
  const kinds = new Uint8Array(nodes).fill(ACTIVE);
  const holes = rounds
    .filter(({ hole }) => hole > 0)
    .map(({ centre, hole }) =>
      [0, 1].map((axis) =>
        [-hole, hole].map((reach) => (centre[axis] + reach - block.origin[axis]) / block.spacings[axis]),
      ),
    );
  const cut: [number, number][] = [];
  for (const [[left, right], [low, high]] of holes) {
    for (let j = Math.ceil(low - 1e-9); j <= high + 1e-9; j++) {
      for (let i = Math.ceil(left - 1e-9); i <= right + 1e-9; i++) cut.push([i, j]);
    }
  }
  for (const [i, j] of cut) kinds[nodeAt(block, i, j)] = UNUSED;
  for (const [i, j] of cut) {
    if (NEIGHBOURS.some(([di, dj]) => kinds[nodeAt(block, i + di, j + dj)] === ACTIVE))
      kinds[nodeAt(block, i, j)] = INTERPOLATED;
  }
  for (const round of rounds) {
    forEachNode(round, (node, ring) => {
      if (ring === round.rings - 1 || (ring === 0 && round.inner > 0)) kinds[node] = INTERPOLATED;
    });
  }
  return { block, rounds, kinds };
}

/** u, wx and wy at a point, from one level of one grid. The block carries only what is scattered. */
export interface Reading {
  fields: Terms[];
  round?: PolarGrid;
}

/** The trigonometric interpolant's weights, (2.3), at an angle in nodes. */
function fourierWeights(angles: number, angle: number): Terms {
  return Array.from({ length: angles }, (_, j) => {
    const half = (Math.PI * (angle - j)) / angles;
    return [j, Math.abs(Math.sin(half)) < 1e-12 ? 1 : Math.sin(angles * half) / (angles * Math.tan(half))];
  });
}

/** Enough for a picture, and far fewer terms. */
function localWeights(angles: number, angle: number): Terms {
  const { first, weights } = lagrangeStencil(angle, 6);
  return weights.map((weight, k) => [wrap(first + k, angles), weight]);
}

export class Reader {
  constructor(
    private readonly assembly: Assembly,
    private readonly cover: Cover,
  ) {}

  /** A cubic each way, if all sixteen nodes are stepped. */
  inBlock(at: Point, level: number): Reading | undefined {
    const { block, kinds } = this.cover;
    const [x, y] = [0, 1].map((axis) =>
      lagrangeStencil((at[axis] - block.origin[axis]) / block.spacings[axis], 4),
    );
    const square = y.weights.flatMap((across, k) =>
      x.weights.map((along, m) => [x.first + m, y.first + k, along * across]),
    );
    if (square.some(([i, j]) => kinds[nodeAt(block, i, j)] !== ACTIVE)) return undefined;
    const fields = [0, 1, 2].map((component) => {
      const { width, height, ends } = sheetFor(block, component);
      return square.map(([i, j, weight]): Terms[number] => [
        this.assembly.planeStart(level + component) + nodeAt(block, i, j),
        weight * foldSign(i, width, ends[0]) * foldSign(j, height, ends[1]),
      ]);
    });
    return { fields };
  }

  /**
   * Fourier in angle and cubic in radius, from one side of a surface, on the grid that holds the point deepest.
   * A grid that is `asking` needs donors that are stepped, and not its own.
   */
  inRounds(
    at: Point,
    level: number,
    { asking, isRough }: { asking?: object; isRough?: boolean } = {},
  ): Reading | undefined {
    const depthIn = (round: Round): number => {
      const radius = distance(at, round.centre);
      return Math.min(
        outerRadius(round) - radius,
        round.body || round.inner === 0 ? Infinity : radius - round.inner,
      );
    };
    const [round] = this.cover.rounds
      .filter((other) => other !== asking)
      .sort((a, b) => depthIn(b) - depthIn(a));
    if (!round || depthIn(round) < (asking ? round.step : 0)) return undefined;
    const ring = (distance(at, round.centre) - round.inner) / round.step;
    if (ring < -1e-6) return undefined;

    const inset = asking ? 1 : 0;
    const surface = round.body?.surface ?? 0;
    const range: [number, number] =
      ring < surface ? [0, surface] : [surface + inset, round.rings - 1 - inset];
    const { first, weights } = lagrangeStencil(ring, 4, range);
    const angle = (round.angles * Math.atan2(at[1] - round.centre[1], at[0] - round.centre[0])) / TAU;
    const fields: Terms[] = [[], [], []];
    const [toScalar, toRadial, toAngular] = [0, 1, 2].map((component) =>
      this.assembly.planeStart(level + component),
    );
    for (const [j, share] of (isRough ? localWeights : fourierWeights)(round.angles, angle)) {
      const [cos, sin] = outwardAt(round, j);
      weights.forEach((radial, k) => {
        const [node, weight] = [nodeAt(round, first + k, j), share * radial];
        fields[0].push([toScalar + node, weight]);
        fields[1].push([toRadial + node, weight * cos], [toAngular + node, -weight * sin]);
        fields[2].push([toRadial + node, weight * sin], [toAngular + node, weight * cos]);
      });
    }
    return { fields, round };
  }

  /** The block's own node, if a pixel's centre is one that is stepped. */
  nodeOf(at: Point): number | undefined {
    const { block, kinds } = this.cover;
    const [i, j] = at.map((value, axis) => Math.round((value - block.origin[axis]) / block.spacings[axis]));
    return kinds[nodeAt(block, i, j)] === ACTIVE ? nodeAt(block, i, j) : undefined;
  }
}

/** The part of w along a direction. */
export const along = ([, wx, wy]: Terms[], [x, y]: Point): Terms => [
  ...scaleTerms(wx, x),
  ...scaleTerms(wy, y),
];
