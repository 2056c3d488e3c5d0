/**
 * Metal that stops the flux, as in TE. The paper has no such rule in 2D, so this one is ours. Read as finite volumes,
 * its (9) and (10) give each node the true length of its cell, and merge a cell under half its size into the next.
 * Here cells have their true areas and faces their true apertures. A small cell follows the two stepped nodes either
 * side of its normal, and gives them its area and its fluxes in the same shares. So the scheme conserves an energy.
 */
import { scanLines, visitCoverage } from "../../geometry/raster";
import type { Point } from "../../geometry/rings";
import { sum } from "../../numerics/scalar";
import { sumTerms, type Terms } from "../../numerics/sparse";
import { AXES } from "../../staggered/grid";
import { cellPosition, patchCell } from "../../staggered/patch";
import type { SchemeContext } from "../../stencil/scheme";
import type { DrawnShapes } from "../../stencil/shapes";
import { shifted } from "../../stencil/sites";
import type { Walls } from "./walls";

/** A cell with less of its area open than this follows others. */
const SMALLEST_STEPPED = 0.499;
const NARROWEST_APERTURE = 1e-4;
/** Leaders are sought this many cells away, and no further than need be. */
const SEARCH = [1, 2];

type Shares = [node: Point, share: number][];

export function freeWalls({ sites, note }: SchemeContext, shapes: DrawnShapes, metal: number): Walls {
  const { patch, grid } = sites;
  const { width, height, halo } = patch;
  const areas = new Float32Array(width * height).fill(1);
  const cut: Point[] = [];
  visitCoverage(patch.metal, width, height, {
    full: (first, end) => areas.fill(0, first, end),
    partial(cell, fraction) {
      areas[cell] = 1 - fraction;
      const [i, j] = cellPosition(patch, cell);
      cut.push([i - halo[0] + 0.5, j - halo[1] + 0.5]);
    },
  });
  const closed = AXES.map((axis) => scanLines(patch.metal, 1 - axis, 0, axis === 0 ? width : height));

  const cellOf = (plane: number, point: Point): Point => {
    const [x, y] = sites.locate(sites.index(plane, point)).point;
    return [Math.floor(x), Math.floor(y)];
  };
  const areaOf = (node: Point): number => areas[patchCell(patch, cellOf(0, node))];
  const isStepped = (node: Point): boolean => areaOf(node) >= SMALLEST_STEPPED;
  const isOnGrid = (node: Point): boolean =>
    sites.isReal(0, node) && grid.every(({ size }, axis) => node[axis] > 0 && node[axis] < size);

  /** The stepped nodes that face a small cell, nearest to its normal on each side, weighted to meet on it. */
  const leadersOf = (node: Point): Shares => {
    const [nx, ny] = shapes.nearest(metal, node, 1)?.normal ?? [0, 0];
    for (const reach of SEARCH) {
      const steps = grid.map(({ isFlat }) =>
        isFlat ? [0] : Array.from({ length: 2 * reach + 1 }, (_, k) => k - reach),
      );
      const candidates = steps[1]
        .flatMap((j) => steps[0].map((i) => ({ i, j, x: i * grid[0].spacing, y: j * grid[1].spacing })))
        .map(({ i, j, x, y }) => ({
          at: [node[0] + i, node[1] + j] as const,
          out: x * nx + y * ny,
          aside: y * nx - x * ny,
        }))
        .filter(({ at, out }) => out >= 0 && isStepped(at))
        .sort((p, q) => Math.abs(p.aside) + p.out / 2 - (Math.abs(q.aside) + q.out / 2));
      if (candidates.length === 0) continue;
      const [best] = candidates;
      const opposite = candidates.find(({ aside }) => aside * best.aside < 0);
      if (!opposite) return [[best.at, 1]];
      const share = best.aside / (best.aside - opposite.aside);
      return [
        [best.at, 1 - share],
        [opposite.at, share],
      ];
    }
    return [];
  };

  const leaders = new Map<number, Shares>();
  const followers = new Map<number, Shares>();
  for (const node of cut.filter((candidate) => isOnGrid(candidate) && !isStepped(candidate))) {
    const shares = leadersOf(node);
    if (shares.length > 0) leaders.set(sites.index(0, node), shares);
    for (const [leader, share] of shares) {
      const [[index, sign]] = sites.value(0, leader);
      followers.set(index, [...(followers.get(index) ?? []), [node, sign * share]]);
    }
  }

  const endsOf = (axis: number, face: Point): Point[] => [-0.5, 0.5].map((side) => shifted(face, axis, side));
  const isLive = (node: Point): boolean => isStepped(node) || leaders.has(sites.index(0, node));
  const apertureOf = (axis: number, face: Point): number => {
    if (!endsOf(axis, face).every(isLive)) return 0;
    const [line, start] = [axis, 1 - axis].map((k) => cellOf(1 + axis, face)[k] + halo[k]);
    const overlaps = closed[axis][line].map(([low, high]) =>
      Math.max(0, Math.min(high, start + 1) - Math.max(low, start)),
    );
    const aperture = 1 - sum(overlaps);
    return aperture > NARROWEST_APERTURE ? aperture : 0;
  };
  const groupOf = (node: Point): Shares => [[node, 1], ...(followers.get(sites.index(0, node)) ?? [])];
  const massOf = (node: Point): number =>
    sum(groupOf(node).map(([cell, share]) => Math.abs(share) * areaOf(cell)));
  const follower = (node: Point): Terms | undefined => {
    const [[index, sign]] = sites.value(0, node);
    const shares = leaders.get(index);
    return shares && sumTerms(shares.map(([leader, share]) => [sign * share, sites.value(0, leader)]));
  };

  const gradient = (axis: number, face: Point): Terms | undefined => {
    const ends = endsOf(axis, face);
    if (
      ends.every((node) => isStepped(node) && sites.regionAt(node) !== metal) &&
      sites.regionAt(face) !== metal
    )
      return undefined;
    const values = ends.map((node) => {
      const terms = follower(node);
      return terms
        ? note({ kind: "ghost", plane: 0, point: node, axis, derivative: 0, terms })
        : sites.value(0, node);
    });
    return sumTerms(values.map((terms, end) => [(2 * end - 1) / grid[axis].spacing, terms]));
  };
  const outflow = (axis: number, node: Point): Terms | undefined => {
    const isWhole = endsOf(axis, node).every((face) => apertureOf(axis, face) === 1);
    if (isWhole && massOf(node) === 1) return undefined;
    const factor = 1 / (massOf(node) * grid[axis].spacing);
    return sumTerms(
      groupOf(node).flatMap(([cell, share]) =>
        endsOf(axis, cell).map(
          (face, end) =>
            [(2 * end - 1) * factor * share * apertureOf(axis, face), sites.value(1 + axis, face)] as const,
        ),
      ),
    );
  };

  return {
    share: (plane, point) =>
      plane > 0 ? apertureOf(plane - 1, point) : isStepped(point) ? massOf(point) : 0,
    slope(plane, axis, point) {
      const terms = plane === 0 ? gradient(axis, point) : outflow(axis, point);
      return terms && note({ kind: "irregular", plane, point, axis, derivative: 1, terms });
    },
    follower,
    regionFor(plane, point) {
      const nodes = plane === 0 ? [point] : endsOf(plane - 1, point);
      const around = nodes.flatMap((node) => [
        node,
        ...(leaders.get(sites.index(0, node)) ?? []).map(([leader]) => leader),
        ...sites.axes.flatMap((axis) => endsOf(axis, node)),
      ]);
      return around.map((site) => sites.regionAt(site)).find((region) => region !== metal);
    },
  };
}
