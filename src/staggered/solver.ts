/** Builds a solver on the staggered grid from a rule for turning shapes into a medium. */
import { highestIndexOf, longestStepFor } from "../materials/dispersion";
import { TAU } from "../numerics/scalar";
import { extentsOf } from "../scenario/domain";
import { frequenciesOf } from "../scenario/monitors";
import type { Scenario } from "../scenario/schema";
import type { Discretisation, Program, Settings, Solver } from "../solver/contract";
import { largestDrive } from "../solver/rows";
import { usefulBand } from "../sources/waveform";
import { createAbsorber } from "./absorber";
import { createPoleDamper } from "./absorber-damping";
import { Assembly } from "./assembly";
import { writeIrregularFaces, writeRegular, writeThinWalls } from "./coefficients";
import { StaggeredCpuStepper } from "./cpu-stepper";
import { addCurrents } from "./currents";
import type { StaggeredData } from "./data";
import { FLUX_TIME_OFFSET } from "./edge";
import { createGpuStepper } from "./gpu-stepper";
import { createGrid, latticeOf, spacingsOf, stableStep } from "./grid";
import { leadTime } from "./incident-line";
import { initialState } from "./initial";
import { type Medium, stableStepOf } from "./medium";
import { createObservers, rasterOf, rasterStrideOf } from "./observers";
import { createPatch, type Patch } from "./patch";
import { addPlaneWave } from "./plane-wave";
import { Sampler } from "./sampler";

/** `courant` is the time step as a fraction of the stability limit. */
export type MediumRule = (patch: Patch, courant: number) => Medium;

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
  addCurrents(assembly, sampler, scenario);

  const stages = {
    flux: assembly.flux.build(),
    gather: assembly.gather.build(),
    scalar: assembly.scalar.build(),
    seed: assembly.seed.build(),
  };
  const polarization = assembly.polarization.build(patch.metalPins, (count) => assembly.allocate(count));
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
      rasterStride: rasterStrideOf(grid),
      initialState: undefined,
    },
    dt: assembly.dt,
    stableDt,
    cells: assembly.cells,
    indexRange: [lowestIndex, highestIndex],
    signals: assembly.signals,
    drive: largestDrive(stages.flux) + largestDrive(stages.scalar),
    raster: rasterOf(grid, -FLUX_TIME_OFFSET),
    planeLead: incidentLines[0] && leadTime(incidentLines[0], grid),
    layoutKey: JSON.stringify([scenario.physics, grid, incidentLines]),
    lattice: latticeOf(grid),
  };
  if (scenario.initial) program.data.initialState = initialState(scenario, program, patch, medium);

  return {
    program,
    warnings: assembly.warnings,
    ...createObservers({ assembly, patch, medium, sampler, incidentLines, highestIndex }),
  };
}

/** The lowest frequency that the absorbers must take. Without sources, the domain's size sets it. */
function lowestFrequency({ sources, monitors, domain }: Scenario): number {
  const driven = sources.map(({ waveform }) => usefulBand(waveform)[0]);
  const measured = monitors.flatMap(frequenciesOf);
  const lowest = Math.min(...driven, ...measured);
  return Number.isFinite(lowest) ? lowest : 0.25 / Math.max(...extentsOf(domain));
}
