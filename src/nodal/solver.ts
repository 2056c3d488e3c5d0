/** Builds a solver on the node grid from a scheme. */
import { highestIndexOf } from "../materials/dispersion";
import { type Terms } from "../numerics/sparse";
import { planarFields } from "../scenario/fields";
import type { Scenario } from "../scenario/schema";
import type { Discretisation, Lattice, Program, Settings, Solver } from "../solver/contract";
import { largestDrive } from "../solver/rows";
import { impulsesOf } from "../staggered/currents";
import { FLUX_TIME_OFFSET } from "../staggered/edge";
import { AXES, oriented, spacingsOf } from "../staggered/grid";
import { leadTime } from "../staggered/incident-line";
import { createObservers, rasterOf, rasterStrideOf } from "../staggered/observers";
import { findEntry } from "../staggered/plane-wave";
import { Sampler } from "../staggered/sampler";
import { layOutWithSponge } from "../staggered/sponge";
import { Assembly } from "../staggered/assembly";
import { writeRegular } from "../staggered/coefficients";
import { NodalBuilder } from "./builder";
import { secondOrderAtSurfaces } from "./centred";
import { NodalCpuStepper } from "./cpu-stepper";
import { addImpulses } from "./currents";
import { INCREMENT, type NodalData, POTENTIAL, SCALAR } from "./data";
import { buildDissipation } from "./dissipation";
import { FaceRows } from "./face-rows";
import { takeFaceMaterials } from "./faces";
import { createGpuStepper } from "./gpu-stepper";
import { addNodalLine } from "./incident-line";
import { initialState } from "./initial";
import { matchSponge } from "./matching";
import { buildMemory, type MemoryKernels, stableStepWith, takePoles } from "./memory";
import { NodeNetwork } from "./network";
import { courantFactor } from "./operator";
import { injectPlaneWave } from "./plane-wave";
import { blocksOf, type NodalScheme } from "./scheme";
import { reachOf } from "./stencils";

/** u, w, the potential, two changes and two initial fluxes. */
const MOST_PLANES = 7;

export function nodalSolver(
  schemeFor: (settings: Settings) => NodalScheme,
  kernels?: MemoryKernels,
): Solver<NodalData> {
  return {
    discretise: (scenario, settings) => discretise(scenario, settings, schemeFor(settings)),
    createCpu: (program) => new NodalCpuStepper(program, kernels),
    createGpu: (program, context) => createGpuStepper(program, context, kernels),
  };
}

function discretise(scenario: Scenario, settings: Settings, scheme: NodalScheme): Discretisation<NodalData> {
  const { grid, patch, medium, indexRange, sponge, warnings } = layOutWithSponge(
    scenario,
    settings,
    MOST_PLANES,
  );
  const fastest = 1 / indexRange[0];
  const [rateX, rateY = 0] = spacingsOf(grid).map((spacing) => fastest / spacing);
  const plainStep =
    scheme.stableStep(rateX, rateY) * (patch.regions.length > 1 ? (scheme.shareWithSurfaces ?? 1) : 1);
  const poles = scheme.memory && takePoles(patch, medium);
  const faces = scheme.memory && scenario.physics === "te" ? takeFaceMaterials(patch, medium) : undefined;
  const parts = faces?.parts ?? [];
  const everyPoles = [...(poles?.values() ?? []), ...parts.map((part) => part.poles)];
  const stableDt = stableStepWith(scheme.memory, everyPoles, plainStep);
  const dt = settings.options.courant * stableDt;
  const courants = [rateX * dt, rateY * dt];
  const [lambdaX, lambdaY] = courants.map(courantFactor);
  const uniform = scheme.step(lambdaX, lambdaY);
  const step = faces && uniform.kind === "leapfrog" ? secondOrderAtSurfaces(uniform) : uniform;

  const assembly = new Assembly(grid, dt);
  const { cells } = assembly;
  writeRegular(assembly, patch, medium);
  const network = new NodeNetwork(assembly, patch, medium, fastest, reachOf(blocksOf(step)), faces?.surfaces);
  const builder = new NodalBuilder(assembly, network, step, courants);
  const hasInitialFlux = planarFields(scenario.physics).some(
    ({ name, component }) => component > 0 && scenario.initial?.[name] !== undefined,
  );
  const extraFluxStart = hasInitialFlux || parts.length > 0 ? assembly.allocate(2 * cells) : undefined;
  builder.addIrregularNodes();
  matchSponge(builder, sponge.rateAt, parts);
  const faceRows =
    scheme.memory && extraFluxStart && parts.length > 0
      ? new FaceRows(builder, parts, scheme.memory, extraFluxStart)
      : undefined;
  const dissipation = scheme.dissipation && buildDissipation(builder, scheme.dissipation(lambdaX, lambdaY));

  const sampler = new Sampler(assembly, patch, medium);
  const incidentLines = scenario.sources.flatMap((source, number) => {
    if (source.kind !== "plane") {
      const impulses = impulsesOf(assembly, sampler, scenario, number);
      addImpulses(builder, number, impulses);
      faceRows?.addImpulses(number, impulses);
      return [];
    }
    const { portals, ambient } = findEntry(patch, medium, source, number, assembly.warnings);
    const line = addNodalLine(builder, source, number, ambient, sponge.cells);
    injectPlaneWave(builder, line, portals);
    return [line];
  });

  const { memory: remembering } = scheme;
  const memory =
    faceRows?.memory ?? (remembering && poles && buildMemory(assembly, network, patch, poles, remembering));
  const startPoles = (fields: Float64Array, state: Float64Array): void => {
    if (faceRows) faceRows.start(fields, state);
    else if (memory) remembering?.start(memory, fields, state, cells);
  };
  const { kinds, palette, examples } = network.classify();
  const decayAlong = (axis: number): Float64Array =>
    Float64Array.from({ length: grid[axis].size }, (_, node) =>
      Math.exp(-sponge.rateAt(axis, node + 0.5) * dt),
    );
  const data: NodalData = {
    grid,
    stateSize: assembly.stateSize,
    kinds,
    palette,
    offsets: builder.stencils.offsets.slice(1),
    weights: Float64Array.from(examples.flatMap((node) => [...builder.stencils.at(...node).subarray(4)])),
    changeStart: builder.changeStart,
    isLimited: step.kind === "one-step" && step.isLimited === true,
    extraFluxStart,
    decay: [decayAlong(0), decayAlong(1)],
    incidentLines,
    stages: {
      irregular: builder.irregular.build(),
      coupling: builder.coupling.build(),
      finish: builder.finish.build(),
    },
    faces: faceRows?.build(),
    dissipation,
    rasterStride: rasterStrideOf(grid),
    memory,
    initialState: scenario.initial && initialState(scenario, builder, extraFluxStart, startPoles),
  };
  const { physics, objects, materials, background } = scenario;
  const program: Program<NodalData> = {
    data,
    dt,
    stableDt,
    cells,
    indexRange: [indexRange[0], Math.max(indexRange[1], highestIndexOf(scenario))],
    signals: assembly.signals,
    drive: largestDrive(data.stages.finish),
    raster: rasterOf(grid, -FLUX_TIME_OFFSET),
    planeLead: incidentLines[0] && leadTime(incidentLines[0], grid),
    // A new drawing needs a new run: w would no longer be the divergence of any flux, and u could drift for ever.
    layoutKey: JSON.stringify([
      physics,
      grid,
      step,
      incidentLines,
      objects,
      materials,
      background,
      memory && [dt, memory.constants],
      (memory ?? dissipation) && data.stateSize,
    ]),
    lattice: data.isLimited ? undefined : latticeOf(data, cells),
  };

  return {
    program,
    warnings: [...warnings, ...assembly.warnings],
    ...createObservers(
      { assembly, patch, medium, sampler, incidentLines, highestIndex: indexRange[1] },
      ({ terms, timeOffset }) => ({
        terms: terms.flatMap((term) => fromPotential(term, assembly, extraFluxStart)),
        timeOffset,
      }),
    ),
  };
}

/** Rewrites a term in the staggered grid's unknowns for the node grid, where a flux is the slope of the potential. */
function fromPotential(
  [index, weight]: Terms[number],
  assembly: Assembly,
  extraFluxStart: number | undefined,
): Terms {
  const { cells, grid, gain } = assembly;
  const axis = AXES.find((candidate) => Math.floor(index / cells) === 1 + candidate);
  if (axis === undefined) return [[index, weight]];
  const [i, j] = [index % grid[0].size, Math.floor((index % cells) / grid[0].size)];
  const [dx, dy] = oriented(axis, 1, 0);
  const factor = (weight * gain[index]) / grid[axis].spacing;
  const terms: Terms = [
    [assembly.index(POTENTIAL, [i, j]), -factor],
    [assembly.index(POTENTIAL, [i - dx, j - dy]), factor],
  ];
  return extraFluxStart === undefined ? terms : [...terms, [extraFluxStart + index - cells, weight]];
}

function latticeOf({ grid, offsets, changeStart }: NodalData, cells: number): Lattice {
  const unknowns = [[SCALAR * cells], [INCREMENT * cells]];
  return {
    width: grid[0].size,
    height: grid[1].size,
    unknowns,
    work: offsets.length * (changeStart === undefined ? 1 : 4),
  };
}
