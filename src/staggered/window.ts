/** Works out the medium afresh only where objects have changed, and splices it into the one that is kept. */
import { outlineOf } from "../geometry/outline";
import { type Box, boundsOf, clipToBox, mapRings, type Point } from "../geometry/rings";
import { clamp } from "../numerics/scalar";
import type { Scenario } from "../scenario/schema";
import { AXES, type Grid, isPeriodic, toGrid } from "./grid";
import { GROUND, type Link, type Medium, type Splinter } from "./medium";
import { cellPosition, HALO, type Patch } from "./patch";

/** The cells, in patch coordinates, whose coefficients can differ between two scenes. Undefined if there are none. */
export function changedCells(before: Scenario, after: Scenario, patch: Patch): Box | undefined {
  const [old, fresh] = [before, after].map(({ objects }) => objects.map((object) => JSON.stringify(object)));
  const shortest = Math.min(old.length, fresh.length);
  let [head, tail] = [0, 0];
  while (head < shortest && old[head] === fresh[head]) head++;
  while (head + tail < shortest && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  const isChanged = (i: number, length: number): boolean =>
    i >= head && i < length - tail && (old.length !== fresh.length || old[i] !== fresh[i]);
  const changed = [before, after].flatMap(({ objects }) =>
    objects.filter((_, i) => isChanged(i, objects.length)),
  );
  const outlines = changed.flatMap((object) => outlineOf(object, patch.grid[0].spacing / 2));
  if (outlines.length === 0) return undefined;

  const bounds = boundsOf(mapRings(outlines, (point) => toGrid(patch.grid, point)));
  const [x, y] = AXES.map((axis) => spanOf(patch.grid, axis, bounds, [patch.width, patch.height][axis]));
  return { min: [x[0], y[0]], max: [x[1], y[1]] };
}

/** What reaches an open side runs on through the absorber, and along a periodic axis it has images. */
function spanOf(grid: Grid, axis: number, { min, max }: Box, length: number): [number, number] {
  const { first, count } = grid[axis];
  if (isPeriodic(grid[axis])) return [0, length];
  const low = min[axis] < first + 1 ? 0 : Math.floor(min[axis]) - HALO;
  const high = max[axis] > first + count - 1 ? length : Math.ceil(max[axis]) + HALO;
  return [clamp(low, 0, length - 1), clamp(high, 1, length)];
}

/** The part of a patch round `core`, wide enough that its own edges have no effect there. */
export function windowOn(patch: Patch, core: Box): Patch {
  const [x0, y0] = core.min.map((low) => Math.max(low - HALO, 0));
  const [width, height] = [
    Math.min(core.max[0] + HALO, patch.width) - x0,
    Math.min(core.max[1] + HALO, patch.height) - y0,
  ];
  // Off the grid lines, like every other vertex.
  const reach: Box = { min: [x0 - 1.3, y0 - 1.3], max: [x0 + width + 1.3, y0 + height + 1.3] };
  const regions = patch.regions.map(({ fill, rings, at }) => ({
    fill,
    rings: mapRings(clipToBox(rings, reach), ([x, y]) => [x - x0, y - y0]),
    at: (x: number, y: number) => at(x + x0, y + y0),
  }));
  const metal = regions.find(({ fill }) => fill.isMetal)?.rings ?? [];
  return {
    ...patch,
    halo: [patch.halo[0] - x0, patch.halo[1] - y0],
    width,
    height,
    strides: [1, width],
    regions,
    metal,
  };
}

/** Replaces `core` of `medium`, which covers `patch`, by the same cells of `part`, which covers `window`. */
export function splice(medium: Medium, patch: Patch, part: Medium, window: Patch, core: Box): void {
  const [x0, y0]: Point = [patch.halo[0] - window.halo[0], patch.halo[1] - window.halo[1]];
  const toWhole = (cell: number): number =>
    (Math.floor(cell / window.width) + y0) * patch.width + (cell % window.width) + x0;
  const isInCore = (cell: number): boolean => {
    const [i, j] = cellPosition(patch, cell);
    return i >= core.min[0] && i < core.max[0] && j >= core.min[1] && j < core.max[1];
  };

  const arraysOf = ({ mass, damping, filling, openings, faces }: Medium): (Float64Array | Int32Array)[] => [
    mass,
    damping,
    filling,
    ...openings,
    ...faces.flatMap(({ compliance, rate }) => [compliance, rate]),
  ];
  const sources = arraysOf(part);
  arraysOf(medium).forEach((target, k) => {
    for (let j = core.min[1]; j < core.max[1]; j++) {
      const start = (j - y0) * window.width + core.min[0] - x0;
      target.set(sources[k].subarray(start, start + core.max[0] - core.min[0]), toWhole(start));
    }
  });

  const spliceMap = <Value>(
    target: Map<number, Value>,
    source: Map<number, Value>,
    move = (value: Value): Value => value,
  ): void => {
    for (const cell of target.keys()) if (isInCore(cell)) target.delete(cell);
    for (const [cell, value] of source) if (isInCore(toWhole(cell))) target.set(toWhole(cell), move(value));
  };
  spliceMap(medium.poles, part.poles);
  for (const axis of AXES) {
    spliceMap(medium.faces[axis].poles, part.faces[axis].poles);
    spliceMap(medium.faces[axis].irregular, part.faces[axis].irregular, (branches) =>
      branches.map((branch) => ({
        ...branch,
        cross: branch.cross.map(([other, face, stiffness]) => [other, toWhole(face), stiffness]),
      })),
    );
  }
  spliceThinWalls(medium, [
    {
      from: { ...medium },
      cells: patch.width * patch.height,
      place: (cell) => cell,
      isKept: (cell) => !isInCore(cell),
    },
    { from: part, cells: window.width * window.height, place: toWhole, isKept: isInCore },
  ]);
}

interface Share {
  from: Medium;
  cells: number;
  /** A cell's number in the whole patch, and whether the cell of that number comes from this share. */
  place: (cell: number) => number;
  isKept: (cell: number) => boolean;
}

/** Splinters are numbered after the cells, so the kept ones are numbered afresh, and the links follow. */
function spliceThinWalls(medium: Medium, shares: [whole: Share, part: Share]): void {
  const [{ cells }] = shares;
  const keyOf = ({ cell, piece }: Splinter): string => `${cell} ${piece}`;
  const kept = shares.flatMap(({ from, cells: first, place, isKept }) =>
    from.splinters
      .map(({ cell, piece }, i) => ({ cell: place(cell), piece, mass: from.mass[first + i] }))
      .filter(({ cell }) => isKept(cell)),
  );
  const numbers = new Map(kept.map((splinter, i) => [keyOf(splinter), cells + i]));
  medium.links = shares.flatMap(({ from, cells: first, place, isKept }) => {
    const renumber = (node: number): number => {
      if (node < first) return node === GROUND ? GROUND : place(node);
      const { cell, piece } = from.splinters[node - first];
      return numbers.get(keyOf({ cell: place(cell), piece })) ?? place(cell);
    };
    return from.links
      .filter(({ face }) => isKept(place(face)))
      .map((link): Link => ({
        ...link,
        face: place(link.face),
        from: renumber(link.from),
        to: renumber(link.to),
      }));
  });
  medium.splinters = kept.map(({ cell, piece }) => ({ cell, piece }));

  // Spare room saves copying every cell's mass each time that the number of splinters grows.
  if (medium.mass.length < cells + kept.length) {
    const grown = new Float64Array(cells + 2 * kept.length);
    grown.set(medium.mass);
    medium.mass = grown;
  }
  medium.mass.set(
    kept.map(({ mass }) => mass),
    cells,
  );
}
