/** Which columns of a body's charts are stepped, and which take their values from a neighbouring chart. */
import { wrap } from "../../../numerics/scalar";
import type { Chart } from "./chart";
import { centredOn } from "./donors";
import { type Copy, imageOf, type Lattice, PAD } from "./lattice";

export interface Columns {
  /** How many steps along the grid lines a column lies from the nearest that is stepped, up to `FAR`. */
  distances: Uint8Array;
  /** 1 for a column that is stepped, or is a copy of one. */
  isSound: Uint8Array;
  copies: Copy[];
}

const FAR = 255;
/** The other charts are stepped from this many rows within the first one's edge. */
const OVERLAP = 1.5;

/** The column of which a column past a belt's seam, or a rod's end, is a copy. Any other is its own. */
function sourceOf(chart: Chart, column: number, lattice: Lattice, through: number | undefined): Copy {
  const { width, rulings } = chart;
  const [i, j] = [column % width, Math.floor(column / width)];
  const { cell, signs } =
    through === undefined ? { cell: j - PAD, signs: [1, 1, 1] as const } : imageOf(lattice, through, j - PAD);
  const across = rulings[0].isClosed ? PAD + wrap(i - PAD, rulings[0].count) : i;
  return { node: column, source: across + width * (cell + PAD), signs };
}

const isWithin = ({ width, height }: Chart, i: number, j: number): boolean =>
  Math.min(i, j) >= PAD && i < width - PAD && j < height - PAD;

/** The first chart is stepped throughout. The others are stepped beyond it, and wherever its fringe needs donors. */
export function columnsOf(
  charts: Chart[],
  lattice: Lattice,
  through: number | undefined,
  width: number,
): Columns[] {
  const [first] = charts;
  const rowsFromEdge = (j: number): number => Math.min(j - PAD, first.height - PAD - 1 - j);
  const fringe = Array.from({ length: first.columns }, (_, column) => column)
    .filter((column) => rowsFromEdge(Math.floor(column / first.width)) === -1)
    .map((column) => first.pointAt(column, 0));

  return charts.map((chart) => {
    const isStepped = new Uint8Array(chart.columns);
    const mark = (i: number, j: number): void => {
      const across = chart.rulings[0].isClosed ? PAD + wrap(i - PAD, chart.rulings[0].count) : i;
      if (isWithin(chart, across, j)) isStepped[across + chart.width * j] = 1;
    };
    for (let column = 0; column < chart.columns; column++) {
      if (chart === first || rowsFromEdge(first.locate(chart.pointAt(column, 0))[1]) < OVERLAP)
        mark(column % chart.width, Math.floor(column / chart.width));
    }
    for (const at of chart === first ? [] : fringe) {
      const [i, j, offset] = chart.locate(at);
      for (let k = 0; k < width ** 2 && Math.abs(offset) < lattice.cell; k++)
        mark(centredOn(i, width) + (k % width), centredOn(j, width) + Math.floor(k / width));
    }

    const copies = Array.from({ length: chart.columns }, (_, column) =>
      sourceOf(chart, column, lattice, through),
    ).filter(({ node, source }) => node !== source && isStepped[source]);
    const isSound = isStepped.slice();
    for (const { node } of copies) isSound[node] = 1;
    return { distances: distancesFrom(isStepped, chart.width), isSound, copies };
  });
}

function distancesFrom(isStepped: Uint8Array, width: number): Uint8Array {
  const distances = isStepped.map((flag) => (flag ? 0 : FAR));
  for (let steps = 0; steps < PAD; steps++) {
    distances.forEach((distance, column) => {
      for (const other of distance === steps ? [column - 1, column + 1, column - width, column + width] : [])
        distances[other] = Math.min(distances[other], steps + 1);
    });
  }
  return distances;
}
