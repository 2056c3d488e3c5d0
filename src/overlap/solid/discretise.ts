/** Set-up in 3D for a scheme in second-order form. Each component of E has its own wave equation, and walls couple them. */
import { highestIndexOf } from "../../materials/dispersion";
import { createFill, materialNamed } from "../../materials/fill";
import type { Composite } from "../../mesh/overlap/solid";
import { generateGrids } from "../../mesh/overlap/solid/generate";
import { sizeOf } from "../../mesh/overlap/solid/grids";
import { AXES } from "../../mesh/overlap/solid/lattice";
import type { Layout } from "../../mesh/overlap/solid/layout";
import { sum, TAU } from "../../numerics/scalar";
import { allBoundariesOf } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import { PEC, VACUUM } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import type { Program, Settings } from "../../solver/contract";
import { largestDrive } from "../../solver/rows";
import type { SolidDiscretisation } from "../../solver/solid-contract";
import { ABSORBER_PLANES_PER_AXIS, CLEAR_CELLS, ratesOf } from "../absorber";
import { Assembly, mediumOf, schedule } from "../assembly";
import type { Medium, OverlapScheme } from "../scheme";
import { SolidExactData, type SolidProblem } from "./exact";
import { Filler, mirrorRows } from "./fills";
import { DipoleForcer } from "./forcing";
import { createObservers } from "./observers";
import { depthIn, layerPasses, metricWidthOf, passesOf, patchOf, stableStepOn } from "./patches";
import { pictureOf } from "./picture";
import { addSources, incidentOf, sourceSqueezes, surveyCurrents } from "./sources";
import type { SolidOverlapData } from "./steppers";

/** What a test problem may give that a scenario cannot. */
export interface SolidExtras {
  exact?: SolidProblem;
  /** The spacing on walls, in cells. */
  wallSpacing?: number;
  /** The time step, given the largest stable one. */
  chooseStep?: (stableDt: number) => number;
}

/** Bounds for one pass: the weights at a node of a collar, and at a column of one. And a column's scratch values. */
const WEIGHTS_PER_NODE = 260;
const WEIGHTS_PER_COLUMN = 400;
const VALUES_PER_COLUMN = 20;

function longestArray({ grids, nodes }: Layout, planes: number, quantities: number): number {
  const collars = grids.filter((grid) => grid.kind === "collar");
  const columns = sum(collars.map(({ chart }) => chart.columns));
  const varied = collars.map((collar) => (sizeOf(collar) * metricWidthOf(collar)) / collar.chart.width);
  return Math.max(
    3 * planes * nodes + VALUES_PER_COLUMN * quantities * columns,
    // Fewer than half of a collar's nodes are stepped.
    (WEIGHTS_PER_NODE * sum(varied)) / 2,
    WEIGHTS_PER_COLUMN * columns,
  );
}

/** For each region. */
function mediaOf(scenario: Scenario, { layout, blocks }: Composite): Medium[] {
  const media = layout.materials.map((name) =>
    mediumOf(createFill(name, materialNamed(scenario, name), [0, 0, 0]), scenario.physics),
  );
  const least = Math.min(...blocks.map(({ region }) => media[region].a * media[region].b));
  media.forEach((medium, region) => {
    const isClosed =
      region === 0
        ? !layout.lattice.sides.flat().includes("open")
        : media[layout.bodies[region - 1].outside].isSealed;
    medium.slowness = Math.sqrt((medium.a * medium.b) / least);
    medium.isSealed = isClosed || layout.materials[region] === PEC;
  });
  return media;
}

/** Whether the domain keeps a uniform static field, between two metal plates or along a periodic axis, for ever. */
function trapsStaticField({ lattice: { sides }, bodies, materials }: Layout): boolean {
  const withMetal = sides.filter((pair) => pair.includes("pec"));
  const hasPlates = withMetal.length === 1 && withMetal[0].every((side) => side === "pec");
  const repeats = withMetal.length === 0 && sides.flat().includes("periodic");
  return (
    bodies.length > 0 && materials[0] !== PEC && !sides.flat().includes("open") && (hasPlates || repeats)
  );
}

export function discretiseSolid(
  scenario: Scenario,
  { options, resolution, capacity }: Settings,
  scheme: OverlapScheme,
  extras: SolidExtras = {},
): SolidDiscretisation<SolidOverlapData> & { exact: SolidExactData | undefined } {
  const { domain, background = VACUUM } = scenario;
  const { order, filled } = scheme;
  const reach = order / 2 + 1;
  const absorbs = !extras.exact && background !== PEC && allBoundariesOf(domain).includes("open");
  const margin = extras.exact ? reach : CLEAR_CELLS + options.absorberCells + 1;
  const planes = scheme.planes + (absorbs ? 3 * ABSORBER_PLANES_PER_AXIS : 0);
  const { cornerRadius, collarCells } = options;
  const currents = surveyCurrents(scenario);
  const { composite, warnings } = generateGrids(
    scenario,
    {
      resolution,
      cornerRadius,
      collarCells,
      reach,
      width: order + 1,
      margin,
      currents: currents.bounds,
      wallSpacing: extras.wallSpacing,
    },
    {
      capacity,
      longestArray: (layout) => longestArray(layout, planes, filled.length),
      squeezes: (other) => sourceSqueezes(currents, domain, other),
    },
  );
  const { lattice, grids, nodes } = composite.layout;
  if (grids.length === 0)
    throw InputError.at(["objects"], "Metal fills the whole domain, so there is no field.");
  const media = mediaOf(scenario, composite);
  if (trapsStaticField(composite.layout)) {
    warnings.push(
      "These sides can hold a uniform static field, which may slowly grow round bodies on overlapping grids. " +
        'For a long run, open a side or use "conformal".',
    );
  }

  const stableDt = Math.min(
    ...grids.map((grid) => stableStepOn(composite, grid, media[grid.region], scheme)),
  );
  const dt = extras.chooseStep?.(stableDt) ?? options.courant * stableDt;
  const patches = grids.map((grid) =>
    patchOf(composite, grid, { medium: media[grid.region], dt }, margin, !!extras.exact),
  );
  const assembly = new Assembly(nodes, planes, [...AXES], dt);
  const forcer = new DipoleForcer(assembly, composite, patches, scheme);
  const waves = addSources(scenario, assembly, composite, media, forcer, warnings);
  const exact = extras.exact && new SolidExactData(assembly, composite, patches, scheme, extras.exact);
  const filler = new Filler(assembly, composite, media, scheme);
  const fill = filler.passes(exact?.incident() ?? incidentOf(waves), exact ? [exact.frame()] : []);
  const force = [...forcer.stages(), ...(exact?.force() ?? [])];
  const [outer] = composite.blocks;
  const grading = {
    shape: outer.shape,
    margin: margin - 1,
    depthAt: (axis: number, index: number) => depthIn(lattice, outer, margin, axis, index),
    ...ratesOf(domain, lattice.spacings, media[0], dt),
  };
  const sequence = [
    ...waves.map(({ delays }) => delays.record),
    ...(absorbs ? layerPasses(assembly, lattice, outer, grading, scheme) : []),
    ...passesOf(assembly, patches, scheme, {
      force,
      fill,
      mirror: (stale) => mirrorRows(assembly, composite, absorbs ? stale : []),
    }),
  ];

  const { raster, picture } = pictureOf(domain, assembly, composite, media, waves);
  const indices = grids.map(({ region }) => Math.sqrt(media[region].a * media[region].b));
  const highestIndex = Math.max(...indices, highestIndexOf(scenario));
  const program: Program<SolidOverlapData> = {
    data: {
      stateSize: assembly.stateSize,
      ...schedule(sequence),
      initialState: exact?.initialState(),
      watched: nodes,
      picture,
    },
    dt,
    stableDt,
    cells: composite.kinds.reduce((count, kind) => count + Math.sign(kind), 0),
    indexRange: [Math.min(...indices), highestIndex],
    sampling: order === 4 ? { index: highestIndex, fewest: 6 } : undefined,
    signals: assembly.signals,
    drive: Math.max(...sequence.map((pass) => ("targets" in pass ? largestDrive(pass) : 0))),
    raster,
    planeLead: waves.length > 0 ? 0 : undefined,
    layoutKey: "overlapping grids",
  };
  return {
    program,
    exact,
    warnings,
    ...createObservers(assembly, composite, media, scheme, waves),
    splitting: (frequency) =>
      Math.max((TAU * frequency * highestIndex * lattice.cell) ** order / (order === 2 ? 16 : 100), 1e-4),
  };
}
