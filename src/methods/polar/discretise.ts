/** Set-up: lays the grids out, finds the time step, and lists the passes. */
import { boundsOf, boxRing, distance, type Point } from "../../geometry/rings";
import { highestIndexOf } from "../../materials/dispersion";
import { fillsOf } from "../../materials/fill";
import { formatPoint } from "../../mesh/generate";
import { checkSize } from "../../mesh/overlap";
import { type Block, forEachNode, pointOf } from "../../mesh/overlap/grids";
import { type Lattice, latticeOf, outerBlock } from "../../mesh/overlap/lattice";
import { refusal } from "../../mesh/overlap/refusal";
import { complex } from "../../numerics/complex";
import { clamp, TAU } from "../../numerics/scalar";
import type { Terms } from "../../numerics/sparse";
import { CLEAR_CELLS, layerOf } from "../../overlap/absorber";
import { Assembly, mediumOf, schedule } from "../../overlap/assembly";
import { PassRunner } from "../../overlap/cpu-stepper";
import type { OverlapData } from "../../overlap/data";
import { initialFields } from "../../overlap/initial";
import { createObservers, type Sampler } from "../../overlap/observers";
import { pictureOf, type PixelReader } from "../../overlap/picture";
import { PlaneWave } from "../../overlap/plane-wave";
import { RowList } from "../../overlap/rows";
import type { Pass } from "../../overlap/sweeps";
import { metalPinsScalar } from "../../scenario/fields";
import type { Scenario } from "../../scenario/schema";
import type { Discretisation, Settings } from "../../solver/contract";
import { largestDrive, type RowStage, RowStageBuilder } from "../../solver/rows";
import type { Spots } from "../../solver/structure";
import { currentsOf, type PointCurrent } from "../../sources/currents";
import { usefulBand } from "../../sources/waveform";
import { type Cover, coverWith, MEMORY, NEW, NOW, OLD, PLANES, Reader, TREND } from "./cover";
import { centreRows, Edges } from "./edges";
import {
  findSqueezes,
  outerRadius,
  outwardAt,
  pointOn,
  type Rod,
  rodsOf,
  type Round,
  roundFor,
} from "./layout";
import { Leapfrog, type Recipe } from "./leapfrog";
import { addCurrents, isAtCentre } from "./sources";
import { stableStepOf } from "./stable-step";
import { structureOf } from "./structure";

/** Set-up takes about 2 kB a node, and JavaScript's heap holds 4 GB at most. */
const MOST_NODES = 1.2e6;
/** What a test problem may give that a scenario cannot. */
export interface Extras {
  rounds?: Round[];
  /** A unit point current, whose waveform is an expression in t. */
  pulse?: { at: Point; expression: string; width?: number };
  chooseStep?: (stableDt: number) => number;
}

/** With fewer, the modes that one grid cannot hold alias to those that it can, and grow. */
const FEWEST_ANGLES = 24;
const MOST_ANGLES = 256;
const CLOSED_WARNING =
  'With no open side, waves grow where polar grids overlap, unless "edges" is "interpolated", there is a "filter", and "angles" is 0 or at least 24.';

export function discretise(
  scenario: Scenario,
  settings: Settings,
  extras: Extras = {},
): Discretisation<OverlapData> {
  const { physics, domain, sources } = scenario;
  const { options, choices, switches, resolution } = settings;
  const lattice = latticeOf(scenario, resolution);
  const ambient = mediumOf(fillsOf(scenario).background, physics);
  const rods = rodsOf(scenario);
  const staircased = choices.metal === "staircase" ? rods.filter(({ fill }) => fill.isMetal) : [];
  const mediumAt = (at: Point): typeof ambient => {
    const rod = rods.find(({ centre, radius }) => distance(at, centre) < radius);
    return rod ? mediumOf(rod.fill, physics) : ambient;
  };
  const currents = sources.map((source) =>
    source.kind === "plane" ? [] : currentsOf(source, { domain, spacing: lattice.cell, mediumAt }),
  );
  const pulses = extras.pulse ? [{ at: extras.pulse.at, component: 0 as const, strength: complex(1) }] : [];
  const everyCurrent = [...currents.flat(), ...pulses];
  const rounds =
    extras.rounds ??
    layOut(
      scenario,
      settings,
      rods.filter((rod) => !staircased.includes(rod)),
      everyCurrent,
    );

  const margin = CLEAR_CELLS + 2 * options.absorberCells;
  const reaches = rounds.map((round) =>
    [-1, 1].map((side): Point => [
      round.centre[0] + side * outerRadius(round),
      round.centre[1] + side * outerRadius(round),
    ]),
  );
  const block = outerBlock(lattice, boundsOf([boxRing(lattice.domain), ...reaches]), margin);
  const mostNodes = Math.min(settings.capacity / (2 * PLANES), MOST_NODES);
  checkSize(block.width * block.height, { resolution, mostNodes });
  const cover = coverWith(block, rounds);
  const recipe: Recipe = {
    physics,
    ambient,
    dissipation: options.dissipation,
    filter: options.filter,
    thinsModes: switches.thinModes,
    calmRadius: (round) =>
      everyCurrent.some((current) => isAtCentre(round, current)) ? outerRadius(round) / 3 : 0,
  };
  const stableDt = stableStepOf(block, rounds, recipe);
  const dt = extras.chooseStep?.(stableDt) ?? options.courant * stableDt;
  const layer = lattice.ends.flat().includes("none")
    ? layerOf(domain, block, ambient, dt, margin)
    : undefined;
  const assembly = new Assembly(cover.kinds.length, layer ? PLANES : MEMORY, [0], dt);

  // A polar grid may stick out of the domain, and its edge reads the wave two steps back.
  const overhang = Math.max(0, ...rounds.map(outerRadius)) + 2 * lattice.cell;
  const waves = sources.flatMap((source, number) =>
    source.kind === "plane" ? [new PlaneWave(assembly, lattice, source, number, ambient, overhang)] : [],
  );
  const drives = new RowStageBuilder();
  const parts = { assembly, cover, recipe };
  const spots = currents.flatMap((list, number): Spots[] => {
    const at = addCurrents(drives, parts, list, (amplitude) => assembly.waveform(number, amplitude, 0)).slice(
      0,
      1,
    );
    const message = `sources[${number}] is spread over a few cells, which reach a rod's surface near ${at.map(formatPoint).join()}. Its strength is rough there.`;
    return at.length > 0 ? [{ message, at }] : [];
  });
  addCurrents(
    drives,
    parts,
    pulses,
    ({ re }) => assembly.expression(extras.pulse?.expression ?? "0", re, 0),
    extras.pulse?.width,
  );

  const reader = new Reader(assembly, cover);
  const edges = new Edges(assembly, cover, reader, recipe, waves, choices.edges);
  const { advance, shift } = new Leapfrog(assembly, cover, recipe, layer).build();
  const rates = [...advance, centreRows(assembly, cover, recipe)];
  const driven = [...waves.map(({ record }) => record), drives.build()];
  const sequence = [
    ...rates,
    ...driven,
    staircaseRows(assembly, block, staircased, waves, recipe),
    edges.build(),
    ...shift,
  ];

  const isInMetal = (at: Point): boolean =>
    staircased.some(({ centre, radius }) => distance(at, centre) < radius);
  const sampler: Sampler = (component, at) => {
    const reading = isInMetal(at) ? undefined : (reader.inBlock(at, NOW) ?? reader.inRounds(at, NOW));
    return reading && { terms: reading.fields[component], timeOffset: 0, region: reading.round ? 1 : 0 };
  };
  const ownNode = [0, 1, 2].map((component): Terms => [[assembly.planeStart(NOW + component), 1]]);
  const pixelAt: PixelReader = (at) => {
    const anchor = reader.nodeOf(at);
    if (anchor !== undefined) return isInMetal(at) ? undefined : { region: 0, anchor, rows: ownNode };
    const reading = reader.inRounds(at, NOW, { isRough: true });
    return reading && { region: 1, anchor: 0, rows: reading.fields, medium: mediumAt(at) };
  };
  const { raster, picture } = pictureOf(lattice, pixelAt, [ambient], waves);
  const indices = [
    ambient,
    ...rods.filter(({ fill }) => !fill.isMetal).map(({ fill }) => mediumOf(fill, physics)),
  ].map(({ a, b }) => Math.sqrt(a * b));
  const highestIndex = Math.max(...indices, highestIndexOf(scenario));
  const unknowns = [NOW, OLD, TREND].flatMap((level) =>
    [0, 1, 2].map((component) => [assembly.planeStart(level + component)]),
  );
  const mayGrow =
    choices.edges !== "interpolated" ||
    options.filter === 0 ||
    rounds.some(({ angles }) => angles < FEWEST_ANGLES);
  return {
    program: {
      data: {
        stateSize: assembly.stateSize,
        ...schedule(sequence),
        initialState:
          scenario.initial &&
          initialState(scenario, assembly, cover, [
            ...rates,
            new Edges(assembly, cover, reader, recipe, [], "interpolated").build(),
          ]),
        watched: 3 * cover.kinds.length,
        picture,
      },
      dt,
      stableDt,
      cells: cover.kinds.length,
      indexRange: [Math.min(...indices), highestIndex],
      // Its differences span two cells.
      sampling: { index: highestIndex, fewest: 14 },
      signals: assembly.signals,
      drive: Math.max(...driven.map(largestDrive)),
      raster,
      planeLead: waves.length > 0 ? 0 : undefined,
      layoutKey: JSON.stringify([
        "polar",
        settings,
        physics,
        domain,
        scenario.objects,
        scenario.materials,
        dt,
        assembly.stateSize,
      ]),
      lattice:
        layer || rods.length > 0
          ? undefined
          : { width: block.width, height: block.height, unknowns, levels: 3, work: 47 },
    },
    warnings: mayGrow && !layer && rounds.length > 0 ? [CLOSED_WARNING] : [],
    spots,
    ...createObservers(lattice, sampler, waves, ambient),
    splitting: (frequency) => (TAU * frequency * highestIndex * lattice.cell) ** 2 / 4,
    structure: () => structureOf(scenario, assembly, cover, edges.readings),
  };
}

function layOut(
  scenario: Scenario,
  { resolution, options }: Settings,
  rods: Rod[],
  currents: PointCurrent[],
): Round[] {
  const squeezesAt = (candidate: number): ReturnType<typeof findSqueezes> =>
    findSqueezes(rods, latticeOf(scenario, candidate));
  const squeezes = squeezesAt(resolution);
  if (squeezes.length > 0)
    throw refusal(resolution, squeezes, squeezesAt, "a rod needs a gap of more than 0.41 times its radius");
  const { cell }: Lattice = latticeOf(scenario, resolution);
  // With no source to say otherwise, the shortest wave that matters is taken to span ten cells.
  const shortest = TAU / (10 * cell);
  const top = Math.max(0, ...scenario.sources.map(({ waveform }) => usefulBand(waveform)[1]));
  const wavenumber =
    top > 0 && !scenario.initial ? Math.min(shortest, TAU * top * highestIndexOf(scenario)) : shortest;
  return rods.map((rod) =>
    roundFor(rod, cell, (_, outer) => {
      // A current nearby needs nodes at most two cells apart.
      const nearest = currents.reduce((least, { at }) => Math.min(least, distance(at, rod.centre)), Infinity);
      const forCurrents = nearest < outer + 5 * cell ? (Math.PI * Math.min(nearest, outer)) / cell : 0;
      return (
        2 *
        Math.ceil(
          (options.angles ||
            clamp(Math.max(2.5 * wavenumber * outer + 16, forCurrents), FEWEST_ANGLES, MOST_ANGLES)) / 2,
        )
      );
    }),
  );
}

/** The paper's comparison: the whole electric field is zero at the Cartesian nodes within metal. */
function staircaseRows(
  assembly: Assembly,
  block: Block,
  rods: Rod[],
  waves: PlaneWave[],
  { physics }: Recipe,
): RowStage {
  const rows = new RowList();
  forEachNode(block, (node, i, j) => {
    if (!rods.some(({ centre, radius }) => distance(pointOf(block, i, j), centre) <= radius)) return;
    for (const component of metalPinsScalar(physics) ? [0] : [1, 2]) {
      for (const wave of waves) rows.push(wave.sample(component, pointOf(block, i, j)), -1);
      rows.end(assembly.planeStart(NEW + component) + node);
    }
  });
  return rows.stage();
}

/** The levels before the start come from a second-order Taylor step back. */
function initialState(
  scenario: Scenario,
  assembly: Assembly,
  { block, rounds }: Cover,
  rates: Pass[],
): Float64Array {
  const { nodes } = assembly;
  const given = initialFields(scenario);
  const fields = new Float64Array(3 * nodes);
  const set = (node: number, at: Point, [cos, sin]: Point): void => {
    const [u, wx, wy] = given.map((field) => field?.(at) ?? 0);
    [fields[node], fields[nodes + node], fields[2 * nodes + node]] = [
      u,
      cos * wx + sin * wy,
      cos * wy - sin * wx,
    ];
  };
  forEachNode(block, (node, i, j) => set(node, pointOf(block, i, j), [1, 0]));
  for (const round of rounds)
    forEachNode(round, (node, ring, j) => set(node, pointOn(round, ring, j), outwardAt(round, j)));

  const { passes, order } = schedule(rates);
  const runner = new PassRunner(passes, order, assembly.stateSize, 0);
  const twiceChange = (level: Float64Array): Float64Array => {
    runner.state.fill(0).set(level);
    runner.step(new Float64Array(0), 0);
    return runner.state.slice(assembly.planeStart(NEW), assembly.planeStart(NEW + 3));
  };
  const first = twiceChange(fields);
  const second = twiceChange(first);
  const state = new Float64Array(assembly.stateSize);
  state.set(fields);
  state.set(
    fields.map((value, k) => value - first[k] / 2 + second[k] / 8),
    assembly.planeStart(OLD),
  );
  state.set(
    first.map((change, k) => change / 2 - (3 * second[k]) / 8),
    assembly.planeStart(TREND),
  );
  return state;
}
