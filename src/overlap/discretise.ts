/** Set-up for a scheme in second-order form: generates the grids, finds the time step, and lists the passes. */
import type { Point } from "../geometry/rings";
import { highestIndexOf } from "../materials/dispersion";
import { formatPoint } from "../mesh/generate";
import { type Composite, generateGrids, type Layout, type Rounding } from "../mesh/overlap";
import { ACTIVE, forEachNode, type Grid, stretchAt } from "../mesh/overlap/grids";
import { clamp, roundTo, TAU } from "../numerics/scalar";
import { InputError } from "../scenario/errors";
import { metalPinsScalar, planarFields } from "../scenario/fields";
import type { Scenario } from "../scenario/schema";
import type { Discretisation, Program, Settings } from "../solver/contract";
import { largestDrive, type RowStage } from "../solver/rows";
import type { Spots } from "../solver/structure";
import { currentsOf } from "../sources/currents";
import { ABSORBER_PLANES, absorberStages, CLEAR_CELLS, depthIn, layerOf } from "./absorber";
import { Assembly, mediaOf, schedule } from "./assembly";
import { PassRunner } from "./cpu-stepper";
import type { OverlapData } from "./data";
import { ExactData, type ExactProblem, forEachIn } from "./exact";
import { type Known, overlapRows, rulesOfWalls, wallRows } from "./fills";
import { Forcer } from "./forcing";
import { projectionRules } from "./ghosts";
import { initialFields, slopeAt } from "./initial";
import { createObservers } from "./observers";
import { pictureOf } from "./picture";
import { PlaneWave } from "./plane-wave";
import { Readout } from "./readout";
import { type Medium, EVERYWHERE, INCREMENT, type OverlapScheme, SCALAR } from "./scheme";
import { layerPasses, passesOf, type Patch, patchesOf } from "./stepping";
import { structureOf } from "./structure";

/** What a test problem may give that a scenario cannot. */
export interface Extras {
  exact?: ExactProblem;
  layout?: Layout;
  /** What the walls see in region 0 besides the grids' field. It takes the place of plane waves. */
  incident?: (assembly: Assembly) => Known;
  /** The time step, given the largest stable one. */
  chooseStep?: (stableDt: number) => number;
}

export interface OverlapDiscretisation extends Discretisation<OverlapData> {
  assembly: Assembly;
  patches: Patch[];
  exact: ExactData | undefined;
}

export function discretise(
  scenario: Scenario,
  settings: Settings,
  scheme: OverlapScheme,
  extras: Extras = {},
): OverlapDiscretisation {
  const { physics, domain } = scenario;
  const { options, choices, resolution, capacity } = settings;
  const { order, filled } = scheme;
  const components = choices.electricField === "stepped" && physics === "te" ? [0, 1, 2] : [0];
  const reach = order / 2 + 1;
  const margin = extras.exact ? reach : CLEAR_CELLS + options.absorberCells;
  const mostPlanes = (scheme.planes + ABSORBER_PLANES + 2) * components.length;
  const composite = generateGrids(scenario, {
    resolution,
    cornerRadius: options.cornerRadius,
    lines: options.collarCells,
    reach,
    width: order + 1,
    margin,
    layout: extras.layout,
    mostNodes: capacity / mostPlanes,
  });
  const { lattice, grids, kinds, fills } = composite;
  if (grids.length === 0)
    throw InputError.at(["objects"], "Metal fills the whole domain, so there is no field.");
  const media = mediaOf(composite, physics);
  const ambient = fills[0].isMetal ? undefined : media[0];

  const stableDt = Math.min(...grids.map((grid) => stableStepOn(grid, kinds, media[grid.region], scheme)));
  const dt = extras.chooseStep?.(stableDt) ?? options.courant * stableDt;
  const patches = patchesOf(composite, media, dt, margin, extras.exact !== undefined);
  const layer =
    grids[0].kind === "block" && patches[0].spans.layer.length > 0
      ? layerOf(domain, grids[0], media[0], dt, margin)
      : undefined;
  const assembly = new Assembly(kinds.length, scheme.planes + (layer ? ABSORBER_PLANES : 0), components, dt);
  const hasInitialFlux = initialFields(scenario).slice(1).some(Boolean);
  const initialFlux = hasInitialFlux ? assembly.allocate(2 * kinds.length) : undefined;

  const rules = rulesOfWalls(composite, media, components, metalPinsScalar(physics), order);
  const forcer = new Forcer(assembly, composite, patches, scheme, rules);
  const { waves, warnings, spots } = addSources(scenario, assembly, composite, media, forcer);
  const exact = extras.exact && new ExactData(assembly, patches, extras.exact);
  exact?.force(forcer);
  const ofWaves: Known = ({ isRate }, component, at) =>
    waves.flatMap((wave) => wave.sample(component, at, 0, isRate));
  const incident =
    extras.incident?.(assembly) ?? exact?.incident() ?? (waves.length > 0 ? ofWaves : undefined);
  const metalWalls = composite.collars.filter((sides) => components.length > 1 && sides.length === 1).flat();
  const fill = [
    wallRows(assembly, metalWalls.flatMap(projectionRules), filled, incident),
    wallRows(assembly, rules, filled, incident),
    ...(exact ? [exact.frame(filled, (at) => isInMargin(grids[0], margin, at))] : []),
    overlapRows(assembly, composite, filled, order),
  ];
  const force = forcer.rows.build();
  const sequence = [
    ...waves.map(({ record }) => record),
    ...(layer ? layerPasses(assembly, layer.block, absorberStages(layer, order, scheme.planes)) : []),
    ...passesOf(assembly, patches, (setting) => scheme.step(setting), { force: [force], fill }),
  ];

  const readout = new Readout(
    assembly,
    composite,
    media,
    scheme,
    physics === "te" && components.length === 1,
    initialFlux,
  );
  const { raster, picture } = pictureOf(lattice, readout.pixelReader(), media, waves);
  const indices = grids.map(({ region }) => Math.sqrt(media[region].a * media[region].b));
  const highestIndex = Math.max(...indices, highestIndexOf(scenario));
  const start = { scenario, assembly, patches, scheme, fill, initialFlux, cell: lattice.cell };
  const isOneSheet = grids.length === 1 && !layer;
  const program: Program<OverlapData> = {
    data: {
      stateSize: assembly.stateSize,
      ...schedule(sequence),
      initialState: exact?.initialState(filled) ?? (scenario.initial && initialState(start)),
      watched: kinds.length,
      picture,
    },
    dt,
    stableDt,
    cells: kinds.reduce((count, kind) => count + Math.sign(kind), 0),
    indexRange: [Math.min(...indices), highestIndex],
    sampling: order === 4 ? { index: highestIndex, fewest: 6 } : undefined,
    signals: assembly.signals,
    drive: Math.max(...[force, ...fill, ...waves.map(({ record }) => record)].map(largestDrive)),
    raster,
    planeLead: waves.length > 0 ? 0 : undefined,
    // The increments would no longer match any flux, so a new drawing needs a new run.
    layoutKey: JSON.stringify([
      scenario.solver.method,
      settings,
      physics,
      domain,
      scenario.objects,
      media,
      assembly.stateSize,
    ]),
    lattice: isOneSheet ? latticeOf(assembly, grids[0], scheme, sequence) : undefined,
  };
  return {
    program,
    assembly,
    patches,
    exact,
    warnings,
    spots: [...spots, ...roundingSpots(composite.rounding, options.cornerRadius)],
    ...createObservers(lattice, readout.sampler, waves, ambient),
    splitting: (frequency) =>
      Math.max((TAU * frequency * highestIndex * lattice.cell) ** order / (order === 2 ? 16 : 100), 1e-5),
    structure: () => structureOf(composite, domain, planarFields(physics)[0].name),
  };
}

function isInMargin(grid: Grid, margin: number, at: Point): boolean {
  if (grid.kind !== "block") return false;
  return at.some(
    (value, axis) => depthIn(grid, margin, axis, (value - grid.origin[axis]) / grid.spacings[axis]) > 0.5,
  );
}

function stableStepOn(grid: Grid, kinds: Uint8Array, medium: Medium, scheme: OverlapScheme): number {
  const speed = 1 / Math.sqrt(medium.a * medium.b);
  if (grid.kind === "block")
    return scheme.stableStep(
      [speed / grid.spacings[0], speed / grid.spacings[1]],
      grid.width * grid.height < kinds.length,
      medium,
    );
  let stretch = Infinity;
  forEachNode(grid, (node, i, j) => {
    // Stencils that are applied twice feel the first ghosts' spacing too.
    if (kinds[node] === ACTIVE || j === grid.wallRow - 1) stretch = Math.min(stretch, stretchAt(grid, i, j));
  });
  return scheme.stableStep([speed / (stretch * grid.wall.spacing), speed / grid.depthStep], true, medium);
}

function addSources(
  { sources, domain }: Scenario,
  assembly: Assembly,
  { lattice, finder }: Composite,
  media: Medium[],
  forcer: Forcer,
): { waves: PlaneWave[]; warnings: string[]; spots: Spots[] } {
  const [waves, warnings, spots]: [PlaneWave[], string[], Spots[]] = [[], [], []];
  sources.forEach((source, number) => {
    if (source.kind === "plane")
      return void waves.push(new PlaneWave(assembly, lattice, source, number, media[0]));
    const mediumAt = (point: Point): Medium => media[finder.regionAt(point)];
    // A line ends abruptly, where the midpoint rule is second order in its pieces. So they shrink as the cell's square.
    const share =
      source.kind === "line" ? clamp(2 * source.waveform.frequency * lattice.cell, 1 / 64, 1 / 2) : 1 / 2;
    const currents = currentsOf(source, { domain, spacing: share * lattice.cell, mediumAt });
    const { crowded, radiates } = forcer.addCurrents(number, currents);
    if (!radiates) warnings.push(`sources[${number}] lies inside metal, so it radiates nothing.`);
    if (crowded.length === 0) return;
    const message =
      `sources[${number}] lies where two grids overlap, near ${formatPoint(crowded[0])}, so its strength may be off by a few percent. ` +
      "Keep sources about ten cells from any outline, or raise the resolution.";
    spots.push({ message, at: crowded.slice(0, 1) });
  });
  return { waves, warnings, spots };
}

function roundingSpots({ corners, radius, shift }: Rounding, asked: number): Spots[] {
  if (corners.length === 0) return [];
  const choice =
    asked > 0
      ? ""
      : ' That is the least that this resolution allows. Set "cornerRadius" to keep one shape at every resolution.';
  const message = `Corners are rounded to a radius of ${roundTo(radius, 2)}, which moves an outline by up to ${roundTo(shift, 2)}.${choice}`;
  return [{ message, at: corners.slice(0, 100) }];
}

interface Start {
  scenario: Scenario;
  assembly: Assembly;
  patches: Patch[];
  scheme: OverlapScheme;
  fill: RowStage[];
  initialFlux: number | undefined;
  cell: number;
}

function initialState({ scenario, assembly, patches, scheme, fill, initialFlux, cell }: Start): Float64Array {
  const [scalar, ...fluxes] = initialFields(scenario);
  const state = new Float64Array(assembly.stateSize);
  const [toScalar, toRate] = [assembly.planeStart(SCALAR), assembly.planeStart(INCREMENT)];
  for (const patch of patches) {
    forEachIn(patch, EVERYWHERE, (node, at) => {
      state[toScalar + node] = scalar?.(at) ?? 0;
      fluxes.forEach((flux, axis) => {
        if (!flux || initialFlux === undefined) return;
        state[initialFlux + axis * assembly.nodes + node] = flux(at);
        state[toRate + node] -= (assembly.dt * slopeAt(flux, at, axis, cell)) / patch.medium.a;
      });
    });
  }
  const { passes, order } = schedule(
    passesOf(assembly, patches, (setting) => scheme.start(setting), { force: [], fill }),
  );
  const runner = new PassRunner(passes, order, state, assembly.signals.length);
  runner.step(new Float64Array(0), 0);
  return runner.state.slice();
}

function latticeOf(
  assembly: Assembly,
  { width, height }: Grid,
  { filled }: OverlapScheme,
  sequence: OverlapData["passes"],
): Program["lattice"] {
  const rate = filled.find(({ isRate }) => isRate)?.plane ?? INCREMENT;
  let work = 0;
  for (const pass of sequence) {
    for (let run = 0; "runs" in pass && run < pass.runs.length; run += 6)
      work += pass.runs[run + 1] * (pass.runs[run + 3] - 1);
  }
  return {
    width,
    height,
    unknowns: [SCALAR, rate].map((plane) => [assembly.planeStart(plane)]),
    work: work / (width * height),
  };
}
