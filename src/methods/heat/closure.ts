/**
 * Gives every crossing its fictitious values. Rays can make the Laplacian grow a mode in a tight spot, which no time
 * step would cure. So the nodes near the wall are tried first, and such spots take mirror values instead.
 */
import { distance, type Point } from "../../geometry/rings";
import { maxAbs } from "../../numerics/scalar";
import { packRows, type SparseMatrix, type Terms } from "../../numerics/sparse";
import { multiplySparse } from "../../numerics/sparse-product";
import type { Body } from "./body";
import { nodeAt } from "./box";
import { DirectLaplacian } from "./direct";
import { type Crossing, crossingsOf, FictitiousValues } from "./fictitious";
import type { ClosedCrossing } from "./jumps";

/** In cells, and in times of h²/β. */
const SPOT_RADIUS = 2.5;
const TRIAL_TIME = 60;
const MOST_TRIALS = 12;
/** The trial takes the nodes within this many differences of an irregular one, and holds the rest at 0. */
const BAND_REACH = 2;

export function closeWalls(body: Body, conductance: number): ClosedCrossing[] {
  const maker = new FictitiousValues(body, conductance);
  const runs = crossingsOf(body).map((ends) => ({
    ends,
    values: ends.map((end) => maker.beyond(end, true)),
  }));
  const closed = (): ClosedCrossing[] =>
    runs.flatMap(({ ends, values }) =>
      ends.map((end, k) => ({ ...end, values: values[k], opposite: values[1 - k] })),
    );
  const mirrorWhere = (isTight: (crossing: Crossing) => boolean): void => {
    for (const { ends, values } of runs)
      ends.forEach((end, k) => isTight(end) && (values[k] = maker.beyond(end, false)));
  };

  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    const spots = growingSpots(body, new DirectLaplacian(body, closed()));
    if (spots.length === 0) return closed();
    mirrorWhere(({ at }) => spots.some((spot) => distance(spot, at) < SPOT_RADIUS + trial / 2));
  }
  mirrorWhere(() => true);
  return closed();
}

/** Lets rough temperatures near the wall diffuse by small explicit steps, and finds where the largest still rise. */
function growingSpots(body: Body, laplacian: DirectLaplacian): Point[] {
  const { nodes, matrix } = bandOf(laplacian);
  const rough = Float64Array.from(nodes, (node) => Math.sin(node * node));
  const step = 1 / spectralRadius(matrix, rough);
  let [now, next] = [rough.slice(), rough.slice()];
  const diffuse = (time: number): void => {
    for (let k = 0; k * step < time && Math.abs(now[k % now.length]) < 1e100; k++) {
      multiplySparse(matrix, now, next, now, step);
      [now, next] = [next, now];
    }
  };
  diffuse(TRIAL_TIME / 2);
  const midway = maxAbs(now);
  diffuse(TRIAL_TIME / 2);
  const peak = maxAbs(now);
  if (peak <= 1.001 * midway && peak < 1e3) return [];
  return nodes.filter((_, k) => !(Math.abs(now[k]) < 0.7 * peak)).map((node) => nodeAt(body.box, node));
}

function bandOf(laplacian: DirectLaplacian): { nodes: number[]; matrix: SparseMatrix } {
  const numbers = new Map([...laplacian.irregular.keys()].map((node, number) => [node, number]));
  for (let reach = 0; reach < BAND_REACH; reach++) {
    for (const node of [...numbers.keys()]) {
      for (const [other] of laplacian.row(node)) if (!numbers.has(other)) numbers.set(other, numbers.size);
    }
  }
  const nodes = [...numbers.keys()];
  const inBand = (node: number): Terms =>
    laplacian.row(node).flatMap(([other, weight]): Terms => {
      const number = numbers.get(other);
      return number === undefined ? [] : [[number, weight]];
    });
  return { nodes, matrix: packRows(nodes.map(inBand)) };
}

/** By the power method. The plain Laplacian's own is 32/3. */
function spectralRadius(matrix: SparseMatrix, start: Float64Array): number {
  const POWER = 20;
  let [now, next] = [start.slice(), start.slice()];
  for (let k = 0; k < POWER; k++) {
    multiplySparse(matrix, now, next);
    [now, next] = [next, now];
  }
  return Math.max(maxAbs(now) ** (1 / POWER), 32 / 3);
}
