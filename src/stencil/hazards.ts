/** Finds where a drawing is too fine for rows that take an interface to be smooth and alone. */
import { distance, type Point } from "../geometry/rings";
import { atLeast, roundTo } from "../numerics/scalar";
import { InputError } from "../scenario/errors";
import type { Spots } from "../solver/structure";
import { type Grid, isPeriodic, toScene } from "../staggered/grid";
import type { Patch } from "../staggered/patch";
import type { DrawnShapes, LayeredShapes } from "./shapes";

/** In cells: the thickness below which a side lacks the nodes for its stencils, and that below which it may be missed. */
const [THIN, SLIVER] = [2, 1];
/** A corner's tip is a sliver too. One that runs on for more than this many cells is refused. */
const LONGEST_SLIVER = 8;
/** A bend of a smaller radius, in cells, counts as a corner. */
const TIGHTEST_BEND = 1.5;
/** Marks are at least this many cells apart. */
const MARK_SPACING = 3;
const MOST_MARKS = 200;

function nameOf(grid: Grid, point: Point): string {
  const place = toScene(grid, point).slice(0, grid[1].isFlat ? 1 : 2);
  const decimals = Math.max(0, Math.ceil(-Math.log10(grid[0].spacing)));
  return `(${place.map((coordinate) => Number(coordinate.toFixed(decimals))).join(", ")})`;
}

function tooThin(patch: Patch, region: number, point: Point, cells: number, needed: number): InputError {
  const { grid, regions } = patch;
  const resolution = atLeast((1.05 * needed) / (cells * grid[0].spacing));
  return InputError.at(
    ["solver", "method"],
    `Near ${nameOf(grid, point)}, "${regions[region].fill.name}" is only ${roundTo(cells, 2)} cells thick, and ` +
      `this method needs ${needed}. Use "conformal", or a resolution of ${resolution}.`,
  );
}

function spotsOf(grid: Grid, points: Point[], describe: (where: string) => string): Spots[] {
  const marks: Point[] = [];
  for (const point of points) {
    const isNew = marks.length < MOST_MARKS && marks.every((mark) => distance(mark, point) >= MARK_SPACING);
    if (isNew) marks.push(point);
  }
  if (marks.length === 0) return [];
  const others =
    marks.length > 1 ? ` and ${marks.length - 1} more ${marks.length > 2 ? "places" : "place"}` : "";
  return [
    { message: describe(nameOf(grid, marks[0]) + others), at: marks.map((mark) => toScene(grid, mark)) },
  ];
}

/** Throws an `InputError` for a sliver, and returns the places where the order drops. */
export function checkDrawing(patch: Patch, shapes: DrawnShapes): Spots[] {
  const { grid } = patch;
  const { boundaries, toGrid } = shapes.outlines();
  /** Outlines also run through the absorbers and the periodic images, and round the outside of the grid. */
  const isWithin = (point: Point, overhang: number): boolean =>
    grid.every((axis, k) => {
      const margin = isPeriodic(axis) ? overhang : 0.01;
      return point[k] >= axis.first - margin && point[k] <= axis.first + axis.count + margin;
    });
  const [thin, sharp]: Point[][] = [[], []];

  boundaries.forEach((boundary, region) => {
    sharp.push(...boundary.corners.map(toGrid));
    for (const ring of boundary.walk(shapes.scale)) {
      let sliver: number[] = [];
      for (const { point, normal, curvature } of ring) {
        const place = toGrid(point);
        const thickness = isWithin(place, LONGEST_SLIVER)
          ? boundary.clearance(point, [-normal[0], -normal[1]], (THIN + 1) * shapes.scale) / shapes.scale
          : Infinity;
        if (thickness < THIN - 1e-3) thin.push(place);
        if (Math.abs(curvature) * shapes.scale > 1 / TIGHTEST_BEND) sharp.push(place);
        sliver = thickness < SLIVER - 1e-3 ? [...sliver, thickness] : [];
        if (sliver.length > LONGEST_SLIVER) throw tooThin(patch, region, place, Math.max(...sliver), THIN);
      }
    }
  });

  const inDomain = (points: Point[]): Point[] => points.filter((point) => isWithin(point, 0));
  return [
    ...spotsOf(
      grid,
      inDomain(thin),
      (where) => `A part or a gap is under ${THIN} cells thick at ${where}, so the order drops there.`,
    ),
    ...spotsOf(grid, inDomain(sharp), (where) => `The order drops at the sharp corner at ${where}.`),
  ];
}

/** Throws an `InputError` for a layer that holds too few nodes. One against a wall counts with its image. */
export function checkLayers(patch: Patch, layers: LayeredShapes, needed: number): void {
  const { axis, cuts } = layers;
  const gridAxis = patch.grid[axis];
  const { size, first, count, sides } = gridAxis;
  if (cuts.length === 0) return;
  const inner = cuts.filter((cut) => cut < size);
  const ends = isPeriodic(gridAxis)
    ? [...inner, inner[0] + size]
    : [
        sides[0] === "open" ? -Infinity : 2 * first - cuts[0],
        ...cuts,
        sides[1] === "open" ? Infinity : 2 * (first + count) - cuts[cuts.length - 1],
      ];
  ends.slice(1).forEach((end, i) => {
    const cells = end - ends[i];
    if (cells >= needed - 1e-6) return;
    const middle = patch.grid.map((other, k) =>
      k === axis ? ((end + ends[i]) / 2) % size : other.first + other.count / 2,
    );
    const point: Point = [middle[0], middle[1]];
    const region = layers.regionAt(point);
    if (!patch.regions[region].fill.isMetal || cells < 1) throw tooThin(patch, region, point, cells, needed);
  });
}
