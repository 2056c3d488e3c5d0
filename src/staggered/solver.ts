/** Builds a solver on the staggered grid from a rule for turning shapes into a medium. */
import { highestIndexOf, longestStepFor } from "../materials/dispersion";
import { TAU } from "../numerics/scalar";
import type { Values } from "../numerics/sparse";
import type { Scenario } from "../scenario/schema";
import type { Discretisation, Program, Settings, Solver } from "../solver/contract";
import { largestDrive } from "../solver/rows";
import { createAbsorber, lowestFrequency } from "./absorber";
import { createPoleDamper } from "./absorber-damping";
import { Assembly, type Checkpoint } from "./assembly";
import { writeIrregularFaces, writeRegular, writeThinWalls } from "./coefficients";
import { StaggeredCpuStepper } from "./cpu-stepper";
import { addCurrents } from "./currents";
import type { StaggeredData } from "./data";
import { FLUX_TIME_OFFSET } from "./edge";
import { gpuSolver } from "./gpu-stepper";
import { createGrid, isPeriodic, latticeOf, spacingsOf, stableStep } from "./grid";
import { leadTime } from "./incident-line";
import { initialState } from "./initial";
import { type Medium, stableStepOf } from "./medium";
import { createObservers, rasterOf, rasterStrideOf } from "./observers";
import { createPatch, type Patch } from "./patch";
import { addPlaneWave } from "./plane-wave";
import { Sampler } from "./sampler";
import { changedCells, splice, windowOn } from "./window";

/** `courant` is the time step as a fraction of the stability limit. */
export type MediumRule = (patch: Patch, courant: number) => Medium;

/** A scene's geometry, worked out on the grid. */
interface Build {
  scenario: Scenario;
  settings: Settings;
  rule: MediumRule;
  patch: Patch;
  medium: Medium;
}

/** What a set-up leaves for a revision to build on. */
interface Assembled {
  assembly: Assembly;
  program: Program<StaggeredData>;
  /** The assembly as it was once the plane waves were in. */
  planeWaves: Checkpoint;
}

interface Revised extends Assembled {
  /** The rows of the grid that differ. */
  rows: [first: number, end: number];
  /** Whether the plane waves, and the cells that they enter by, are as they were. */
  keepsPlaneWaves: boolean;
}

/** Room for the irregular unknowns that edits may add before the state must be made afresh. */
const SPARE_VALUES = 2 ** 16;

export function staggeredSolver(rule: MediumRule): Solver<StaggeredData> {
  return {
    discretise(scenario, settings) {
      const patch = createPatch(scenario, createGrid(scenario, settings));
      return assemble({ scenario, settings, rule, patch, medium: rule(patch, settings.options.courant) });
    },
    createCpu: (program, revised) =>
      new StaggeredCpuStepper(program, revised as StaggeredCpuStepper | undefined),
    createTunedCpu: (program, tuning, revised) =>
      new StaggeredCpuStepper<Values>(program, revised as StaggeredCpuStepper | undefined, tuning),
    ...gpuSolver,
  };
}

/** Rebuilds the cells round the objects that differ. The sparse rows along outlines are all made anew. */
function revise(
  old: Build,
  assembled: Assembled,
  scenario: Scenario,
): Discretisation<StaggeredData> | undefined {
  const settingOf = ({ physics, domain, materials, background }: Scenario): string =>
    JSON.stringify([physics, domain, materials, background]);
  const regionsOf = ({ regions, angularFrequency, angularBand }: Patch): string =>
    JSON.stringify([regions.map(({ fill }) => fill.name), angularFrequency, angularBand]);
  if (settingOf(scenario) !== settingOf(old.scenario)) return undefined;
  const patch = createPatch(scenario, old.patch.grid);
  if (regionsOf(patch) !== regionsOf(old.patch)) return undefined;
  Object.assign(patch.extremes, old.patch.extremes);

  const core = changedCells(old.scenario, scenario, patch);
  let rows: Revised["rows"] = [0, 0];
  if (core) {
    const part = windowOn(patch, core);
    splice(old.medium, patch, old.rule(part, old.settings.options.courant), part, core);
    // What touches one side sets the damping of the poles all along that side.
    const isAtSide = core.min.includes(0) || core.max[0] === patch.width || core.max[1] === patch.height;
    const isDispersive = patch.regions.some(({ fill }) => fill.poles.length > 0);
    const { size } = patch.grid[1];
    rows = isAtSide && isDispersive ? [0, size] : [core.min[1], Math.min(core.max[1], size)];
  }
  const planesOf = ({ sources }: Scenario): string =>
    JSON.stringify(sources.map((source) => source.kind === "plane" && source));
  const isClearOfSides = patch.grid.every(
    (axis, i) =>
      !core || isPeriodic(axis) || (core.min[i] >= axis.first && core.max[i] <= axis.first + axis.count),
  );
  const keepsPlaneWaves = isClearOfSides && planesOf(scenario) === planesOf(old.scenario);
  const revision = assemble({ ...old, scenario, patch }, { ...assembled, rows, keepsPlaneWaves });
  const { program } = assembled;
  const { dt, layoutKey, data } = revision.program;
  const fits = data.stateSize <= (data.capacity ?? 0) && !data.loss === !program.data.loss;
  return fits && dt === program.dt && layoutKey === program.layoutKey ? revision : undefined;
}

/** The regular stencil's coefficients: all of them or, for a revision, those of the rows that changed. */
function coefficientsOf(
  { gain, loss, cells, grid, stateSize }: Assembly,
  sharedSize: number,
  { isEditable, capacity }: Settings,
  revised: Revised | undefined,
): Pick<StaggeredData, "gain" | "loss" | "band" | "capacity"> {
  const hasLoss = (values: Float64Array): boolean => {
    // Many times quicker than `some`, on millions of zeros.
    for (let i = 0; i < values.length; i++) if (values[i] > 0) return true;
    return false;
  };
  if (!revised) {
    const roomy = Math.min(2 * stateSize - sharedSize + SPARE_VALUES, Math.max(capacity, stateSize));
    return { gain, loss: hasLoss(loss) ? loss : undefined, capacity: isEditable ? roomy : undefined };
  }
  const [from, to] = revised.rows.map((row) => row * grid[0].size);
  const starts = [0, cells, 2 * cells].map((plane) => plane + from);
  const cut = (values: Float64Array, start: number): Float64Array => values.slice(start, start + to - from);
  const isLossy =
    !!revised.program.data.loss || starts.some((start) => hasLoss(loss.subarray(start, start + to - from)));
  const slices = starts.map((start) => ({
    start,
    gain: cut(gain, start),
    loss: isLossy ? cut(loss, start) : undefined,
  }));
  const none = new Float64Array(0);
  return {
    gain: none,
    loss: isLossy ? none : undefined,
    band: { rows: revised.rows, slices },
    capacity: revised.program.data.capacity,
  };
}

function assemble(build: Build, revised?: Revised): Discretisation<StaggeredData> {
  const { scenario, settings, patch, medium } = build;
  const { grid } = patch;
  const stableDt = stableStepOf(patch);
  const { courant } = settings.options;
  // A step over the limit is the user's experiment, so it is left as it is.
  const dt = courant > 1 ? courant * stableDt : courant * Math.min(stableDt, longestStepFor(scenario));
  const lowestIndex = stableDt / stableStep(spacingsOf(grid), 1);
  const highestIndex = Math.max(lowestIndex, Math.sqrt(patch.extremes.product), highestIndexOf(scenario));
  const assembly = new Assembly(
    grid,
    dt,
    createPoleDamper(patch, medium, 1 / lowestIndex),
    revised?.assembly,
  );
  writeRegular(assembly, patch, medium, revised?.rows);

  const tuning = { speed: 1 / lowestIndex, lowestAngularFrequency: TAU * lowestFrequency(scenario) };
  const absorbers: StaggeredData["absorbers"] = [
    createAbsorber(assembly, 0, tuning),
    createAbsorber(assembly, 1, tuning),
  ];
  const kept = revised?.keepsPlaneWaves ? revised : undefined;
  if (kept) assembly.restore(kept.planeWaves);
  const incidentLines =
    kept?.program.data.incidentLines ??
    scenario.sources.flatMap((source, i) =>
      source.kind === "plane" ? [addPlaneWave(assembly, patch, medium, source, i)] : [],
    );
  const planeWaves = kept?.planeWaves ?? assembly.checkpoint();
  const sharedSize = assembly.stateSize;
  writeIrregularFaces(
    assembly,
    patch,
    medium,
    absorbers,
    scenario.monitors.some(({ kind }) => kind === "energy"),
  );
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
      ...coefficientsOf(assembly, sharedSize, settings, revised),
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
    isRevision: !!revised,
  };
  if (scenario.initial && !revised)
    program.data.initialState = initialState(scenario, program, patch, medium);

  return {
    program,
    warnings: assembly.warnings,
    revise: settings.isEditable
      ? (edited) => revise(build, { assembly, program, planeWaves }, edited)
      : undefined,
    ...createObservers({ assembly, patch, medium, sampler, incidentLines, highestIndex }),
  };
}
