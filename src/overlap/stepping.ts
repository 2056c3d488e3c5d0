/** Turns a scheme's stages into passes over all the grids. */
import type { Composite } from "../mesh/overlap";
import { forEachNear } from "../mesh/overlap/classify";
import { ACTIVE, type Grid, UNUSED } from "../mesh/overlap/grids";
import type { RowStage } from "../solver/rows";
import { CLEAR_CELLS, depthIn, type LayerUpdate } from "./absorber";
import { type Assembly, sheetFor } from "./assembly";
import { metricOf } from "./laplacians";
import type { Medium, Setting, Stage, Zone } from "./scheme";
import { type Pass, type Span, spansWhere, SweepBuilder } from "./sweeps";

/** A grid, with what a scheme needs to know of it. */
export interface Patch extends Setting {
  grid: Grid;
  spans: Record<Zone, Span[]>;
}

/** The outer block's last `margin` cells at each open side absorb or, if `isGiven`, are filled from a known field. */
export function patchesOf(
  { grids, kinds, walls, collars }: Pick<Composite, "grids" | "kinds" | "walls" | "collars">,
  media: Medium[],
  dt: number,
  margin: number,
  isGiven: boolean,
): Patch[] {
  const isNear = new Uint8Array(kinds.length);
  const reach = Math.max(
    0,
    ...collars.flat().map(({ height, wallRow, depthStep }) => (height - wallRow) * depthStep),
  );
  return grids.map((grid) => {
    if (grid.kind === "collar") isNear.fill(1, grid.start, grid.start + grid.width * grid.height);
    else {
      const own = walls.filter((_, wall) => collars[wall].some(({ region }) => region === grid.region));
      forEachNear(grid, own, reach, (node) => (isNear[node] = 1));
    }
    const medium = media[grid.region];
    const [columns, rows] = [grid.width, grid.height].map((length, axis) =>
      Float64Array.from({ length }, (_, index) =>
        grid.kind === "block" && grid.region === 0 ? depthIn(grid, margin, axis, index) : 0,
      ),
    );
    const depth = (i: number, j: number): number => Math.max(columns[i], rows[j]);
    const [clear, overlap] = [0, 1].map((near) =>
      spansWhere(grid, (node, i, j) => isNear[node] === near && kinds[node] === ACTIVE && depth(i, j) <= 0),
    );
    const beyond = spansWhere(grid, (_, i, j) => depth(i, j) > 0);
    const filled = spansWhere(grid, (node) => kinds[node] !== ACTIVE && kinds[node] !== UNUSED);
    const given = isGiven ? [...filled, ...beyond] : filled;
    return {
      grid,
      medium,
      dt,
      metric: metricOf(grid, dt / Math.sqrt(medium.a * medium.b)),
      spans: {
        clear,
        overlap,
        layer: isGiven ? [] : beyond,
        rim: isGiven ? [] : spansWhere(grid, (_, i, j) => depth(i, j) > 0 && depth(i, j) <= CLEAR_CELLS),
        filled: given,
        set: grid.kind === "collar" ? [...given, [grid.wallRow, 0, grid.width]] : given,
      },
    };
  });
}

/** Spans that meet are joined, since long runs are swept faster. */
export function spansIn({ spans }: Pick<Patch, "spans">, zones: Zone[]): Span[] {
  const joined: Span[] = [];
  for (const [row, from, to] of zones
    .flatMap((zone) => spans[zone])
    .sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    const last = joined.at(-1);
    if (last?.[0] === row && last[2] === from) last[2] = to;
    else joined.push([row, from, to]);
  }
  return joined;
}

export function passesOf(
  assembly: Assembly,
  patches: Patch[],
  stagesOf: (setting: Setting) => Stage[],
  rows: Record<"force" | "fill", RowStage[]>,
): Pass[] {
  const stages = patches.map(stagesOf);
  return stages[0].flatMap((first, number): Pass[] => {
    if (typeof first === "string") return rows[first];
    const sweep = new SweepBuilder();
    patches.forEach((patch, k) => {
      const stage = stages[k][number];
      for (const { zones, target, terms } of typeof stage === "string" ? [] : stage) {
        const taps = terms.flatMap(([plane, operator]) =>
          patch.metric.calculus.plus(operator).map((tap) => ({ ...tap, plane })),
        );
        addUpdate(assembly, sweep, patch.grid, { spans: spansIn(patch, zones), target, taps });
      }
    });
    return [sweep.build()];
  });
}

export function layerPasses(assembly: Assembly, grid: Grid, stages: LayerUpdate[][]): Pass[] {
  return stages.map((updates) => {
    const sweep = new SweepBuilder();
    for (const update of updates) addUpdate(assembly, sweep, grid, update);
    return sweep.build();
  });
}

function addUpdate(
  assembly: Assembly,
  sweep: SweepBuilder,
  grid: Grid,
  { spans, target, taps }: LayerUpdate,
): void {
  for (const component of assembly.components) {
    const placed = taps.map((tap) => ({ ...tap, plane: assembly.planeStart(tap.plane, component) }));
    sweep.add(sheetFor(grid, component), spans, assembly.planeStart(target, component), placed);
  }
}
