/**
 * The box that the sine transforms work in. Its cells are square, and node (i, j) lies at (i, j) in grid
 * coordinates. The domain's sides fall about half-way between two nodes, and are walls like any other.
 */
import { boundsOf, type Point } from "../../geometry/rings";
import { outlineOf } from "../../geometry/outline";
import { fastCellCount } from "../../numerics/sine-transform";
import { centreOf, extentsOf } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import { thermalWallOf } from "../../scenario/heat";
import { VACUUM } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import type { Settings } from "../../solver/contract";
import { LONGEST_SINE_TRANSFORM } from "../../solver/gpu-algebra";

export interface HeatBox {
  /** Along each axis. There is one node more. */
  cells: [number, number];
  /** The domain's first node, and how many it has. */
  first: [number, number];
  count: [number, number];
  /** Where node (0, 0) lies in the scene. */
  origin: Point;
  spacing: number;
}

/** The cells between the conductor and the box's edge, which the corrected differences must not reach. */
const CLEARANCE = 4;

export const nodeCount = ({ cells }: HeatBox): number => (cells[0] + 1) * (cells[1] + 1);

export const stridesOf = ({ cells }: HeatBox): [number, number] => [1, cells[0] + 1];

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

export function createBox(scenario: Scenario, { resolution }: Settings): HeatBox {
  const { domain } = scenario;
  const extents = extentsOf(domain);
  const longest = Math.max(...extents);
  const spacing = longest / Math.ceil(longest * resolution - 1e-6);
  const [x, y] = [0, 1].map((axis) => {
    const count = Math.max(1, Math.round(extents[axis] / spacing));
    const first = staysClearOfSides(scenario, axis, (CLEARANCE + 1) * spacing) ? 0 : CLEARANCE + 1;
    const origin = centreOf(domain)[axis] - (first + (count - 1) / 2) * spacing;
    return { count, first, origin, cells: fastCellCount(count - 1 + 2 * first) };
  });
  if (Math.max(x.cells, y.cells) > LONGEST_SINE_TRANSFORM) {
    const most = LONGEST_SINE_TRANSFORM - 2 * (CLEARANCE + 1);
    throw InputError.at(
      ["solver", "resolution"],
      `${resolution} needs ${x.count} × ${y.count} cells, and "heat" takes ${most} a side. Use ${Number(((0.994 * most) / longest).toPrecision(3))} or less.`,
    );
  }
  return {
    cells: [x.cells, y.cells],
    first: [x.first, y.first],
    count: [x.count, y.count],
    origin: [x.origin, y.origin],
    spacing,
  };
}

/** Whether all that conducts keeps `gap` from both sides, so that the domain itself can serve as the box. */
function staysClearOfSides(scenario: Scenario, axis: number, gap: number): boolean {
  if (!thermalWallOf(scenario, scenario.background ?? VACUUM)) return false;
  const conductors = scenario.objects.filter(({ material }) => !thermalWallOf(scenario, material));
  const { min, max } = boundsOf(conductors.flatMap((object) => outlineOf(object, gap / 100)));
  return min[axis] > scenario.domain.min[axis] + gap && max[axis] < scenario.domain.max[axis] - gap;
}

/**
 * What turns a sine transform into that of (A − κ)⁻¹ times the same values, with the scale of the inverse transform
 * folded in. A is the fourth-order Laplacian, and both it and κ are times h².
 */
export function inverseEigenvalues(box: HeatBox, kappa: number): Float64Array {
  const [across, up] = box.cells.map((cells) =>
    Array.from({ length: cells + 1 }, (_, p) => {
      const dip = 2 * Math.sin((Math.PI * p) / (2 * cells)) ** 2;
      return (-dip * (dip + 6)) / 3;
    }),
  );
  const scale = 4 / (box.cells[0] * box.cells[1]);
  const factors = new Float64Array(nodeCount(box));
  up.forEach((own, q) =>
    across.forEach((other, p) => (factors[q * across.length + p] = scale / (own + other - kappa))),
  );
  return factors;
}
