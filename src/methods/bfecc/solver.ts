/** Lee and Liu's scheme: a five-point step inside BFECC, with metal from ghost values along its normals. */
import { sum, TAU } from "../../numerics/scalar";
import { bandOfInterest } from "../../scenario/band";
import { extentsOf } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import type { Scenario } from "../../scenario/schema";
import type { Discretisation, Program, Settings, Solver } from "../../solver/contract";
import { largestDrive } from "../../solver/rows";
import { Assembly } from "../../staggered/assembly";
import { impulsesOf } from "../../staggered/currents";
import { createGrid, latticeOf, spacingsOf, toGrid, VALUES_PER_CELL } from "../../staggered/grid";
import { leadTime } from "../../staggered/incident-line";
import { initialFields } from "../../staggered/initial-fields";
import { rasterOf, rasterStrideOf } from "../../staggered/observers";
import { createPatch } from "../../staggered/patch";
import { findEntry, surroundingMedium } from "../../staggered/plane-wave";
import { staircase } from "../../staggered/staircase";
import { CellMarks } from "../../stencil/cell-marks";
import { StencilCpuStepper } from "../../stencil/cpu-stepper";
import type { StencilData } from "../../stencil/data";
import { createGpuStepper } from "../../stencil/gpu-stepper";
import { checkDrawing } from "../../stencil/hazards";
import { REGISTERS } from "../../stencil/runge-kutta";
import { DrawnShapes } from "../../stencil/shapes";
import { Sites } from "../../stencil/sites";
import { SplitAbsorber } from "./absorber";
import { Band } from "./band";
import { BaseStep } from "./base-step";
import { bfecc } from "./descriptor";
import { Ghosts } from "./ghosts";
import { addLine, incidentValue, NEIGHBOUR_SHARE } from "./incident";
import { edgePieces, now, structureOf } from "./observers";
import { NodeSampler } from "./sampler";
import { signalsFor, SweepBuilder } from "./sweeps";
import { findTips, LONGEST_TIP_STEP, NO_TIPS } from "./tips";

const WORST_LOSS = 0.15;

export const solver: Solver<StencilData> = {
  discretise,
  createCpu: (program) => new StencilCpuStepper(program),
  createGpu: createGpuStepper,
};

function discretise(scenario: Scenario, settings: Settings): Discretisation<StencilData> {
  const grid = createGrid(scenario, {
    ...settings,
    capacity: (settings.capacity * VALUES_PER_CELL) / (4 * REGISTERS),
  });
  const patch = createPatch(scenario, grid);
  const shapes = new DrawnShapes(patch);
  const spots = checkDrawing(patch, shapes);
  const sites = new Sites(patch, shapes, true);
  const material = patch.regions.find(({ fill }) => !fill.isMetal)?.at(0, 0);
  if (!material) throw InputError.at(["objects"], "Metal fills the whole domain, so there is no field.");
  const index = Math.sqrt(material.a * material.b);
  const stableDt = bfecc.stableStep(spacingsOf(grid), 1 / index);
  const dt = settings.options.courant * stableDt;

  const assembly = new Assembly(grid, dt);
  const allocate = (count: number): number => assembly.allocate(count);
  const absorber = new SplitAbsorber(grid, dt / index, allocate);
  const medium = staircase(patch);
  const waves = scenario.sources.flatMap((source, number) => {
    if (source.kind !== "plane") return [];
    const { portals, ambient } = findEntry(patch, medium, source, number, assembly.warnings);
    return [{ portals, ...addLine(assembly, source, number, ambient) }];
  });
  const incidentLines = waves.map(({ line }) => line);
  const sharedSize = assembly.stateSize;

  const band = new Band(sites, shapes);
  const tips =
    settings.switches.corners && dt <= LONGEST_TIP_STEP * stableDt ? findTips(sites, shapes) : NO_TIPS;
  const ghosts = new Ghosts(sites, band, tips, settings.switches.curvature, allocate);
  const base = new BaseStep(sites, material, band, tips, ghosts, absorber);
  const sampler = new NodeSampler(sites, band, material);
  writeGains(sites, band, base, assembly.gain);
  for (const { line, portals } of waves) base.addPortals(line, portals);
  scenario.sources.forEach((_, number) => {
    for (const { index: unknown, amplitude } of impulsesOf(assembly, sampler, scenario, number))
      base.extraRates.add(unknown, assembly.drive(number, amplitude, 0));
  });

  const special = new CellMarks(sites);
  special.addSides(2);
  for (const { point } of band.inLayer("rim")) special.addAround(point, 1);
  for (const node of tips.unaveraged) special.addAround(sites.locate(node).point, 1);
  for (const unknown of base.extraRates.keys()) special.addAround(sites.locate(unknown).point, 0);
  const size = assembly.stateSize;
  const builder = new SweepBuilder(size, dt);
  base.write(builder, special);
  for (const [unknown, row] of waves.flatMap(({ rows }) => [...rows])) builder.set(unknown, row);
  const setAside = new Map([...ghosts.quotients, ...waves.flatMap(({ midwayFluxes }) => [...midwayFluxes])]);
  const stages = builder.build([setAside, ghosts.images]);

  const program: Program<StencilData> = {
    data: {
      grid,
      incidentLines,
      rasterStride: rasterStrideOf(grid),
      size,
      sharedSize,
      isCollocated: true,
      table: stages[0].table,
      drive: stages[0].drive,
      ownStages: stages,
      gain: assembly.gain,
      initialState: scenario.initial && initialState(scenario, sites, assembly),
    },
    dt,
    stableDt,
    cells: sites.cells,
    indexRange: [index, index],
    signals: signalsFor(assembly.signals),
    drive: sum(stages.map(({ drive }) => largestDrive(drive))),
    raster: rasterOf(grid, 0),
    planeLead: incidentLines[0] && leadTime(incidentLines[0], grid),
    layoutKey: JSON.stringify(["bfecc", scenario.physics, grid, incidentLines]),
    // Three sweeps, each of three means and four differences.
    lattice: { ...latticeOf(grid), work: 3 * (3 + 4) },
  };
  return {
    program,
    warnings: [...assembly.warnings, ...checkDamping(scenario, program)],
    spots,
    structure: () => structureOf(sites, band, ghosts, scenario.physics),
    sample: (component, at) => now(sampler.termsAt(component, at)),
    sampleIncident: (at) => ({
      sample: now(incidentValue(incidentLines[0], 0, toGrid(grid, at))),
      medium: incidentLines[0].medium,
    }),
    edge: () => edgePieces(sites, sampler, incidentLines),
    surrounding: () => surroundingMedium(patch, medium),
    // Centred differences make the phase speed differ by (kh)²/12 between an axis and a diagonal.
    splitting: (frequency) => (TAU * frequency * index * Math.max(...spacingsOf(grid))) ** 2 / 8,
  };
}

/** Along an axis, by the gain g(3 − |g|²)/2 of a step. */
function checkDamping(scenario: Scenario, { data, dt, indexRange: [index] }: Program<StencilData>): string[] {
  const frequency = bandOfInterest(scenario)?.[1] ?? 0;
  const { spacing } = data.grid[0];
  const phase = TAU * frequency * index * spacing;
  const size = Math.hypot(
    1 + 2 * NEIGHBOUR_SHARE * (Math.cos(phase) - 1),
    (dt / (index * spacing)) * Math.sin(phase),
  );
  const steps = (Math.max(...extentsOf(scenario.domain)) * index) / dt;
  const loss = 1 - Math.abs((size * (3 - size ** 2)) / 2) ** steps;
  if (loss < WORST_LOSS) return [];
  return [
    `This method damps short waves: the shortest here loses ${Math.round(100 * loss)}% of its amplitude in crossing the domain. ` +
      'Raise the resolution, or bring the option "courant" nearer 0.45.',
  ];
}

function writeGains(sites: Sites, band: Band, base: BaseStep, gain: Float64Array): void {
  for (let cell = 0; cell < sites.cells; cell++) {
    const { point } = sites.locate(cell);
    if (!sites.isReal(0, point) || band.isInside(point)) continue;
    for (let plane = 0; plane < 3; plane++) gain[plane * sites.cells + cell] = base.gain(plane);
  }
}

function initialState(scenario: Scenario, sites: Sites, { gain, stateSize }: Assembly): Float64Array {
  const state = new Float64Array(stateSize);
  const fields = initialFields(scenario, sites.grid);
  for (let index = 0; index < gain.length; index++) {
    const { plane, point } = sites.locate(index);
    if (gain[index] > 0) state[index] = fields[plane]?.(point) ?? 0;
  }
  return state;
}
