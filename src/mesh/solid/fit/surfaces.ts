/** A solid's boundary as smooth pieces. The mesh is fitted to one after another, so it follows the creases between them. */
import type { Point, Ring } from "../../../geometry/rings";
import { profileRings } from "../../../geometry/solid-gauge";
import type { Solid } from "../../../geometry/solids";
import {
  axisVector,
  blockAround,
  cross,
  dot,
  minus,
  norm,
  plus,
  toVector,
  turnedAxes,
  unit,
  type Vector,
  vectorOf,
} from "../../../geometry/vectors";
import { clamp } from "../../../numerics/scalar";
import type { ObjectOf, SolidObject } from "../../../scenario/schema";

export interface Surface {
  /** A signed distance. It carries on smoothly beyond the piece's own edges. */
  level: (point: Vector) => number;
  /** The distance to the piece itself, or an underestimate. */
  gap: (point: Vector) => number;
  /** The radius of curvature by which elements are sized. Infinite for a plane. */
  radius: number;
  /** For a plane across an axis: that axis, and the plane's place along it. */
  upright?: [axis: number, at: number];
  /** Set if it has creases of its own, which the mesh will round off. */
  isRough?: boolean;
}

/** A profile's vertex is a crease if it turns by more than this, in radians. */
const CREASE = 0.35;
/** A polyhedron with more facets than this is taken as one curved surface. */
const MOST_FACETS = 64;

export function plane(normal: Vector, through: Vector, gap: Surface["gap"] = () => 0): Surface {
  const offset = dot(normal, through);
  const level = (point: Vector): number => dot(normal, point) - offset;
  const axis = normal.findIndex((part) => Math.abs(part) > 1 - 1e-14);
  return {
    level,
    gap: (point) => Math.max(Math.abs(level(point)), gap(point)),
    radius: Infinity,
    upright: axis < 0 ? undefined : [axis, through[axis]],
  };
}

export function surfacesOf(object: SolidObject, solid: Solid, tolerance: number): Surface[] {
  const centre = toVector(object.center);
  const axes = turnedAxes("rotation" in object ? object.rotation : undefined);
  const turned = (local: Vector): Vector =>
    vectorOf((axis) =>
      dot(
        local,
        vectorOf((k) => axes[k][axis]),
      ),
    );
  const atRest = (point: Vector): Vector => vectorOf((axis) => dot(axes[axis], minus(point, centre)));
  const distance = (point: Vector): number => solid.distance(...point);
  const gap = (point: Vector): number => Math.abs(distance(point));
  const whole = (radius: number): Surface[] => [{ level: distance, gap, radius }];
  const facet = (normal: Vector, through: Vector, own: Surface["gap"] = () => 0): Surface =>
    plane(turned(normal), plus(centre, turned(through)), (point) => Math.max(gap(point), own(atRest(point))));
  const ends = (axis: number, extent: number): Surface[] =>
    [-1, 1].map((side) => facet(axisVector(axis, side), axisVector(axis, (side * extent) / 2)));
  const curved = (
    level: Surface["level"],
    radius: number,
    own: Surface["gap"] = (local) => Math.abs(level(local)),
  ): Surface => ({
    level: (point) => level(atRest(point)),
    gap: (point) => Math.max(gap(point), own(atRest(point))),
    radius,
  });

  switch (object.shape) {
    case "sphere":
      return whole(object.radius);
    case "ellipsoid":
      // Between its least half-axis and the radius at its sharpest tip, which is only a small part of it.
      return whole(Math.min(...object.size) ** 1.5 / (2 * Math.sqrt(Math.max(...object.size))));
    case "torus":
      return whole(Math.min(object.tube, object.radius - object.tube));
    case "box":
      return object.rounding
        ? whole(object.rounding)
        : object.size.flatMap((extent, axis) => ends(axis, extent));
    case "cylinder":
      return [...ends(2, object.height), curved(([x, y]) => Math.hypot(x, y) - object.radius, object.radius)];
    case "extrusion":
    case "revolution": {
      const isSwept = object.shape === "revolution";
      const inProfile = ([x, y, z]: Vector): Point => (isSwept ? [Math.hypot(x, y), z] : [x, y]);
      const chains = profileRings(object, tolerance).flatMap(chainsOf);
      const sides = chains
        .filter((chain) => !isSwept || chain.some(([x]) => x > 0))
        .map((chain) => {
          const own = (local: Vector): number => fromChain(chain, inProfile(local)).gap;
          const [[x0, y0], [x1, y1]] = chain;
          if (chain.length === 2 && !isSwept) return facet(unit([y1 - y0, x0 - x1, 0]), [x0, y0, 0], own);
          if (chain.length === 2 && y0 === y1) return facet([0, 0, 1], [0, 0, y0], own);
          const girth = isSwept ? chain.reduce((total, [x]) => total + x / chain.length, 0) : Infinity;
          return curved(
            (local) => fromChain(chain, inProfile(local)).level,
            Math.min(radiusOf(chain), girth),
            own,
          );
        });
      return isSwept ? sides : [...ends(2, object.height), ...sides];
    }
    case "polyhedron": {
      const facets = facetsOf(object);
      if (facets) return facets.map(({ normal, points }) => facet(normal, points[0], gapToBlock(points)));
      return [{ ...whole(Math.min(...minus(solid.bounds.max, solid.bounds.min)) / 4)[0], isRough: true }];
    }
  }
}

function turnAt([a, b, c]: Point[]): number {
  const turn = Math.atan2(c[1] - b[1], c[0] - b[0]) - Math.atan2(b[1] - a[1], b[0] - a[0]);
  return Math.abs(Math.atan2(Math.sin(turn), Math.cos(turn)));
}

/** The stretches of a ring between its creases. */
function chainsOf(ring: Ring): Point[][] {
  const at = (i: number): Point => ring[(i + ring.length) % ring.length];
  const creases = [...ring.keys()].filter((i) => turnAt([at(i - 1), at(i), at(i + 1)]) > CREASE);
  return (creases.length > 0 ? creases : [0]).map((first, k, all) => {
    const last = all[k + 1] ?? all[0] + ring.length;
    return Array.from({ length: last - first + 1 }, (_, i) => at(first + i));
  });
}

function radiusOf(chain: Point[]): number {
  return chain.slice(2).reduce((least, [x, y], i) => {
    const span = Math.hypot(x - chain[i][0], y - chain[i][1]);
    return Math.min(least, span / (2 * turnAt(chain.slice(i, i + 3))));
  }, Infinity);
}

/** The distance to a chain, and the signed distance to it with its ends drawn on straight. */
function fromChain(chain: Point[], [x, y]: Point): { gap: number; level: number } {
  let nearest = { gap: Infinity, level: 0 };
  const isClosed = chain[0] === chain[chain.length - 1];
  for (let i = 1; i < chain.length; i++) {
    const [dx, dy] = [chain[i][0] - chain[i - 1][0], chain[i][1] - chain[i - 1][1]];
    const [px, py] = [x - chain[i - 1][0], y - chain[i - 1][1]];
    const along = (px * dx + py * dy) / (dx * dx + dy * dy);
    const t = clamp(along, 0, 1);
    const gap = Math.sqrt((px - t * dx) ** 2 + (py - t * dy) ** 2);
    if (!(gap < nearest.gap)) continue;
    const across = (px * dy - py * dx) / Math.sqrt(dx * dx + dy * dy);
    const isPastEnd = !isClosed && ((i === 1 && along < 0) || (i === chain.length - 1 && along > 1));
    nearest = { gap, level: isPastEnd ? across : Math.sign(across) * gap };
  }
  return nearest;
}

/** The triangles' corners, grouped by plane. Undefined if there are too many planes. */
function facetsOf({
  vertices,
  triangles,
  scale = 1,
}: ObjectOf<"polyhedron">): { normal: Vector; points: Vector[] }[] | undefined {
  const facets: { normal: Vector; points: Vector[] }[] = [];
  for (let first = 0; first < triangles.length; first += 3) {
    const points = [0, 1, 2].map((k) =>
      vectorOf((axis) => scale * vertices[3 * triangles[first + k] + axis]),
    );
    const area = cross(minus(points[1], points[0]), minus(points[2], points[0]));
    if (norm(area) === 0) continue;
    const slack = 1e-6 * Math.sqrt(norm(area));
    const home = facets.find(({ normal, points: [origin] }) =>
      points.every((point) => Math.abs(dot(normal, minus(point, origin))) < slack),
    );
    if (home) home.points.push(...points);
    else if (facets.push({ normal: unit(area), points }) > MOST_FACETS) return undefined;
  }
  return facets;
}

function gapToBlock(points: Vector[]): Surface["gap"] {
  const { min, max } = blockAround(points.flat());
  return (point) => norm(vectorOf((axis) => Math.max(min[axis] - point[axis], point[axis] - max[axis], 0)));
}

export const slopeOf = (level: Surface["level"], point: Vector, step: number): Vector =>
  vectorOf(
    (axis) =>
      (level(plus(point, axisVector(axis, step))) - level(plus(point, axisVector(axis, -step)))) / (2 * step),
  );

/** The nearest point on all of some surfaces, by Newton's method. `size` is that of the elements round it. */
export function project(
  surfaces: readonly Pick<Surface, "level">[],
  start: Vector,
  size: number,
): Vector | undefined {
  const step = 1e-5 * size;
  let point = start;
  for (let pass = 0; pass < 12; pass++) {
    if (surfaces.every(({ level }) => Math.abs(level(point)) < 1e-12 * size)) return point;
    // Each surface moves the point only across the normals of those before it.
    const normals: Vector[] = [];
    for (const { level } of surfaces) {
      const slope = slopeOf(level, point, step);
      const free = normals.reduce((rest, normal) => plus(rest, normal, -dot(rest, normal)), slope);
      if (norm(free) < 1e-3) continue;
      point = plus(point, free, -level(point) / dot(free, free));
      normals.push(unit(free));
    }
  }
  return surfaces.every(({ level }) => Math.abs(level(point)) < 1e-8 * size) ? point : undefined;
}
