/** The 3D grids as a scheme sees them, and its stages as passes over them all. */
import { type Vector, vectorOf } from "../../geometry/vectors";
import { ACTIVE, UNUSED } from "../../mesh/overlap/grids";
import type { Composite } from "../../mesh/overlap/solid";
import type { Chart } from "../../mesh/overlap/solid/chart";
import { type Block, type Collar, type Grid, offsetOfLine, paddingOf } from "../../mesh/overlap/solid/grids";
import { AXES, type Lattice } from "../../mesh/overlap/solid/lattice";
import { CLEAR_CELLS, type Grading, type LayerUpdate, stretchedStages } from "../absorber";
import type { Assembly } from "../assembly";
import type { Metric } from "../laplacians";
import type { Medium, OverlapScheme, Setting, Stage, Zone } from "../scheme";
import { Calculus, type Field, mapField, product } from "../stencil";
import { spansIn } from "../stepping";
import type { Pass, Span } from "../sweeps";
import { type SolidTap, solidSpans, SolidSweepBuilder } from "./sweeps";

export interface SolidPatch extends Setting {
  grid: Grid;
  /** Those of the metric's fields. */
  strides: Vector;
  spans: Record<Zone, Span[]>;
}

/** No stencil reads a collar's metric this near a point where its normals cross. */
const LEAST_STRETCH = 0.05;

export const spacingOf = (chart: Chart, column: number, offset: number, axis: number): number =>
  Math.max(chart.spacingAt(column, offset, axis), LEAST_STRETCH * chart.rulings[axis].spacing);

/** For a grid whose lines meet at right angles. `stride` is cΔt. */
export const orthogonalMetric = (shape: readonly number[], spacings: Field[], stride: number): Metric => ({
  calculus: new Calculus(shape),
  J: spacings.reduce(product),
  R: spacings.map((spacing, l) =>
    spacings.map((_, m) => (l === m ? mapField(spacing, (h) => (stride / h) ** 2) : 0)),
  ),
});

/** Round a body of revolution the metric is the same all along a row, and is kept once. */
export const metricWidthOf = ({ chart }: Collar): number =>
  chart.rulings[0].curve.isUniform ? 1 : chart.width;

function metricOf(lattice: Lattice, grid: Grid, stride: number): Pick<SolidPatch, "metric" | "strides"> {
  if (grid.kind === "block")
    return { metric: orthogonalMetric(grid.shape, [...lattice.spacings], stride), strides: [0, 0, 0] };
  const { chart, depthStep } = grid;
  const [width, height, lines] = [metricWidthOf(grid), chart.height, grid.shape[2]];
  const spacings = [0, 1].map((axis) =>
    Float64Array.from({ length: width * height * lines }, (_, node) => {
      const row = Math.floor(node / width);
      const column = (node % width) + chart.width * (row % height);
      return spacingOf(chart, column, offsetOfLine(grid, Math.floor(row / height)), axis);
    }),
  );
  return {
    metric: orthogonalMetric([width, height, lines], [...spacings, depthStep], stride),
    strides: [Number(width > 1), width, width * height],
  };
}

export function stableStepOn(
  composite: Composite,
  grid: Grid,
  medium: Medium,
  scheme: OverlapScheme,
): number {
  const limitFor = (spacings: readonly number[]): number =>
    scheme.stableStep(
      spacings.map((spacing) => 1 / (spacing * Math.sqrt(medium.a * medium.b))),
      composite.collars.length > 0,
      medium,
    );
  if (grid.kind === "block") return limitFor(composite.layout.lattice.spacings);
  const { distances } = composite.columnsOf(grid);
  let limit = Infinity;
  // Stencils that are applied twice feel the first ghosts' spacing too.
  for (let line = grid.wallLine - 1; line <= grid.topLine; line++) {
    const least = [0, 1].map((axis) =>
      distances.reduce(
        (smallest, distance, column) =>
          distance > 0
            ? smallest
            : Math.min(smallest, spacingOf(grid.chart, column, offsetOfLine(grid, line), axis)),
        Infinity,
      ),
    );
    limit = Math.min(limit, limitFor([...least, grid.depthStep]));
  }
  return limit;
}

/** How many cells into the margin at an open side an index lies. */
export const depthIn = (
  { sides }: Lattice,
  { shape, spans }: Block,
  margin: number,
  axis: number,
  index: number,
): number =>
  Math.max(
    ...[index, shape[axis] - 1 - index].map((cells, end) =>
      spans[axis] && sides[axis][end] === "open" ? margin - cells : -Infinity,
    ),
  );

/** The last `margin` cells at each open side absorb or, if `isGiven`, are filled from a known field. An absorber's last stays 0. */
export function patchOf(
  composite: Composite,
  grid: Grid,
  { medium, dt }: Omit<Setting, "metric">,
  margin: number,
  isGiven: boolean,
): SolidPatch {
  const { lattice } = composite.layout;
  const [kinds, isNear] = [composite.kinds, composite.isNear].map((values) => values.subarray(grid.start));
  const [alongI, alongJ, alongK] = grid.shape.map((length, axis) =>
    Array.from({ length }, (_, index) =>
      grid.kind === "block" ? depthIn(lattice, grid, margin, axis, index) : 0,
    ),
  );
  const stepped = (holds: (depth: number, node: number) => boolean): Span[] =>
    solidSpans(
      grid.shape,
      (node, i, j, k) => kinds[node] === ACTIVE && holds(Math.max(alongI[i], alongJ[j], alongK[k]), node),
    );
  const [clear, overlap] = [0, 1].map((near) =>
    stepped((depth, node) => depth <= 0 && isNear[node] === near),
  );
  const beyond = stepped((depth) => depth > 0 && (isGiven || depth < margin));
  const filled = solidSpans(grid.shape, (node) => kinds[node] !== ACTIVE && kinds[node] !== UNUSED);
  const given = isGiven ? [...filled, ...beyond] : filled;
  const onWall =
    grid.kind === "collar"
      ? overlap.filter(([row]) => Math.floor(row / grid.shape[1]) === grid.wallLine)
      : [];
  return {
    grid,
    medium,
    dt,
    ...metricOf(lattice, grid, dt / Math.sqrt(medium.a * medium.b)),
    spans: {
      clear,
      overlap,
      layer: isGiven ? [] : beyond,
      rim: isGiven ? [] : stepped((depth) => depth > 0 && depth <= CLEAR_CELLS),
      filled: given,
      set: [...given, ...onWall],
    },
  };
}

export function forEachIn({ grid, spans }: SolidPatch, zones: Zone[], visit: (node: number) => void): void {
  for (const [row, from, to] of zones.flatMap((zone) => spans[zone])) {
    for (let i = from; i < to; i++) visit(grid.start + row * grid.shape[0] + i);
  }
}

/** The passes that stand for a scheme's named stages, and those that bring some planes' mirror images up to date. */
export interface Interludes extends Record<"force" | "fill", Pass[]> {
  mirror(planes: number[]): Pass;
}

export function passesOf(
  assembly: Assembly,
  patches: SolidPatch[],
  scheme: OverlapScheme,
  interludes: Interludes,
): Pass[] {
  const stages = patches.map((patch) => scheme.step(patch));
  return stages[0].flatMap((first: Stage, number): Pass[] => {
    if (typeof first === "string") return interludes[first];
    const sweep = new SolidSweepBuilder();
    patches.forEach((patch, k) => {
      const { grid, metric, strides } = patch;
      const stage = stages[k][number];
      for (const { zones, target, terms } of typeof stage === "string" ? [] : stage) {
        const spans = spansIn(patch, zones);
        const taps = terms.flatMap(([plane, operator]) =>
          metric.calculus.plus(operator).map((tap) => ({ ...tap, plane, strides })),
        );
        addUpdate(assembly, sweep, grid, spans, target, taps);
      }
    });
    // The rim's stencils are the only ones that run between a step and its filling.
    const stale = first
      .filter(({ zones }) => zones.includes("rim"))
      .flatMap(({ terms }) => terms.map(([plane]) => plane));
    return [interludes.mirror(stale), sweep.build()];
  });
}

/** They also run on the first layer past a closed side, which the second level of differences reads. */
export function layerPasses(
  assembly: Assembly,
  lattice: Lattice,
  block: Block,
  grading: Grading,
  scheme: OverlapScheme,
): Pass[] {
  const [alongI, alongJ, alongK] = paddingOf(lattice, block);
  const isInner = (axis: number, index: number): boolean => index > 0 && index < block.shape[axis] - 1;
  const [okI, okJ, okK] = [alongI, alongJ, alongK].map((pads, axis) =>
    pads.map((pad, index) => pad <= 1 && isInner(axis, index)),
  );
  const stages = stretchedStages(grading, scheme.order, scheme.planes, (holds) =>
    solidSpans(block.shape, (_, i, j, k) => okI[i] && okJ[j] && okK[k] && holds(i, j, k)),
  );
  return stages.map((updates: LayerUpdate[]) => {
    const sweep = new SolidSweepBuilder();
    for (const { spans, target, taps } of updates) {
      const placed = taps.map((tap) => ({ ...tap, strides: vectorOf((axis) => Number(axis === tap.axis)) }));
      addUpdate(assembly, sweep, block, spans, target, placed);
    }
    return sweep.build();
  });
}

function addUpdate(
  assembly: Assembly,
  sweep: SolidSweepBuilder,
  { start, shape }: Grid,
  spans: Span[],
  target: number,
  taps: (SolidTap & { plane: number })[],
): void {
  const placements = AXES.map((component) => ({
    target: assembly.planeStart(target, component) + start,
    sources: taps.map(({ plane }) => assembly.planeStart(plane, component) + start),
  }));
  sweep.add(shape, spans, taps, placements);
}
