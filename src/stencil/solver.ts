/** Builds a solver from a scheme's rows: the method of lines on a plain grid, stepped by Runge–Kutta. */
import type { Point } from "../geometry/rings";
import { highestIndexOf } from "../materials/dispersion";
import { complex, scale } from "../numerics/complex";
import { sum, TAU } from "../numerics/scalar";
import { scaleTerms, sumTerms, type Terms } from "../numerics/sparse";
import type { Scenario } from "../scenario/schema";
import type { Discretisation, Program, Settings, Solver } from "../solver/contract";
import { largestDrive } from "../solver/rows";
import type { Spots } from "../solver/structure";
import { lowestFrequency } from "../staggered/absorber";
import { Assembly } from "../staggered/assembly";
import { impulsesOf } from "../staggered/currents";
import { createGrid, latticeOf, spacingsOf, stableStep, VALUES_PER_CELL } from "../staggered/grid";
import { leadTime } from "../staggered/incident-line";
import { initialFields } from "../staggered/initial-fields";
import { type Medium, MIXED, stableStepOf } from "../staggered/medium";
import { rasterOf, rasterStrideOf } from "../staggered/observers";
import { createPatch, patchCell } from "../staggered/patch";
import { findEntry } from "../staggered/plane-wave";
import { Sampler } from "../staggered/sampler";
import { staircase } from "../staggered/staircase";
import { Absorber } from "./absorber";
import { CellMarks, interfaceNodes } from "./cell-marks";
import { StencilCpuStepper } from "./cpu-stepper";
import { BandDamping } from "./damping";
import type { StencilData } from "./data";
import { createGpuStepper } from "./gpu-stepper";
import { checkDrawing, checkLayers } from "./hazards";
import { LayerSampler } from "./layer-sampler";
import { observe } from "./observers";
import { Additions, buildOperator, writeGains } from "./operator";
import { Overlay } from "./overlay";
import { addLine, addPortals } from "./plane-waves";
import { REGISTERS, signalsFor } from "./runge-kutta";
import type { Scheme, SchemeKind } from "./scheme";
import { DrawnShapes, LayeredShapes } from "./shapes";
import { Sites } from "./sites";
import { spectralRadius } from "./spectral-radius";
import { stableStepFor } from "./time-step";

export const stencilSolver = (
  kindFor: (scenario: Scenario, settings: Settings) => SchemeKind,
): Solver<StencilData> => ({
  discretise: (scenario, settings) => discretise(scenario, settings, kindFor(scenario, settings)),
  createCpu: (program) => new StencilCpuStepper(program),
  createGpu: createGpuStepper,
});

/** A wide stencil needs more plain cells between the plane waves' surface and the absorber. */
const clearanceFor = ({ order }: SchemeKind): number => order / 2 - 1;

function layOut(scenario: Scenario, settings: Settings, kind: SchemeKind): { sites: Sites; spots: Spots[] } {
  const { options, capacity } = settings;
  const grid = createGrid(scenario, {
    ...settings,
    options: { ...options, absorberCells: options.absorberCells + clearanceFor(kind) },
    capacity: (capacity * VALUES_PER_CELL) / (REGISTERS * (kind.planes + 1)),
  });
  const patch = createPatch(scenario, grid);
  if (kind.layers) {
    const layers = new LayeredShapes(patch, kind.layers);
    checkLayers(patch, layers, kind.reach);
    return { sites: new Sites(patch, layers, kind.isCollocated), spots: [] };
  }
  const shapes = new DrawnShapes(patch);
  return { sites: new Sites(patch, shapes, kind.isCollocated), spots: checkDrawing(patch, shapes) };
}

export function discretise(
  scenario: Scenario,
  settings: Settings,
  kind: SchemeKind,
): Discretisation<StencilData> {
  const { sites, spots } = layOut(scenario, settings, kind);
  const { patch, grid, cells, shapes } = sites;
  const speed = stableStep(spacingsOf(grid), 1) / stableStepOf(patch);
  const assembly = new Assembly(grid, 1);
  assembly.allocate((kind.planes - 3) * cells);
  const tuning = { speed, lowestAngularFrequency: TAU * lowestFrequency(scenario) };
  const absorber = new Absorber(sites, tuning, clearanceFor(kind), (count) => assembly.allocate(count));

  const rates = new Additions();
  const medium = staircase(patch);
  const waves = scenario.sources.flatMap((source, number) => {
    if (source.kind !== "plane") return [];
    const { portals, ambient } = findEntry(patch, medium, source, number, assembly.warnings);
    return [{ portals, line: addLine(assembly, kind, [source, number], ambient, rates.add) }];
  });
  const incidentLines = waves.map(({ line }) => line);
  const sharedSize = assembly.stateSize;

  const overlay = new Overlay(sites, scenario.physics);
  const scheme = kind.create({
    sites,
    isDamped: settings.options.damping > 0,
    note: overlay.note,
    addUnknown(name, point, rateOf) {
      const index = assembly.allocate();
      overlay.name(index, name, point);
      rates.add(index, rateOf(index));
      return index;
    },
    stretch(plane, axis, point) {
      const memory = absorber.memoryAt(plane, axis, point);
      const [[, sign]] = sites.value(plane === 0 ? 1 + axis : 0, point);
      return memory === undefined ? [] : [[memory, sign]];
    },
    input: (source, quadrature) => assembly.drive(source, quadrature ? complex(0, 1) : complex(1), 0),
  });

  const interfaces = interfaceNodes(sites);
  const dielectric = interfaces.filter(({ regions }) => !regions.some((region) => sites.isMetal(region)));
  const strength = settings.options.damping * (kind.dampingShare ?? 1);
  const isDamped = kind.dissipation === undefined && strength > 0 && dielectric.length > 0;
  const band = isDamped
    ? new BandDamping(
        sites,
        scheme,
        strength,
        dielectric.map(({ node }) => node),
        kind.order,
      )
    : undefined;
  const special = new CellMarks(sites);
  special.addSides(kind.order);
  for (const { node } of interfaces) special.addAround(node, Math.max(kind.reach, band?.reach ?? 0));
  // A speck between the sites still cuts cells.
  if (shapes instanceof DrawnShapes) for (const point of shapes.trace()) special.addAround(point, kind.reach);
  writeGains(sites, scheme, special, assembly.gain);

  hideFollowers(sites, assembly, medium);
  const sampler =
    shapes instanceof LayeredShapes
      ? new LayerSampler(sites, shapes, kind.order)
      : new Sampler(assembly, patch, medium);
  const sources = new Additions();
  scenario.sources.forEach((_, number) => {
    for (const { index, amplitude } of impulsesOf(assembly, sampler, scenario, number)) {
      const gain = assembly.gain[index];
      if (gain > 0) sources.add(index, assembly.drive(number, scale(amplitude, -1 / gain), 0));
    }
  });
  for (const wave of waves) addPortals(sites, kind, scheme, wave, rates.add);
  for (const index of sources.keys()) special.addAround(sites.locate(index).point, kind.order / 2);
  for (const index of rates.keys())
    if (index < kind.planes * cells) special.addAround(sites.locate(index).point, 0);

  const damping = (node: Point): Terms => (band && special.has(node) ? band.currentAt(node) : []);
  const relaxation = speed / grid[0].spacing / 2;
  const parts = {
    sites,
    planes: kind.planes,
    scheme,
    absorber,
    special,
    sources,
    damping,
    rates,
    relaxation,
  };
  const { table, drive } = buildOperator(parts, assembly.gain);
  const size = assembly.stateSize;

  const seeds = overlay.irregularUnknowns;
  const stableDt = stableStepFor(sites, kind, {
    speed,
    absorber: absorber.peakRate,
    band: band?.peakRate(speed) ?? 0,
    measure: seeds.size > 0 ? (guess) => spectralRadius(table, size, seeds, guess) : undefined,
  });
  const dt = settings.options.courant * stableDt;

  const highestIndex = Math.max(1 / speed, Math.sqrt(patch.extremes.product), highestIndexOf(scenario));
  const lattice = latticeOf(grid);
  const program: Program<StencilData> = {
    data: {
      grid,
      incidentLines,
      rasterStride: rasterStrideOf(grid),
      size,
      sharedSize,
      isCollocated: kind.isCollocated,
      table,
      drive,
      gain: assembly.gain,
      initialState: scenario.initial && initialState(scenario, sites, kind, scheme, assembly),
    },
    dt,
    stableDt,
    cells,
    indexRange: [1 / speed, highestIndex],
    signals: signalsFor(assembly.signals),
    drive: dt * largestDrive(drive),
    raster: rasterOf(grid, 0),
    planeLead: incidentLines[0] && leadTime(incidentLines[0], grid),
    layoutKey: JSON.stringify([
      scenario.physics,
      kind.planes,
      kind.order,
      kind.isCollocated,
      grid,
      incidentLines,
    ]),
    lattice: {
      ...lattice,
      // With ∂u/∂t in a plane of its own, the flux only follows.
      unknowns: kind.planes > 3 ? [[0], [3 * cells]] : lattice.unknowns,
      work: 2 * kind.order * lattice.work * (kind.planes > 3 ? 1.5 : 1),
    },
  };
  return {
    program,
    warnings: assembly.warnings,
    spots,
    ...observe({ assembly, patch, medium, sampler, incidentLines, highestIndex }, sites, kind.order),
    structure: () => overlay.structure(),
  };
}

/** Keeps interpolation away from the cells beside metal whose unknowns only follow others. */
function hideFollowers({ patch, grid }: Sites, { gain }: Assembly, medium: Medium): void {
  for (let j = 0, index = 0; j < grid[1].size; j++) {
    for (let i = 0, cell = patchCell(patch, [0, j]); i < grid[0].size; i++, index++, cell++)
      if (gain[index] === 0 && medium.mass[cell] > 0) medium.filling[cell] = MIXED;
  }
}

function initialState(
  scenario: Scenario,
  sites: Sites,
  kind: SchemeKind,
  scheme: Scheme,
  assembly: Assembly,
): Float64Array {
  const { gain, stateSize } = assembly;
  const given = new Float64Array(stateSize);
  const fields = initialFields(scenario, sites.grid);
  for (let index = 0; index < gain.length; index++) {
    const { plane, point } = sites.locate(index);
    if (gain[index] > 0) given[index] = fields[plane]?.(point) ?? 0;
  }
  const state = given.slice();
  for (let index = 0; index < kind.planes * sites.cells; index++) {
    const { plane, point } = sites.locate(index);
    if (!sites.isReal(plane, point)) continue;
    const terms = plane < 3 ? scheme.constraint?.(plane, point) : startingRate(sites, scheme, point);
    if (terms) state[index] = sum(terms.map(([column, weight]) => weight * (given[column] ?? 0)));
  }
  return state;
}

/** ∂u/∂t = −div w / a, since no current flows at first. */
function startingRate(sites: Sites, scheme: Scheme, node: Point): Terms {
  const divergence = sumTerms(sites.axes.map((axis) => [1, scheme.slope(1 + axis, axis, node)]));
  return scaleTerms(divergence, -scheme.gain(0, node));
}
