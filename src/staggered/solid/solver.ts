/** Builds a solver on the 3D grid from a rule for its surfaces. */
import type { Values } from "../../numerics/sparse";
import { solidOf } from "../../geometry/solids";
import { highestIndexOf, longestStepFor } from "../../materials/dispersion";
import { materialNamed } from "../../materials/fill";
import { atLeast, sum, TAU } from "../../numerics/scalar";
import { extentsOf } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import type { Scenario } from "../../scenario/schema";
import { isSolid } from "../../scenario/solid-rules";
import type { Program, Settings } from "../../solver/contract";
import { largestDrive, RowStageBuilder } from "../../solver/rows";
import type { SolidDiscretisation, SolidSolver } from "../../solver/solid-contract";
import { lowestFrequency } from "../absorber";
import { stableStep } from "../grid";
import { RowAssembly } from "../row-assembly";
import { createAbsorbers } from "./absorbers";
import { SolidGridStepper } from "./cpu-stepper";
import type { SolidData } from "./data";
import { addDipoles } from "./dipoles";
import { createGpuStepper } from "./gpu-stepper";
import { variantsOf } from "./gpu-variants";
import { cellCount, createGrid, MAGNETIC_TIME_OFFSET, stateLimit } from "./grid";
import { initialState } from "./initial";
import { addImages, addIrregularEdges, CellKinds } from "./kinds";
import { Materials, type SolidRule } from "./matter";
import { openSides, rasterOf, rasterStrideOf } from "./observers";
import { addPlaneWave } from "./plane-wave";
import { SolidSampler } from "./sampler";
import { GridScene } from "./scene";

export const solidSolver = (rule: SolidRule): SolidSolver<SolidData> => ({
  discretise: (scenario, settings) => discretise(scenario, settings, rule),
  createCpu: (program) => new SolidGridStepper(program),
  createTunedCpu: (program, tuning) => new SolidGridStepper<Values>(program, tuning),
  createGpu: createGpuStepper,
  variants: variantsOf,
});

/** Two values for each pole and edge, over the boxes round the dispersive objects, at a resolution of 1. */
function polarizedValues(scenario: Scenario): number {
  const { domain, objects, background = "" } = scenario;
  const perCell = (name: string): number => 6 * (materialNamed(scenario, name).poles?.length ?? 0);
  const volumeOf = (extents: number[]): number =>
    extents.reduce((product, extent) => product * Math.max(extent, 0));
  const inObjects = objects
    .filter(isSolid)
    .filter(({ material }) => perCell(material) > 0)
    .map((object) => {
      const { min, max } = solidOf(object, 1e-3 * Math.min(...extentsOf(domain))).bounds;
      return (
        perCell(object.material) *
        volumeOf(
          min.map((low, axis) => Math.min(max[axis], domain.max[axis]) - Math.max(low, domain.min[axis])),
        )
      );
    });
  return sum(inObjects) + perCell(background) * volumeOf(extentsOf(domain));
}

function discretise(scenario: Scenario, settings: Settings, rule: SolidRule): SolidDiscretisation<SolidData> {
  const grid = createGrid(scenario.domain, settings, polarizedValues(scenario));
  const scene = new GridScene(scenario, grid);
  const materials = new Materials(scene);
  const { lowestIndex } = materials;
  const highestIndex = Math.max(Math.sqrt(materials.extremes.product), highestIndexOf(scenario));
  const stableDt = stableStep(
    grid.map(({ spacing }) => spacing),
    1 / lowestIndex,
  );
  const { courant } = settings.options;
  // A step over the limit is the user's experiment, so it is left to blow up.
  const dt = courant * (courant > 1 ? stableDt : Math.min(stableDt, longestStepFor(scenario)));
  const medium = rule(materials, Math.min(courant, 1) * stableDt);

  const assembly = new RowAssembly(dt, 6 * cellCount(grid));
  const absorbers = createAbsorbers(assembly, grid, {
    speed: 1 / lowestIndex,
    lowestAngularFrequency: TAU * lowestFrequency(scenario),
  });
  const kinds = new CellKinds(assembly, materials, medium);
  const [scatter, electricImages, magneticImages] = [0, 1, 2].map(() => new RowStageBuilder());
  const auxiliaries = addIrregularEdges(assembly, grid, kinds, medium, (index, terms) =>
    scatter.add(index, terms, 0),
  );
  const gainOf = (index: number): number =>
    kinds.gainOf(Math.floor(index / cellCount(grid)), index % cellCount(grid));
  medium.addRows?.({ assembly, scatter, gainOf });
  addImages(grid, (component, index, terms) =>
    (component < 3 ? electricImages : magneticImages).add(index, terms, 0),
  );
  const lines = scenario.sources.flatMap((source, i) =>
    source.kind === "plane" ? [addPlaneWave(assembly, scene, kinds, source, i)] : [],
  );
  const sampler = new SolidSampler(scene, kinds);
  addDipoles(assembly, materials, kinds, sampler);

  const polarization = assembly.polarization.build(true, (count) => assembly.allocate(count));
  const data: SolidData = {
    grid,
    stateSize: assembly.stateSize,
    capacity: settings.capacity,
    cellKinds: kinds.ofCell,
    kinds: Float64Array.from(kinds.coefficients),
    absorbers,
    lines,
    polarization,
    stages: {
      magnetic: assembly.flux.build(),
      magneticImages: magneticImages.build(),
      electric: assembly.scalar.build(),
      gather: assembly.gather.build(),
      scatter: scatter.build(),
      electricImages: electricImages.build(),
    },
    auxiliaries,
    rasterStride: rasterStrideOf(grid),
  };
  checkRoom(data, settings);
  if (scenario.initial) data.initialState = initialState(scenario, data, kinds, assembly.seed.build());

  const program: Program<SolidData> = {
    data,
    dt,
    stableDt,
    cells: cellCount(grid),
    indexRange: [lowestIndex, highestIndex],
    signals: assembly.signals,
    drive: largestDrive(data.stages.magnetic) + largestDrive(data.stages.electric),
    raster: rasterOf(grid),
    layoutKey: JSON.stringify(grid),
  };
  return {
    program,
    warnings: [...medium.warnings, ...assembly.warnings],
    sample: (component, at) => ({
      terms: sampler.termsAt(component, at),
      timeOffset: component < 3 ? 0 : MAGNETIC_TIME_OFFSET,
    }),
    open: openSides(scene, lines),
    // The phase speed differs by (kh)²/36 between an axis and a diagonal, and curved walls add errors as large.
    splitting: (frequency) => (TAU * frequency * highestIndex * scene.spacing) ** 2 / 16,
  };
}

/** The grid was sized for a typical scene. One that is all surface, or all graded, needs more. */
function checkRoom({ stateSize, kinds }: SolidData, settings: Settings): void {
  const excess = Math.max(stateSize / stateLimit(settings), (1.05 * kinds.length) / settings.capacity);
  if (excess <= 1) return;
  const advice = atLeast((0.9 * settings.resolution) / Math.sqrt(excess));
  throw InputError.at(
    ["solver", "resolution"],
    `At ${settings.resolution}, this scene's surfaces and graded materials need more than this back end can hold. Use ${advice} or less.`,
  );
}
