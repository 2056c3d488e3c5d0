/** Tetrahedra for a drawn scene: a lattice, graded by bisection, fitted to every surface, improved, and then bent. */
import { solidOf } from "../../../geometry/solids";
import { axisVector, toVector, type Vector, vectorOf } from "../../../geometry/vectors";
import { clamp, linspace } from "../../../numerics/scalar";
import { boundariesOf, extentsOf } from "../../../scenario/domain";
import type { Domain, SolidObject } from "../../../scenario/schema";
import { EditableMesh } from "../editable";
import { type GridLines, linesThrough, tetrahedralLattice } from "../lattice";
import { keepCells, meanOf, signedVolume, type SolidMesh } from "../mesh";
import { bend } from "./bend";
import { Fitting } from "./fitting";
import { improve } from "./improve";
import { plane, type Surface, surfacesOf } from "./surfaces";

export interface Drawing {
  domain: Domain;
  objects: SolidObject[];
  /** The region of the background, and then of each object. */
  regions: number[];
  /** For each region, the side of a lattice cube. Metal has none, and is left out. */
  sizes: (number | undefined)[];
}

export interface FitOptions {
  /** Whether faces follow curved surfaces. If not, those get smaller elements. */
  isCurved: boolean;
  /** Layers of cubes outside each open side, for an absorber. Objects that reach the side carry on through them. */
  margin?: { thickness: number; layers: number };
  /** Set if the mesh will be bisected later. That stays local only on Kuhn's cut. */
  isRefinable?: boolean;
  /** Is given the number of cells as it grows, and throws if that is too many. */
  checkCount(cells: number): void;
}

export interface Fitted {
  mesh: SolidMesh;
  /** Where a curved face had to stay flat. */
  flattened: Vector[];
  /** The objects whose creases were rounded off. */
  rough: number[];
}

/** The side of a cube at a curved surface, over its radius of curvature. */
const TURN = { curved: 0.7, straight: 0.35 };
/** How fast the cubes grow with distance from it. */
const GROWTH = 0.8;
/** No cube is smaller than this share of the largest. */
const FINEST = 1 / 32;

export function fitTetrahedra({ domain, objects, regions, sizes }: Drawing, options: FitOptions): Fitted {
  const size = Math.min(Math.max(...sizes.map((own) => own ?? 0)), Math.max(...extentsOf(domain)));
  const solids = objects.map((object) => solidOf(object, 1e-4 * size));
  const within = (point: Vector): Vector =>
    options.margin ? vectorOf((axis) => clamp(point[axis], domain.min[axis], domain.max[axis])) : point;
  const pieces = objects.map((object, i) => surfacesOf(object, solids[i], 1e-4 * size));
  const drawn = pieces.flat().map((surface): Surface => ({
    ...surface,
    level: (point) => surface.level(within(point)),
    gap: (point) => surface.gap(within(point)),
  }));
  const regionAt = (point: Vector): number =>
    regions[1 + solids.findLastIndex(({ distance }) => distance(...within(point)) <= 1e-12 * size)];
  const curved = drawn.filter(({ radius }) => radius < Infinity);
  const turn = options.isCurved && !options.isRefinable ? TURN.curved : TURN.straight;
  const sizeAt = (point: Vector): number =>
    curved.reduce(
      (least, { radius, gap }) =>
        turn * radius < least
          ? Math.min(least, Math.max(turn * radius, FINEST * size, GROWTH * gap(point)))
          : least,
      sizes[regionAt(point)] ?? size,
    );

  options.checkCount(extentsOf(domain).reduce((count, extent) => count * Math.ceil(extent / size - 1e-6), 5));
  const lines = linesFor(domain, drawn, size, options.margin);
  options.checkCount(lines.reduce((count, { length }) => count * (length - 1), 5));
  const sides = lines.flatMap((own, axis) =>
    [...new Set([own[0], domain.min[axis], domain.max[axis], own[own.length - 1]])].map((at) =>
      plane(axisVector(axis), axisVector(axis, at)),
    ),
  );
  // Five to a cube allow the longest time step, but repeat only after two cubes, and suffer more when they are cut.
  const isOdd = lines.some(
    ({ length }, axis) => length % 2 === 0 && boundariesOf(domain, axis)[0] === "periodic",
  );
  const isGraded = sizes.some((own) => own !== undefined && 1.9 * own < Math.SQRT2 * size);
  const isPlain = drawn.every(({ upright }) => upright);
  const mesh = new EditableMesh(
    tetrahedralLattice(lines, isPlain && !isOdd && !options.isRefinable && !isGraded ? "five" : "six"),
    domain,
  );
  grade(mesh, sizeAt, options);

  const surfaces = [...sides, ...drawn.toSorted((a, b) => Number(!a.upright) - Number(!b.upright))];
  const fitting = new Fitting(mesh, surfaces);
  mesh.points.forEach((point, vertex) => {
    mesh.labels[vertex] = [...sides.keys()].filter(
      (label) => Math.abs(sides[label].level(point)) < 1e-9 * size,
    );
  });
  for (let label = sides.length; label < surfaces.length; label++) fitting.follow(label);
  options.checkCount(mesh.tets.size);

  // Until the end, each part of the margin counts as a region of its own, so that the domain's sides stay faces.
  for (const tet of [...mesh.tets]) {
    const inside = fitting.insideOf(tet);
    const zone = zoneOf(domain, inside);
    tet.region = regionAt(inside) + sizes.length * zone;
    if (sizes[tet.region % sizes.length] === undefined) mesh.replace([tet], []);
  }
  fitting.release();
  if (!isPlain) improve(fitting, (point) => Math.sqrt(3) * sizeAt(point));
  const bent = options.isCurved ? bend(fitting) : undefined;

  const result = mesh.toMesh();
  [...mesh.tets].forEach((tet, cell) => {
    result.regions[cell] %= sizes.length;
    const map = bent?.maps.get(tet);
    if (map) result.curves.set(cell, map);
  });
  return {
    mesh: keepCells(result, () => true),
    flattened: bent?.straightened.map((tet) => meanOf(mesh.corners(tet))) ?? [],
    rough: [...pieces.keys()].filter((i) => pieces[i].some(({ isRough }) => isRough)),
  };
}

const zoneOf = ({ min, max }: Domain, point: Vector): number =>
  point.reduce((zone, at, axis) => 3 * zone + (at < min[axis] ? 1 : at > max[axis] ? 2 : 0), 0);

/** The lattice has a plane wherever the drawing has an upright one. */
function linesFor(
  domain: Domain,
  surfaces: Surface[],
  size: number,
  margin: FitOptions["margin"],
): GridLines {
  const [min, max] = [toVector(domain.min), toVector(domain.max)];
  return [0, 1, 2].map((axis) => {
    const breaks = surfaces.flatMap(({ upright }) => (upright?.[0] === axis ? [upright[1]] : []));
    const [before, after] = boundariesOf(domain, axis).map((side) =>
      side === "open" && margin && margin.layers > 0
        ? linspace(0, margin.thickness, margin.layers + 1).slice(1)
        : [],
    );
    return [
      ...before.map((depth) => min[axis] - depth).reverse(),
      ...linesThrough(min[axis], max[axis], breaks, size),
      ...after.map((depth) => max[axis] + depth),
    ];
  });
}

function grade(mesh: EditableMesh, sizeAt: (point: Vector) => number, options: FitOptions): void {
  // The set's iterator also visits the halves that are added on the way.
  for (const tet of mesh.tets) {
    const corners = mesh.corners(tet);
    const centre = meanOf(corners);
    const wanted = Math.min(
      sizeAt(centre),
      ...corners.map((corner) => sizeAt(meanOf([corner, corner, corner, centre]))),
    );
    const isLong = mesh.length(mesh.longestEdge(tet)) > 1.9 * wanted;
    if (!isLong || signedVolume(corners) < wanted ** 3 / 48) continue;
    mesh.bisect(tet);
    options.checkCount(mesh.tets.size);
  }
}
