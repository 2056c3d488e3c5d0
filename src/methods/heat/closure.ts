/**
 * Gives every crossing its fictitious values. Rays can make the Laplacian grow a mode in a tight spot, which no time
 * step would cure. So the nodes near the wall are tried first, and such spots take mirror values instead.
 */
import type { Point } from "../../geometry/rings";
import { maxAbs } from "../../numerics/scalar";
import { packRows, type SparseMatrix, type Terms } from "../../numerics/sparse";
import { multiplySparse } from "../../numerics/sparse-product";
import type { Body, Conductor } from "./body";
import { placeAt } from "./box";
import { DirectLaplacian } from "./direct";
import { type Crossing, crossingsOf, type Fictitious, FictitiousValues } from "./fictitious";
import type { Place } from "./jumps";

/** In cells, and in times of h²/β. */
const SPOT_RADIUS = 2.5;
const TRIAL_TIME = 60;
const MOST_TRIALS = 12;
/** The trial takes the nodes within this many differences of an irregular one, and holds the rest at 0. */
const BAND_REACH = 2;

/** A crossing with its fictitious values, whose places are of one kind. */
export type Closed<Where> = Crossing<Where> & Record<"values" | "opposite", Fictitious<Where>[]>;

export function closeWalls(body: Body, conductance: number): Closed<Point>[] {
  const maker = new FictitiousValues(body, conductance);
  return closeRuns(body, crossingsOf(body), (crossing, mayCast) => maker.beyond(crossing, mayCast));
}

export function closeRuns<Where extends Place>(
  body: Conductor,
  pairs: Crossing<Where>[][],
  beyond: (crossing: Crossing<Where>, mayCast: boolean) => Fictitious<Where>[],
): Closed<Where>[] {
  const runs = pairs.map((ends) => ({ ends, values: ends.map((end) => beyond(end, true)) }));
  const closed = (): Closed<Where>[] =>
    runs.flatMap(({ ends, values }) =>
      ends.map((end, k) => ({ ...end, values: values[k], opposite: values[1 - k] })),
    );
  const mirrorWhere = (isTight: (crossing: Crossing<Where>) => boolean): void => {
    for (const { ends, values } of runs)
      ends.forEach((end, k) => isTight(end) && (values[k] = beyond(end, false)));
  };

  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    const spots = growingSpots(body, new DirectLaplacian(body, closed()));
    if (spots.length === 0) return closed();
    mirrorWhere(({ at }) =>
      spots.some(
        (spot) => Math.hypot(...spot.map((place, axis) => place - at[axis])) < SPOT_RADIUS + trial / 2,
      ),
    );
  }
  mirrorWhere(() => true);
  return closed();
}

/** Lets rough temperatures near the wall diffuse by small explicit steps, and finds where the largest still rise. */
function growingSpots(body: Conductor, laplacian: DirectLaplacian): Place[] {
  const { nodes, matrix } = bandOf(laplacian);
  const rough = Float64Array.from(nodes, (node) => Math.sin(node * node));
  // The plain Laplacian's own radius is 16/3 for each axis.
  const step = 1 / Math.max(spectralRadius(matrix, rough), (16 / 3) * body.box.cells.length);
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
  return nodes.filter((_, k) => !(Math.abs(now[k]) < 0.7 * peak)).map((node) => placeAt(body.box, node));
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

/** By the power method. */
function spectralRadius(matrix: SparseMatrix, start: Float64Array): number {
  const POWER = 20;
  let [now, next] = [start.slice(), start.slice()];
  for (let k = 0; k < POWER; k++) {
    multiplySparse(matrix, now, next);
    [now, next] = [next, now];
  }
  return maxAbs(now) ** (1 / POWER);
}
