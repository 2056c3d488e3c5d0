/** How monitors and the painter see a grid. */
import { TAU } from "../numerics/scalar";
import type { Discretisation, Part, Raster, Sample } from "../solver/contract";
import type { Assembly } from "./assembly";
import type { IncidentLine } from "./data";
import { edgePieces, FLUX_TIME_OFFSET } from "./edge";
import { AXES, type Grid, oriented, spacingsOf, toGrid, toScene } from "./grid";
import { incidentScalar } from "./incident-line";
import type { Medium } from "./medium";
import type { Patch } from "./patch";
import { surroundingMedium } from "./plane-wave";
import type { FieldSampler } from "./sampler";

/** Finer grids are drawn from every second or third cell, since no screen shows more. */
const WIDEST_RASTER = 2048;

export interface Observed {
  assembly: Assembly;
  patch: Patch;
  medium: Medium;
  sampler: FieldSampler;
  incidentLines: readonly IncidentLine[];
  highestIndex: number;
}

/** Samples are in the leapfrog scheme's unknowns and times. A method that keeps others gives a way to `translate` them. */
export function createObservers(
  { assembly, patch, medium, sampler, incidentLines, highestIndex }: Observed,
  translate: (sample: Sample) => Sample = (sample) => sample,
): Omit<Discretisation, "program" | "warnings" | "revise"> {
  const { grid } = assembly;
  const both = ({ total, incident }: Record<Part, Sample>): Record<Part, Sample> => ({
    total: translate(total),
    incident: translate(incident),
  });
  return {
    sample: (component, at) =>
      translate({
        terms: sampler.termsAt(component, at),
        timeOffset: component === 0 ? 0 : FLUX_TIME_OFFSET,
      }),
    sampleIncident: (at) => ({
      sample: { terms: incidentScalar(incidentLines[0], toGrid(grid, at)), timeOffset: 0 },
      medium: incidentLines[0].medium,
    }),
    edge: () =>
      edgePieces(assembly, incidentLines).map((piece) =>
        Object.assign(piece, { scalar: both(piece.scalar), outwardFlux: both(piece.outwardFlux) }),
      ),
    surrounding: () => surroundingMedium(patch, medium),
    structure: () => ({ lines: nodeLines(grid), nodes: [] }),
    // The phase speed differs by (kh)²/48 between an axis and a diagonal, and curved walls add errors as large.
    splitting: (frequency) => (TAU * frequency * highestIndex * Math.max(...spacingsOf(grid))) ** 2 / 16,
  };
}

/** Each pixel of the raster stands for this many cells each way. */
export const rasterStrideOf = (grid: Grid): number =>
  Math.ceil(Math.max(grid[0].count, grid[1].count) / WIDEST_RASTER);

export function rasterOf(grid: Grid, fluxLag: number): Raster {
  const stride = rasterStrideOf(grid);
  const [width, height] = grid.map(({ count }) => Math.ceil(count / stride));
  // A pixel shows the cell at or just past its middle.
  const [x, y] = grid.map(({ first }) => first + (stride % 2 === 0 ? 0.5 : 0));
  return {
    width,
    height,
    min: toScene(grid, [x, y]),
    max: toScene(grid, [x + width * stride, y + height * stride]),
    fluxLag,
  };
}

/** The lines through the domain's nodes, for the overlay. */
export function nodeLines(grid: Grid): Float32Array {
  const lines = AXES.flatMap((axis) => {
    const [along, across] = [grid[axis], grid[1 - axis]];
    return Array.from({ length: along.isFlat ? 0 : along.count }, (_, k) =>
      [0, across.count].flatMap((end) =>
        toScene(grid, oriented(axis, along.first + k + 0.5, across.first + end)),
      ),
    );
  });
  return Float32Array.from(lines.flat());
}
