/** Builds a solver on the staggered grid from a rule for turning shapes into a medium. */
import { highestIndexOf, longestStepFor } from "../materials/dispersion";
import { scale } from "../numerics/complex";
import { TAU } from "../numerics/scalar";
import { extentsOf } from "../scenario/domain";
import { frequenciesOf } from "../scenario/monitors";
import { susceptibility } from "../scenario/poles";
import type { Scenario, Source } from "../scenario/schema";
import type { Discretisation, Program, Raster, Settings, Solver } from "../solver/contract";
import { largestDrive } from "../solver/rows";
import { currentsOf, type WaveMedium } from "../sources/currents";
import { usefulBand } from "../sources/waveform";
import { createAbsorber } from "./absorber";
import { createPoleDamper } from "./absorber-damping";
import { Assembly } from "./assembly";
import { writeIrregularFaces, writeRegular, writeThinWalls } from "./coefficients";
import { StaggeredCpuStepper } from "./cpu-stepper";
import type { StaggeredData } from "./data";
import { edgePieces, FLUX_TIME_OFFSET } from "./edge";
import { createGpuStepper } from "./gpu-stepper";
import { createGrid, type Grid, latticeOf, spacingsOf, stableStep, toGrid, toScene } from "./grid";
import { incidentScalar, leadTime } from "./incident-line";
import { initialState } from "./initial";
import { type Medium, stableStepOf } from "./medium";
import { type Coefficients, createPatch, type Patch } from "./patch";
import { addPlaneWave, surroundingMedium } from "./plane-wave";
import { Sampler } from "./sampler";

/** `courant` is the time step as a fraction of the stability limit. */
export type MediumRule = (patch: Patch, courant: number) => Medium;

/** Finer grids are drawn from every second or third cell, since no screen shows more. */
const WIDEST_RASTER = 2048;

export function staggeredSolver(rule: MediumRule): Solver<StaggeredData> {
  return {
    discretise: (scenario, settings) => discretise(scenario, settings, rule),
    createCpu: (program) => new StaggeredCpuStepper(program),
    createGpu: createGpuStepper,
  };
}

function discretise(scenario: Scenario, settings: Settings, rule: MediumRule): Discretisation<StaggeredData> {
  const grid = createGrid(scenario, settings);
  const patch = createPatch(scenario, grid);
  const medium = rule(patch, settings.options.courant);
  const stableDt = stableStepOf(patch);
  const { courant } = settings.options;
  // A step over the limit is the user's experiment, so it is left as it is.
  const dt = courant > 1 ? courant * stableDt : courant * Math.min(stableDt, longestStepFor(scenario));
  const lowestIndex = stableDt / stableStep(spacingsOf(grid), 1);
  const highestIndex = Math.max(lowestIndex, Math.sqrt(patch.extremes.product), highestIndexOf(scenario));
  const assembly = new Assembly(grid, dt, createPoleDamper(patch, medium, 1 / lowestIndex));
  writeRegular(assembly, patch, medium);

  const tuning = { speed: 1 / lowestIndex, lowestAngularFrequency: TAU * lowestFrequency(scenario) };
  const absorbers: StaggeredData["absorbers"] = [
    createAbsorber(assembly, 0, tuning),
    createAbsorber(assembly, 1, tuning),
  ];
  const incidentLines = scenario.sources.flatMap((source, i) =>
    source.kind === "plane" ? [addPlaneWave(assembly, patch, medium, source, i)] : [],
  );
  const sharedSize = assembly.stateSize;
  writeIrregularFaces(assembly, patch, medium, absorbers);
  writeThinWalls(assembly, patch, medium);
  const sampler = new Sampler(assembly, patch, medium);
  scenario.sources.forEach((source, i) => addCurrents(assembly, sampler, scenario, source, i));

  const stages = {
    flux: assembly.flux.build(),
    gather: assembly.gather.build(),
    scalar: assembly.scalar.build(),
    seed: assembly.seed.build(),
  };
  const polarization = assembly.polarization.build(patch.metalPins, (count) => assembly.allocate(count));
  const rasterStride = Math.ceil(Math.max(grid[0].count, grid[1].count) / WIDEST_RASTER);
  const program: Program<StaggeredData> = {
    data: {
      grid,
      stateSize: assembly.stateSize,
      sharedSize,
      gain: assembly.gain,
      loss: assembly.loss.some((loss) => loss > 0) ? assembly.loss : undefined,
      absorbers,
      incidentLines,
      polarization,
      stages,
      energyTerms: assembly.energyTerms,
      rasterStride,
      initialState: undefined,
    },
    dt: assembly.dt,
    stableDt,
    cells: assembly.cells,
    indexRange: [lowestIndex, highestIndex],
    signals: assembly.signals,
    drive: largestDrive(stages.flux) + largestDrive(stages.scalar),
    raster: rasterOf(grid, rasterStride),
    planeLead: incidentLines[0] && leadTime(incidentLines[0], grid),
    layoutKey: JSON.stringify([scenario.physics, grid, incidentLines]),
    lattice: latticeOf(grid),
  };
  if (scenario.initial) program.data.initialState = initialState(scenario, program, patch, medium);

  return {
    program,
    warnings: assembly.warnings,
    sample: (component, at) => ({
      terms: sampler.termsAt(component, at),
      timeOffset: component === 0 ? 0 : FLUX_TIME_OFFSET,
    }),
    sampleIncident: (at) => ({
      sample: { terms: incidentScalar(incidentLines[0], toGrid(grid, at)), timeOffset: 0 },
      medium: incidentLines[0].medium,
    }),
    edge: () => edgePieces(assembly, incidentLines),
    surrounding: surroundingMedium(patch, medium),
    // The phase speed differs by (kh)²/48 between an axis and a diagonal.
    splitting: (frequency) => (TAU * frequency * highestIndex * Math.max(...spacingsOf(grid))) ** 2 / 48,
  };
}

/** The lowest frequency that the absorbers must take. Without sources, the domain's size sets it. */
function lowestFrequency({ sources, monitors, domain }: Scenario): number {
  const driven = sources.map(({ waveform }) => usefulBand(waveform)[0]);
  const measured = monitors.flatMap(frequenciesOf);
  const lowest = Math.min(...driven, ...measured);
  return Number.isFinite(lowest) ? lowest : 0.25 / Math.max(...extentsOf(domain));
}

/** The medium that a source sees at its own frequency. In a metal, where no wave travels, any will do. */
function waveMediumOf(material: Coefficients | undefined, omega: number): WaveMedium {
  if (!material) return { a: 1, b: 1 };
  const a = material.a + susceptibility(material.scalarPoles, omega).re;
  const b = material.b + susceptibility(material.fluxPoles, omega).re;
  return a > 0 && b > 0 ? { a, b } : material;
}

function addCurrents(
  assembly: Assembly,
  sampler: Sampler,
  { domain }: Scenario,
  source: Source,
  number: number,
): void {
  if (source.kind === "plane") return;
  const [x, y] = assembly.grid;
  const currents = currentsOf(source, {
    domain,
    spacing: Math.min(...spacingsOf(assembly.grid)) / 2,
    mediumAt: (point) => waveMediumOf(sampler.coefficientsAt(point), TAU * source.waveform.frequency),
  });
  let radiates = false;
  for (const { at, component, strength } of currents) {
    const [stage, timeOffset] = component === 0 ? [assembly.scalar, 0.5] : [assembly.flux, 0];
    for (const [index, weight] of sampler.spreadAt(component, at)) {
      const factor = (-assembly.gain[index] * weight) / (x.spacing * y.spacing);
      stage.add(index, assembly.drive(number, scale(strength, factor), timeOffset));
      radiates = true;
    }
  }
  if (!radiates)
    assembly.warnings.push(
      `sources[${number}] lies inside metal or outside the domain, so it radiates nothing.`,
    );
}

function rasterOf(grid: Grid, stride: number): Raster {
  const [width, height] = grid.map(({ count }) => Math.ceil(count / stride));
  // A pixel shows the cell at or just past its middle.
  const [x, y] = grid.map(({ first }) => first + (stride % 2 === 0 ? 0.5 : 0));
  return {
    width,
    height,
    min: toScene(grid, [x, y]),
    max: toScene(grid, [x + width * stride, y + height * stride]),
    fluxLag: -FLUX_TIME_OFFSET,
  };
}
