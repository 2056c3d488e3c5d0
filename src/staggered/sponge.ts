/**
 * An absorber for any scheme: outside each open side, every unknown decays at a rate σ that rises smoothly.
 * A perfectly matched layer must be derived afresh for each scheme and stepper, and may be unstable with it. A sponge
 * only takes energy away, but it reflects little only if it is wavelengths thick.
 */
import { roundTo } from "../numerics/scalar";
import { allBoundariesOf, extentsOf } from "../scenario/domain";
import { frequenciesOf } from "../scenario/monitors";
import type { Scenario } from "../scenario/schema";
import type { Program, Settings } from "../solver/contract";
import { directionOf } from "../sources/currents";
import { usefulBand } from "../sources/waveform";
import { createGrid, type Grid, MARGIN, spacingsOf, stableStep, VALUES_PER_CELL } from "./grid";
import { type Medium, stableStepOf } from "./medium";
import { createPatch, type Patch } from "./patch";
import { surroundingMedium } from "./plane-wave";
import { staircase } from "./staircase";

const GRADING = 3;
/** Nepers, one way, at normal incidence. */
const ATTENUATION = 4.5;
const FEWEST_CELLS = 24;
/** In 2D the sponge is no thicker than this, or than the domain is wide. */
const MOST_CELLS = 256;
const MOST_CELLS_IN_1D = 20_000;

/** σ at a position along an axis, in grid coordinates. */
export type SpongeRate = (axis: number, position: number) => number;

export interface SpongeLayout {
  grid: Grid;
  patch: Patch;
  /** Staircased. */
  medium: Medium;
  indexRange: Program["indexRange"];
  sponge: { cells: number; rateAt: SpongeRate };
  warnings: string[];
}

/** σ times the sponge's crossing time, at a depth from 0 to 1. */
export const spongeProfile = (depth: number): number =>
  ATTENUATION * (GRADING + 1) * Math.max(depth, 0) ** GRADING;

/** The longest wave that the monitors measure, or else that the sources are strong in, or else a quarter of the domain. */
function longestWavelength({ monitors, sources, domain }: Scenario): number {
  const measured = monitors.flatMap((monitor) =>
    monitor.kind === "resonances" ? [Math.max(monitor.band[0], monitor.band[1] / 4)] : frequenciesOf(monitor),
  );
  const driven = sources.map(({ waveform }) => Math.max(usefulBand(waveform)[0], waveform.frequency / 2));
  const frequencies = measured.length > 0 ? measured : driven;
  return frequencies.length > 0 ? 1 / Math.min(...frequencies) : Math.max(...extentsOf(domain)) / 4;
}

/** Lays a scene on a grid with a sponge. The method keeps `planes` values for each cell. */
export function layOutWithSponge(scenario: Scenario, settings: Settings, planes: number): SpongeLayout {
  const { resolution, options, capacity } = settings;
  const extents = extentsOf(scenario.domain);
  const wavelength = longestWavelength(scenario);
  const wantedAt = (density: number): number =>
    Math.max(Math.ceil(options.absorberWavelengths * (wavelength * density)), FEWEST_CELLS);
  const most = extents.length === 1 ? MOST_CELLS_IN_1D : MOST_CELLS;
  const cellsAt = (density: number): number =>
    Math.min(wantedAt(density), Math.max(most, Math.ceil(Math.max(...extents) * density)));
  const cells = cellsAt(resolution);

  const grid = createGrid(
    scenario,
    { ...settings, capacity: (capacity * VALUES_PER_CELL) / planes },
    cellsAt,
  );
  const patch = createPatch(scenario, grid);
  const medium = staircase(patch);
  const lowestIndex = stableStepOf(patch) / stableStep(spacingsOf(grid), 1);
  const rateAt: SpongeRate = (axis, position) => {
    const { first, count, spacing, sides } = grid[axis];
    const depths = [first - MARGIN - position, position - (first + count + MARGIN)];
    const depth = Math.max(...depths.map((beyond, end) => (sides[end] === "open" ? beyond / cells : 0)));
    return spongeProfile(depth) / (lowestIndex * cells * spacing);
  };

  const warnings = surroundingMedium(patch, medium) ? [] : fadingWaves(scenario, grid);
  if (cells < 0.75 * wantedAt(resolution) && allBoundariesOf(scenario.domain).includes("open")) {
    warnings.push(
      `The absorber is only ${roundTo(cells / (wavelength * resolution), 2)} wavelengths thick, so open sides will reflect. Lower the resolution, or use "conformal".`,
    );
  }
  return {
    grid,
    patch,
    medium,
    indexRange: [lowestIndex, Math.max(lowestIndex, Math.sqrt(patch.extremes.product))],
    sponge: { cells, rateAt },
    warnings,
  };
}

/** Unlike a perfectly matched layer, a sponge damps a wave that runs along it. */
function fadingWaves({ sources }: Scenario, grid: Grid): string[] {
  const fades = sources.some(
    (source) =>
      source.kind === "plane" &&
      directionOf(source.angle).some((part, axis) => part === 0 && grid[axis].sides.includes("open")),
  );
  const message =
    "The plane wave is not uniform, because this method's absorber damps it along the open sides. " +
    'Make those sides periodic, or use "conformal".';
  return fades ? [message] : [];
}
