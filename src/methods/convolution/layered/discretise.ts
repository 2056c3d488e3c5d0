/** Sets up the paper's scheme for (Ex, Ey) on upright layers, as one node grid that holds them all side by side. */
import { highestIndexOf } from "../../../materials/dispersion";
import { INCREMENT, NO_STENCIL } from "../../../nodal/data";
import { type Memory, MemoryBuilder, type MemoryScheme, OWN_VALUES } from "../../../nodal/memory";
import { SIDES } from "../../../nodal/network";
import { clamp } from "../../../numerics/scalar";
import type { Scenario } from "../../../scenario/schema";
import type { Discretisation, Program, Settings } from "../../../solver/contract";
import { largestDrive, RowStageBuilder } from "../../../solver/rows";
import { Assembly } from "../../../staggered/assembly";
import { type Axis, type Grid, spacingsOf } from "../../../staggered/grid";
import { rasterOf, rasterStrideOf } from "../../../staggered/observers";
import { layOutWithSponge, spongeProfile } from "../../../staggered/sponge";
import { schemeFor } from "../scheme";
import { Atlas } from "./atlas";
import { EX, EY, GHOSTS, type Layer, type LayeredData } from "./data";
import { plainStep, weightAt } from "./forms";
import { ghostStages } from "./ghosts";
import { createObservers } from "./observers";
import { addCurrents, addPlaneWave, type Incident, type Stages, STANDOFF } from "./sources";
import { findLayers, layerAt, speedIn } from "./stack";

/** Six planes and five values of memory, for each of two components. */
const VALUES_PER_CELL = 24;
/** Plain cells between the domain and the sponge. */
const MARGIN = STANDOFF + 4;

type DecayAt = (layer: Layer, i: number) => number;

export function discretiseLayers(scenario: Scenario, settings: Settings): Discretisation<LayeredData> {
  const scheme = schemeFor(settings);
  const { grid, indexRange, sponge, warnings } = layOutWithSponge(scenario, settings, VALUES_PER_CELL);
  const [x, y] = grid;
  // The ghosts' equations turn singular on cells that are wider than they are high.
  const widest = Math.min(...spacingsOf(grid));
  const layers = findLayers(scenario, widest, (MARGIN + sponge.cells) * x.spacing);
  const stableDt = Math.min(
    ...layers.map((layer) => {
      const plain = scheme.stableStep(
        speedIn(layer) / layer.spacing,
        y.isFlat ? 0 : speedIn(layer) / y.spacing,
      );
      return layer.poles.length > 0 ? scheme.memory.stableStep(layer.poles, plain) : plain;
    }),
  );
  const dt = settings.options.courant * stableDt;

  const columns = layers.reduce((total, { cells }) => total + cells + 1 + 2 * GHOSTS, 0);
  const across: Axis = { ...x, size: 2 * columns, first: 0, count: columns, origin: 0, spacing: 1 };
  const assembly = new Assembly([across, y], dt);
  const atlas = new Atlas(assembly, layers, scheme.order);
  const stages = { coupling: new RowStageBuilder(), finish: new RowStageBuilder() };
  const memory = addMemory(atlas, scheme.memory);
  const ghosts = ghostStages(atlas, scheme.memory, stages.finish);

  const decayAt: DecayAt = (layer, i) => {
    const place = layer.start + i * layer.spacing;
    const beyond =
      Math.max(scenario.domain.min[0] - place, place - scenario.domain.max[0]) / x.spacing - MARGIN;
    return Math.exp(
      (-dt * speedIn(layer) * spongeProfile(beyond / sponge.cells)) / (sponge.cells * x.spacing),
    );
  };
  if (!y.sides.includes("open")) matchSponge(atlas, stages, decayAt);

  const drivenStart = assembly.allocate(assembly.cells);
  let incident: Incident | undefined;
  for (const [number, source] of scenario.sources.entries()) {
    if (source.kind === "plane") incident = addPlaneWave(atlas, stages, scenario, source, number, x.spacing);
    else addCurrents(atlas, stages, scenario, source, number, drivenStart);
  }

  const raster = rasterOf(grid, -0.5);
  const data: LayeredData = {
    ...regularPart(atlas, decayAt, (row) => Math.exp(-dt * sponge.rateAt(1, row + 0.5))),
    ...readerTables(atlas, scenario, grid, raster.width, incident),
    grid: assembly.grid,
    stateSize: assembly.stateSize,
    stages: {
      irregular: new RowStageBuilder().build(),
      coupling: stages.coupling.build(),
      finish: stages.finish.build(),
    },
    changeStart: undefined,
    isLimited: false,
    extraFluxStart: undefined,
    initialState: undefined,
    incidentLines: [],
    rasterStride: rasterStrideOf(grid),
    memory,
    layers,
    columns,
    ghostStages: ghosts,
    drivenStart,
  };
  const program: Program<LayeredData> = {
    data,
    dt,
    stableDt,
    cells: assembly.cells / 2,
    indexRange: [indexRange[0], Math.max(indexRange[1], highestIndexOf(scenario))],
    signals: assembly.signals,
    drive: largestDrive(data.stages.coupling) + largestDrive(data.stages.finish),
    raster,
    planeLead: incident?.lead,
    layoutKey: JSON.stringify([grid, layers, settings.choices, dt, assembly.stateSize]),
  };
  return { program, warnings, ...createObservers(atlas, scenario, incident, drivenStart) };
}

/** Every node in a metal has memory, and so has the first ghost beyond each of its interfaces. */
function addMemory(atlas: Atlas, scheme: MemoryScheme): Memory | undefined {
  const { assembly, layers, y } = atlas;
  const builder = new MemoryBuilder(assembly, scheme);
  for (const layer of layers.filter(({ poles }) => poles.length > 0)) {
    const couplings = SIDES.map(
      (_, side) => ((speedIn(layer) * assembly.dt) / atlas.spacingsOf(layer)[side >> 1]) ** 2,
    );
    const [from, to] = [layer === layers[0] ? 0 : -1, layer.cells + Number(layer !== layers.at(-1))];
    for (let j = 0; j < y.size; j++) {
      for (const component of [EX, EY]) {
        for (let i = from; i <= to; i++) {
          const node = atlas.node(layer, component, i, j);
          const neighbours = SIDES.map(([dx, dy]) => atlas.node(layer, component, i + dx, j + dy));
          atlas.stored.set(node, builder.add(node, layer.poles, neighbours, couplings) + OWN_VALUES);
        }
      }
    }
  }
  return builder.build();
}

/** Makes the sponge reflectionless for Ey at normal incidence, as `nodal/matching.ts` does for a scalar. */
function matchSponge(atlas: Atlas, { coupling, finish }: Stages, decayAt: DecayAt): void {
  const { assembly, layers, y } = atlas;
  for (const layer of new Set([layers[0], layers[layers.length - 1]])) {
    const gain = ((speedIn(layer) * assembly.dt) / layer.spacing) ** 2;
    for (let i = 0; i < layer.cells; i++) {
      const decay = decayAt(layer, i + 0.5);
      if (decay === decayAt(layer, i) && decay === decayAt(layer, i + 1)) continue;
      for (let j = 0; j < y.size; j++) {
        const nodes = [i, i + 1].map((column) => atlas.node(layer, EY, column, j));
        const flux = assembly.allocate();
        finish.add(
          flux,
          [
            [nodes[1], -gain],
            [nodes[0], gain],
          ],
          decay,
        );
        nodes.forEach((node, end) => {
          coupling.add(INCREMENT * assembly.cells + node, [
            [flux, (2 * end - 1) * (decay / decayAt(layer, i + end) - 1)],
          ]);
        });
      }
    }
  }
}

function regularPart(
  atlas: Atlas,
  decayAt: DecayAt,
  rowDecay: (row: number) => number,
): Pick<LayeredData, "kinds" | "palette" | "offsets" | "weights" | "decay"> {
  const { assembly, layers, columns, y } = atlas;
  const steps = layers.map((layer) =>
    plainStep(atlas.order, atlas.spacingsOf(layer), speedIn(layer) * assembly.dt),
  );
  const taps = steps[0]
    .filter(({ dx, dy }) => dx !== 0 || dy !== 0)
    .sort((a, b) => a.dy - b.dy || a.dx - b.dx);
  const weights = steps.flatMap((step) =>
    taps.flatMap((tap) => {
      const weight = weightAt(step, ({ dx, dy }) => dx === tap.dx && dy === tap.dy);
      return [weight, 0, weight, 0];
    }),
  );

  const row = new Uint16Array(2 * columns);
  const columnDecays = new Float64Array(2 * columns).fill(1);
  layers.forEach((layer, number) => {
    for (let i = 0; i <= layer.cells; i++) {
      for (const component of [EX, EY]) {
        row[atlas.node(layer, component, i, 0)] = 1 + number;
        columnDecays[atlas.node(layer, component, i, 0)] = decayAt(layer, i);
      }
    }
  });
  return {
    kinds: Uint16Array.from({ length: assembly.cells }, (_, node) => row[node % row.length]),
    palette: [NO_STENCIL, ...layers.keys()].map((stencil) => ({ gain: 0, faceGains: [0, 0], stencil })),
    offsets: taps.map(({ dx, dy }) => [dx, dy]),
    weights: Float64Array.from(weights),
    decay: [columnDecays, Float64Array.from({ length: y.size }, (_, j) => rowDecay(j))],
  };
}

function readerTables(
  { assembly, layers, columns }: Atlas,
  { domain }: Scenario,
  grid: Grid,
  pixels: number,
  incident: Incident | undefined,
): Pick<LayeredData, "columnTable" | "pixelTable" | "impedance"> {
  const columnTable = new Float64Array(4 * columns);
  for (const { start, spacing, cells, first, epsilon, mu } of layers) {
    const edgeOf = (i: number): number =>
      clamp(start + clamp(i, 0, cells) * spacing, domain.min[0], domain.max[0]);
    for (let i = 0; i <= cells; i++) {
      const width = edgeOf(i + 0.5) - edgeOf(i - 0.5);
      columnTable.set([assembly.dt / mu, 1 / spacing, epsilon * width, mu * width], 4 * (first + i));
    }
  }
  const pixelTable = Array.from({ length: pixels }, (_, pixel) => {
    const x = Math.min(domain.min[0] + (pixel + 0.5) * rasterStrideOf(grid) * grid[0].spacing, domain.max[0]);
    const layer = layerAt(layers, x);
    const i = Math.floor((x - layer.start) / layer.spacing + 0.501);
    const nearest = incident
      ?.at(Math.min(layer.start + i * layer.spacing, domain.max[0]))
      .reduce((a, b) => (b[1] > a[1] ? b : a));
    return [layer.first + i, nearest?.[0] ?? 0];
  });
  return {
    columnTable,
    pixelTable: Uint32Array.from(pixelTable.flat()),
    impedance: incident?.impedance ?? 0,
  };
}
