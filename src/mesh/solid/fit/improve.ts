/** Removes the poor tetrahedra that fitting leaves, by local changes that each raise the worst quality that they touch. */
import { minus, plus, unit, type Vector } from "../../../geometry/vectors";
import { edgesOf, type Tet, withVertex } from "../editable";
import { indicesBelow } from "../lattice";
import { meanOf } from "../mesh";
import type { Fitting } from "./fitting";

/** Each round works on the tetrahedra whose quality is below its goal. */
const GOALS = [0.2, 0.3, 0.4, 0.45, 0.45, 0.45, 0.4, 0.35, 0.3, 0.3, 0.25, 0.25];
/** A change may lengthen the longest edge near it by this factor. */
const STRETCH = 1.15;
const DIRECTIONS = Array.from(indicesBelow([3, 3, 3]), (index) => minus(index, [1, 1, 1]))
  .filter((step) => step.filter((part) => part !== 0).length % 2 === 1)
  .map(unit);

interface Change {
  old: Tet[];
  fresh: Tet[];
}

/** `longest` bounds the edges that a change may make at a place. */
export function improve(fitting: Fitting, longest: (at: Vector) => number): void {
  const { mesh } = fitting;
  for (const goal of GOALS) {
    const poor = (): Tet[] =>
      [...mesh.tets]
        .map((tet) => ({ tet, quality: fitting.worst([tet]) }))
        .filter(({ quality }) => quality < goal)
        .sort((a, b) => a.quality - b.quality)
        .map(({ tet }) => tet);
    for (const tet of poor()) if (mesh.tets.has(tet)) reconnect(fitting, tet, longest);
    for (const vertex of new Set(poor().flatMap(({ vertices }) => vertices))) smooth(fitting, vertex);
  }
}

function reconnect(fitting: Fitting, tet: Tet, longest: (at: Vector) => number): void {
  const { mesh } = fitting;
  const limit = Math.max(STRETCH * longest(meanOf(mesh.corners(tet))), mesh.length(mesh.longestEdge(tet)));
  const isShort = (fresh: Tet, old: Tet[]): boolean => {
    const edge = mesh.longestEdge(fresh);
    return (
      mesh.length(edge) <= limit || old.some(({ vertices }) => edge.every((end) => vertices.includes(end)))
    );
  };
  const changes = edgesOf(tet)
    .flatMap(([a, b]) => [...collapses(fitting, a, b), ...collapses(fitting, b, a), ...flips(fitting, a, b)])
    .map((change) => ({ ...change, quality: fitting.worst(change.fresh) }))
    .filter(({ old, fresh, quality }) => fresh.length > 0 && quality > Math.max(1.01 * fitting.worst(old), 0))
    .sort((a, b) => b.quality - a.quality);
  const best = changes.find(({ old, fresh }) => fresh.every((made) => isShort(made, old)));
  if (best) mesh.replace(best.old, best.fresh);
}

/** Merges vertex a into b, if that slides it along all of its surfaces. */
function collapses(fitting: Fitting, a: number, b: number): Change[] {
  const { mesh } = fitting;
  if (mesh.copies.has(a) || fitting.labelsAlong(a, b).length < mesh.labels[a].length) return [];
  const old = [...mesh.stars[a]];
  return [
    { old, fresh: old.filter(({ vertices }) => !vertices.includes(b)).map((tet) => withVertex(tet, a, b)) },
  ];
}

/** Removes an edge, and fills the hole with a fan from one of the vertices round it. */
function flips(fitting: Fitting, a: number, b: number): Change[] {
  const { mesh } = fitting;
  const old = mesh.around(a, b);
  const bounding = fitting.boundingFaces(a, b);
  const isOnOneSurface = bounding.length === 2 && mesh.sharedLabels([a, b, ...bounding]).length > 0;
  if (bounding.length > 0 && (!isOnOneSurface || (mesh.copies.has(a) && mesh.copies.has(b)))) return [];
  if (bounding.length > 0 && mesh.around(bounding[0], bounding[1]).length > 0) return [];
  const ring = new Set(
    old.flatMap(({ vertices }) => vertices).filter((vertex) => vertex !== a && vertex !== b),
  );
  return (bounding.length > 0 ? bounding : [...ring]).map((hub) => ({
    old,
    fresh: old
      .filter(({ vertices }) => !vertices.includes(hub))
      .flatMap((tet) => [withVertex(tet, a, hub), withVertex(tet, b, hub)]),
  }));
}

/** Tries the middle of the neighbours, and then ever shorter steps in fixed directions. */
function smooth(fitting: Fitting, vertex: number): void {
  const { mesh } = fitting;
  const neighbours = fitting.neighbours(vertex);
  const size = neighbours.reduce(
    (total, other) => total + mesh.length([vertex, other]) / neighbours.length,
    0,
  );
  const stars = (mesh.copies.get(vertex) ?? [vertex]).flatMap((own) => mesh.stars[own]);
  let quality = fitting.worst(stars);
  const attempt = (wanted: Vector): void => {
    if (fitting.tryMove(vertex, wanted, size, quality)) quality = fitting.worst(stars);
  };
  attempt(meanOf(neighbours.map((other) => mesh.points[other])));
  for (const share of quality < 0.3 ? [0.15, 0.06, 0.02] : [0.06]) {
    for (const direction of DIRECTIONS) attempt(plus(mesh.points[vertex], direction, share * size));
  }
}
