/**
 * The box that the sine transforms work in. Its cells are square, or cubes, and node (i, j) lies at (i, j) in grid
 * coordinates. The domain's sides fall about half-way between two nodes, and are walls like any other.
 */
import { boundsOf, type Point } from "../../geometry/rings";
import { outlineOf } from "../../geometry/outline";
import { fastCellCount, LONGEST_SINE_TRANSFORM } from "../../numerics/sine-transform";
import { centreOf, extentsOf, isInSpace } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import { thermalWallOf } from "../../scenario/heat";
import { VACUUM } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import type { Settings } from "../../solver/contract";

export interface HeatBox {
  /** Along each axis. There is one node more. */
  cells: number[];
  /** The domain's first node, and how many it has. */
  first: number[];
  count: number[];
  /** Where node (0, 0) lies in the scene. */
  origin: number[];
  spacing: number;
}

/** The cells between the conductor and the box's edge, which the corrected differences must not reach. */
const CLEARANCE = 4;
/** In 3D: the most cells along an axis, and an allowance for the walls' rows, which far outweigh the nodes. */
const LONGEST_IN_SPACE = 320;
const VALUES_PER_NODE = 32;

export const nodeCount = ({ cells }: HeatBox): number => cells.reduce((count, own) => count * (own + 1), 1);

export const stridesOf = ({ cells }: HeatBox): number[] =>
  [1, cells[0] + 1, (cells[0] + 1) * (cells[1] + 1)].slice(0, cells.length);

/** A grid line's first node. In 2D a line is named by its place on the other axis, and in 3D by that node itself. */
export const lineStart = (box: HeatBox, axis: number, line: number): number =>
  box.cells.length === 2 ? line * stridesOf(box)[1 - axis] : line;

/** These three serve in any dimension, and the next three in 2D. */
export const placeAt = (box: HeatBox, node: number): number[] =>
  stridesOf(box).map((stride, axis) => Math.floor(node / stride) % (box.cells[axis] + 1));

export const gridPlace = ({ origin, spacing }: HeatBox, point: readonly number[]): number[] =>
  origin.map((start, axis) => (point[axis] - start) / spacing);

export const scenePlace = ({ origin, spacing }: HeatBox, place: readonly number[]): number[] =>
  origin.map((start, axis) => start + place[axis] * spacing);

export const nodeAt = ({ cells }: HeatBox, node: number): Point => [
  node % (cells[0] + 1),
  Math.floor(node / (cells[0] + 1)),
];

export const toGrid = ({ origin, spacing }: HeatBox, point: readonly number[]): Point => [
  (point[0] - origin[0]) / spacing,
  (point[1] - origin[1]) / spacing,
];

export const toScene = ({ origin, spacing }: HeatBox, [i, j]: Point): Point => [
  origin[0] + i * spacing,
  origin[1] + j * spacing,
];

export function createBox(scenario: Scenario, { resolution, capacity }: Settings): HeatBox {
  const { domain } = scenario;
  const extents = extentsOf(domain);
  const longest = Math.max(...extents);
  const spacing = longest / Math.ceil(longest * resolution - 1e-6);
  const axes = extents.map((_, axis) => {
    const count = Math.max(1, Math.round(extents[axis] / spacing));
    const first = staysClearOfSides(scenario, axis, (CLEARANCE + 1) * spacing) ? 0 : CLEARANCE + 1;
    const origin = centreOf(domain)[axis] - (first + (count - 1) / 2) * spacing;
    return { count, first, origin, cells: fastCellCount(count - 1 + 2 * first) };
  });
  const size = axes.map(({ count }) => count).join(" × ");
  const excess = (VALUES_PER_NODE * axes.reduce((count, { cells }) => count * (cells + 1), 1)) / capacity;
  if (axes.length === 3 && (excess > 1 || axes.some(({ cells }) => cells > LONGEST_IN_SPACE))) {
    const share = Math.min(
      excess ** (-1 / 3),
      LONGEST_IN_SPACE / Math.max(...axes.map(({ cells }) => cells)),
    );
    throw InputError.at(
      ["solver", "resolution"],
      `${resolution} needs ${size} cells, more than "heat" can hold. Use ${Number((0.8 * share * resolution).toPrecision(2))} or less.`,
    );
  }
  if (Math.max(...axes.map(({ cells }) => cells)) > LONGEST_SINE_TRANSFORM) {
    const most = LONGEST_SINE_TRANSFORM - 2 * (CLEARANCE + 1);
    throw InputError.at(
      ["solver", "resolution"],
      `${resolution} needs ${size} cells, and "heat" takes ${most} a side. Use ${Number(((0.994 * most) / longest).toPrecision(3))} or less.`,
    );
  }
  return {
    cells: axes.map(({ cells }) => cells),
    first: axes.map(({ first }) => first),
    count: axes.map(({ count }) => count),
    origin: axes.map(({ origin }) => origin),
    spacing,
  };
}

/** Whether all that conducts keeps `gap` from both sides, so that the domain itself can serve as the box. */
function staysClearOfSides(scenario: Scenario, axis: number, gap: number): boolean {
  if (isInSpace(scenario) || !thermalWallOf(scenario, scenario.background ?? VACUUM)) return false;
  const conductors = scenario.objects.filter(({ material }) => !thermalWallOf(scenario, material));
  const { min, max } = boundsOf(conductors.flatMap((object) => outlineOf(object, gap / 100)));
  return min[axis] > scenario.domain.min[axis] + gap && max[axis] < scenario.domain.max[axis] - gap;
}

/**
 * What turns a sine transform into that of (A − κ)⁻¹ times the same values, with the scale of the inverse transform
 * folded in. A is the fourth-order Laplacian, and both it and κ are times h².
 */
export function inverseEigenvalues(box: HeatBox, kappa: number): Float64Array {
  const alongAxes = box.cells.map((cells) =>
    Array.from({ length: cells + 1 }, (_, p) => {
      const dip = 2 * Math.sin((Math.PI * p) / (2 * cells)) ** 2;
      return (-dip * (dip + 6)) / 3;
    }),
  );
  const scale = 2 ** box.cells.length / box.cells.reduce((product, cells) => product * cells);
  const sums = alongAxes.reduce((partial, own) =>
    own.flatMap((value) => partial.map((other) => other + value)),
  );
  return Float64Array.from(sums, (eigenvalue) => scale / (eigenvalue - kappa));
}
