/** How near the GPU's kernels come to a kernel that only moves the same bytes, on whatever adapter is present. */
import flatCode from "../../shaders/stream/flat.wgsl?raw";
import streamCode from "../../shaders/stream/stream.wgsl?raw";
import { gpuCapacity, stepTrial } from "../engine/gpu-backend";
import { prepare } from "../engine/plan";
import { type Gpu, withGpuErrors } from "../gpu/device";
import { createKernel } from "../gpu/kernel";
import { QUAD_SHAPES, quadWorkgroups } from "../gpu/quads";
import { GpuResources } from "../gpu/resources";
import { hasTimestamps, runsToFill, timeKernel } from "../gpu/timing";
import { fastest, type Trial } from "../gpu/tuning";
import type { DgData } from "../methods/nodal-dg/data";
import { loadSolver, methodById } from "../methods/registry";
import { multiply, Workspace } from "../numerics/krylov/operations";
import { STAGES } from "../numerics/low-storage-rk";
import { median, sum } from "../numerics/scalar";
import { parseScenario } from "../scenario/parse";
import type { ScenarioInput } from "../scenario/schema";
import type { Program } from "../solver/contract";
import { GpuMachine } from "../solver/machine/gpu";
import type { RowStage } from "../solver/rows";
import type { StaggeredData } from "../staggered/data";
import { createGpuPolarization } from "../staggered/gpu-polarization";
import { RUN_STRIDE } from "../staggered/polarization";
import type { SolidData } from "../staggered/solid/data";
import { memoryCells } from "../staggered/solid/runs";

export interface Throughput {
  kernel: string;
  /** The fastest of its variants here, if it has several. */
  variant?: string;
  /** Cells, nodes or rows. */
  cells: number;
  cellsPerSecond: number;
  bytesPerSecond: number;
  /** Of the streaming kernel's speed: the median, the least and the most of the turns. */
  share: [number, number, number];
}

export interface ThroughputReport {
  adapter: string;
  clock: "timestamp queries" | "the host's clock";
  rows: Throughput[];
}

interface Subject {
  cells: number;
  /** The four-byte words that a step must move: each array once for each pass that reads it, and once if it writes it. */
  words: number;
  variants?: readonly string[];
  trial: Trial;
}

const TURNS = 5;

/** A glass rod or ball in an open domain, with about so many cells. */
function sceneOf(cells: number, dimension: number, parts: Partial<ScenarioInput> = {}): ScenarioInput {
  const corner = (value: number): number[] => new Array<number>(dimension).fill(value);
  const shape = {
    shape: dimension === 2 ? "circle" : "sphere",
    center: corner(0),
    radius: 0.2,
    material: "glass",
  };
  return {
    version: 1,
    physics: dimension === 2 ? "tm" : "maxwell3d",
    domain: { min: corner(-0.5), max: corner(0.5) },
    materials: { glass: { epsilon: 2.25 } },
    objects: [shape],
    sources: [{ kind: "point", at: corner(0.3), waveform: { kind: "continuous", frequency: 2 } }],
    solver: { method: "conformal", resolution: 4 * Math.round(cells ** (1 / dimension) / 4) },
    ...parts,
  } as ScenarioInput;
}

const closed = (scene: ScenarioInput): ScenarioInput => ({
  ...scene,
  domain: { ...scene.domain, boundary: "pec" },
});

/** A row has an offset, a target with its weight, and the value there both ways. An entry has a column, a weight and a value. */
const rowWords = (stages: Record<string, RowStage>): number =>
  sum(Object.values(stages).map(({ targets, columns }) => 5 * targets.length + 3 * columns.length));

/** Six fields are read twice and written once, and the kind of four cells is read twice. Four memories go both ways. */
const solidWords = ({ data, cells }: Program<SolidData>): number =>
  memoryCells(data).reduce((words, count) => words + 8 * count, 18.5 * cells + rowWords(data.stages));

async function stepOf<Data>(
  device: GPUDevice,
  scene: ScenarioInput,
  wordsOf: (program: Program<Data>) => number,
): Promise<Subject> {
  const { scenario, method, program } = await prepare(parseScenario(scene), gpuCapacity(device), true);
  const solver = await loadSolver(methodById(method), scenario);
  return {
    cells: program.cells,
    words: wordsOf(program as Program<Data>),
    variants: solver.variants?.(program).names,
    trial: stepTrial(solver, program),
  };
}

async function polarizationOf(cells: number): Promise<Subject> {
  const metal = { epsilon: 1, poles: [{ kind: "drude" as const, plasma: 1.4, damping: 0.2 }] };
  const { program } = await prepare(
    parseScenario(sceneOf(cells, 2, { materials: { metal }, background: "metal", objects: [] })),
  );
  const { polarization, stateSize } = program.data as StaggeredData;
  const sites = polarization.runs.reduce((total, value, i) => total + (i % RUN_STRIDE === 1 ? value : 0), 0);
  const trial: Trial = (_, resources) => ({
    kernel: createGpuPolarization(resources, polarization, resources.storage("state", stateSize)).polarize,
    steps: 1,
  });
  // The field and the current, both ways, and the site's run.
  return { cells: sites, words: 5 * sites, trial };
}

/** A matrix with the bands of a three-dimensional stencil of 27 points. */
function productOf(rows: number): Subject {
  const [WIDTH, side] = [27, Math.round(Math.cbrt(rows))];
  const columns = Int32Array.from({ length: WIDTH * rows }, (_, entry) => {
    const [row, k] = [Math.floor(entry / WIDTH), entry % WIDTH];
    return (row + (k % 3) + side * (Math.floor(k / 3) % 3) + side ** 2 * Math.floor(k / 9)) % rows;
  });
  const offsets = Uint32Array.from({ length: rows + 1 }, (_, row) => WIDTH * row);
  const matrix = { offsets, columns, weights: new Float64Array(columns.length).fill(1 / WIDTH) };
  const trial: Trial = (_, resources) => {
    const workspace = new Workspace();
    const product = multiply(matrix, workspace.vector(rows), workspace.vector(rows));
    return { kernel: new GpuMachine(resources, workspace).compile([product]), steps: 1 };
  };
  return { cells: rows, words: (2 * WIDTH + 3) * rows, trial };
}

const SUBJECTS: Record<string, (device: GPUDevice, cells: number) => Promise<Subject> | Subject> = {
  // Three fields are read twice and written once, with a gain each. An absorbing line's two memories go both ways.
  "conformal, 2D": (device, cells) =>
    stepOf<StaggeredData>(device, sceneOf(cells, 2), ({ data: { grid, absorbers }, cells: all }) =>
      absorbers.reduce((words, { lines }, axis) => words + 4 * lines.length * grid[1 - axis].size, 12 * all),
    ),
  "conformal, 3D, closed": (device, cells) => stepOf(device, closed(sceneOf(2 * cells, 3)), solidWords),
  "conformal, 3D, open": (device, cells) => stepOf(device, sceneOf(cells, 3), solidWords),
  // The stencil's pass reads u, its increment and half a word of kind, and writes the increment. The other adds it to u.
  "scalar stencil of five points": (device, cells) => {
    const scene = closed(sceneOf(cells, 2));
    return stepOf(
      device,
      { ...scene, solver: { ...scene.solver, method: "poisson" } },
      ({ cells: all }) => 6.5 * all,
    );
  },
  "polarization update": (_, cells) => polarizationOf(cells),
  // In each stage the fields and the residuals go both ways, and the faces read both sides and hand on four fluxes.
  "nodal DG of degree 4": (device, cells) =>
    stepOf<DgData>(
      device,
      sceneOf(cells, 2, {
        solver: { method: "nodal-dg", resolution: Math.sqrt(cells) / 12, options: { degree: 4 } },
      }),
      ({ data: { shape } }) =>
        STAGES.length * shape.elements * (12 * shape.nodes + 3 * (shape.degree + 1) * 14),
    ),
  "sparse product": (_, cells) => productOf(Math.round(cells / 8)),
};

/** It moves four words for each value of its lists. */
function streamOf(device: GPUDevice, words: number): Subject {
  const values = 4 * Math.floor(Math.min(words / 4, gpuCapacity(device)) / 4);
  const trial: Trial = (shape, resources) => {
    const [write, first, second] = [0, 1, 2].map(() => resources.storage("stream", values));
    const kernel = createKernel(device, {
      code: flatCode + streamCode,
      entryPoint: "stream",
      constants: QUAD_SHAPES[shape],
      bindings: [{ write }, { read: first }, { read: second }],
      workgroups: quadWorkgroups(values, shape),
    });
    return { kernel, steps: 1 };
  };
  return { cells: values, words: 4 * values, variants: Object.keys(QUAD_SHAPES), trial };
}

/** Builds a subject's fastest variant. Each call of `speed` then times it, in words a second. */
async function start(
  { variants = [""], words, trial }: Subject,
  resources: GpuResources,
  seconds: number,
): Promise<{ variant?: string; speed(): Promise<number> }> {
  const { device } = resources;
  const variant = variants.length > 1 ? await fastest(device, variants, trial) : undefined;
  const { kernel, steps } = await withGpuErrors(device, () => trial(variant ?? variants[0], resources));
  const count = await runsToFill(device, kernel, seconds);
  return { variant, speed: async () => (words * steps * count) / (await timeKernel(device, kernel, count)) };
}

/** Each kernel takes turns of about `seconds` with the streaming one. `cells` should be too many for the adapter's caches. */
export async function measureThroughput(
  { device, name, isSoftware }: Gpu,
  onProgress?: (report: ThroughputReport) => void,
  { cells, seconds } = { cells: isSoftware ? 2 ** 20 : 2 ** 22, seconds: 0.1 },
): Promise<ThroughputReport> {
  const clock = hasTimestamps(device) ? "timestamp queries" : "the host's clock";
  const report: ThroughputReport = { adapter: name, clock, rows: [] };
  for (const [kernel, create] of Object.entries(SUBJECTS)) {
    onProgress?.(report);
    const subject = await create(device, cells);
    const resources = new GpuResources(device);
    try {
      const [ours, limit] = [
        await start(subject, resources, seconds),
        await start(streamOf(device, subject.words), resources, seconds),
      ];
      const turns: [number, number][] = [];
      for (let turn = 0; turn < TURNS; turn++) turns.push([await ours.speed(), await limit.speed()]);
      const shares = turns.map(([speed, most]) => speed / most);
      const speed = median(turns.map(([words]) => words));
      report.rows.push({
        kernel,
        variant: ours.variant,
        cells: subject.cells,
        cellsPerSecond: (speed * subject.cells) / subject.words,
        bytesPerSecond: 4 * speed,
        share: [median(shares), Math.min(...shares), Math.max(...shares)],
      });
    } finally {
      resources.destroy();
    }
  }
  return report;
}
