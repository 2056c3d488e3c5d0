/** Runs the passes of a step on the 2D or the 3D grid in WebAssembly: block by block, and in bands over threads. */
import { clamp } from "../numerics/scalar";
import { type Call, Crew, type Kernels, runCalls, setUpKernels } from "../solver/bands/crew";
import { bandOf, BEFORE, type Pass, schedule, type Tiling } from "../solver/bands/schedule";
import type { CpuTuning, Precision } from "../solver/contract";
import { reorderRows, type RowStage } from "../solver/rows";
import { type Instance, instantiate, type Reals } from "../solver/wasm";
import { rowArguments, rowLists } from "../solver/wasm-rows";
import { type Polarization, RUN_STRIDE } from "./polarization";

/** The grid is a stack of slabs, which are rows in 2D and layers in 3D, and its fields come in two halves. */
export interface Stack {
  slabs: number;
  cells: number;
  /** The fields and the absorbers' memory lie before this index of the state. */
  regularSize: number;
  /** For such an index, half · slabs + slab. */
  placeOf(index: number): number;
}

/** The regular update of one half, which reads the other half in its own slab and in that `toNeighbour` further on. */
export interface Sweep {
  kernel: string;
  half: 0 | 1;
  toNeighbour: 1 | -1;
  /** Each slab's runs. */
  runs: readonly ArrayLike<number>[];
}

export type StepPass = Sweep | Polarization | RowStage;

const isSweep = (pass: StepPass): pass is Sweep => "kernel" in pass;
const isRows = (pass: StepPass): pass is RowStage => "targets" in pass;

/** The state that a block may hold. It and its neighbours then fit in a core's second-level cache. */
const BLOCK_BYTES = 2 ** 17;
/** Under this, a band takes so little time that handing it over would show. */
const FEWEST_BAND_CELLS = 50_000;
const FEWEST_BAND_SLABS = 8;
/** Scheduling costs about what this many steps lose without it. */
const STEPS_BEFORE_SCHEDULE = 64;

export class Machine<Name extends string> {
  readonly wasm: Instance<Kernels, Record<Name | "state", Reals>>;
  /** The address range of each sweep's runs. */
  runRanges: [start: number, end: number][] = [];
  private readonly blocks: number;
  private readonly bands: number;
  private readonly crew: Crew | undefined;
  private signals: Float64Array = new Float64Array(0);
  /** What runs before the bands, each band, and what runs after them. */
  private lanes: Call[][] = [];
  private passes: Call[][] = [];
  private pending: { steps: number; load(): void } | undefined;

  /** `lengths` are those of the arrays to make, in the precision asked for. */
  constructor(
    modules: Record<Precision, Uint8Array<ArrayBuffer>>,
    lengths: Record<Name | "state", number>,
    private readonly stack: Stack,
    { precision = "double", threads }: CpuTuning,
  ) {
    const { slabs, cells, regularSize } = stack;
    const most = Math.floor(Math.min(cells / FEWEST_BAND_CELLS, slabs / FEWEST_BAND_SLABS));
    this.bands = clamp(most, 1, threads?.count ?? 1);
    const bytes = regularSize * (precision === "single" ? 4 : 8);
    // A small grid stays in the cache anyway.
    const blocks = bytes < 4 * BLOCK_BYTES ? 1 : Math.ceil(bytes / BLOCK_BYTES);
    this.blocks = Math.min(this.bands * Math.ceil(blocks / this.bands), slabs);
    this.crew = threads && this.bands > 1 ? new Crew(threads, this.bands) : undefined;
    const arrays = Object.entries<number>(lengths).map(([name, length]) => [name, { length, precision }]);
    this.wasm = instantiate(
      modules[precision],
      Object.fromEntries(arrays) as Record<Name | "state", Reals>,
      !!this.crew,
    );
  }

  /**
   * Takes a step's passes, with one `Polarization` among them. The memory may grow, so take the views afresh.
   * Passes that `mayBeReplaced` at once, as in a drag, run in their plain order until they have lasted a while.
   */
  load(
    passes: readonly StepPass[],
    signalCount: number,
    configure: readonly Call[],
    mayBeReplaced = false,
  ): void {
    const tiling = this.tiling();
    const { wasm, stack } = this;
    this.pending = mayBeReplaced
      ? { steps: STEPS_BEFORE_SCHEDULE, load: () => this.load(passes, signalCount, configure) }
      : undefined;
    const visitors = passes.map((pass) => visitorOf(pass, stack));
    const slots =
      this.blocks > 1 && !mayBeReplaced
        ? schedule(visitors, tiling)
        : visitors.map(({ count }) => new Int32Array(count).fill(BEFORE));
    const stages = passes.flatMap((pass, i) =>
      !isRows(pass) ? [] : mayBeReplaced ? pass : sortRows(pass, slots[i]),
    );
    const poles = passes.find((pass) => "onScalar" in pass) as Polarization;
    const slabRuns = passes.flatMap((pass) => (isSweep(pass) ? pass.runs : []));
    const lists = wasm.setLists({
      runs: joinRuns(slabRuns),
      poleRuns: poles.runs,
      factors: poles.factors,
      terms: poles.terms,
      ...rowLists(stages, signalCount),
    });
    const { state } = wasm.views;
    const setUp: Call[] = [
      ...configure,
      ["configureRows", ...rowArguments(state, lists)],
      [
        "configurePoles",
        ...[state, lists.poleRuns, lists.factors, lists.terms].map((list) => list.byteOffset),
      ],
    ];
    setUpKernels(wasm.kernels, setUp);
    this.signals = lists.signals;

    const bySlot = this.makeCalls(passes, slots, lists.runs.byteOffset);
    const bands = Array.from({ length: this.bands }, (_, band) =>
      bySlot.slice(1, -1).flatMap((calls, block) => (bandOf(block + 1, tiling) === band ? calls : [])),
    );
    this.lanes = [bySlot[BEFORE], ...bands, bySlot[this.blocks + 1]];
    this.crew?.assign({ module: wasm.module, memory: wasm.memory, setUp }, bands);
  }

  /** The step's signals start at `offset`. */
  step(signals: Float64Array, offset: number): void {
    // The lists are as long as they were, so the memory does not grow.
    if (this.pending && this.pending.steps-- === 0) this.pending.load();
    const { lanes, crew } = this;
    const { kernels } = this.wasm;
    for (let i = 0; i < this.signals.length; i++) this.signals[i] = signals[offset + i] ?? 0;
    runCalls(kernels, lanes[0]);
    if (crew) crew.run(kernels);
    else runCalls(kernels, lanes[1]);
    runCalls(kernels, lanes[lanes.length - 1]);
  }

  /** Runs only the first `count` passes, each whole and with no signals. */
  stepPartly(count: number): void {
    this.signals.fill(0);
    runCalls(this.wasm.kernels, this.passes.slice(0, count).flat());
  }

  dispose(): void {
    this.crew?.dispose();
  }

  /** Makes each pass's call for the whole grid, and returns the calls for its stretches, by slot. */
  private makeCalls(passes: readonly StepPass[], slots: Int32Array[], runsAddress: number): Call[][] {
    const bySlot = Array.from({ length: this.blocks + 2 }, (): Call[] => []);
    let [address, firstRow] = [runsAddress, 0];
    this.runRanges = [];
    this.passes = passes.map((pass, i) => {
      let [kernel, argumentAt] = ["polarize", (item: number): number => item];
      if (isSweep(pass)) {
        const starts = [address, ...pass.runs.map(({ length }) => (address += 4 * length))];
        [kernel, argumentAt] = [pass.kernel, (slab) => starts[slab]];
        this.runRanges.push([starts[0], address]);
      } else if (isRows(pass)) {
        const before = firstRow;
        [kernel, argumentAt] = ["applyRows", (row) => before + row];
        firstRow += pass.targets.length;
      }
      for (const [first, end] of stretchesOf(slots[i]))
        bySlot[slots[i][first]].push([kernel, argumentAt(first), argumentAt(end)]);
      return [[kernel, argumentAt(0), argumentAt(slots[i].length)]];
    });
    return bySlot;
  }

  private tiling(): Tiling {
    const { blocks, bands } = this;
    const { slabs, regularSize } = this.stack;
    return {
      blocks,
      bands,
      places: 2 * slabs + this.wasm.views.state.length - regularSize,
      homes: Array.from({ length: 2 * slabs }, (_, place) => Math.floor(((place % slabs) * blocks) / slabs)),
    };
  }
}

function visitorOf(pass: StepPass, stack: Stack): Pass {
  const { slabs, regularSize } = stack;
  const placeOf = (index: number): number =>
    index < regularSize ? stack.placeOf(index) : 2 * slabs + index - regularSize;
  if (isSweep(pass)) {
    const [own, other] = [pass.half * slabs, (1 - pass.half) * slabs];
    return {
      count: slabs,
      visit(slab, access) {
        access.reads(other + slab);
        access.reads(other + ((slab + slabs + pass.toNeighbour) % slabs));
        access.writes(own + slab);
      },
    };
  }
  if (isRows(pass)) {
    const { offsets, columns, targets } = pass;
    return {
      count: targets.length,
      visit(row, access) {
        for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
          if (columns[entry] >= 0) access.reads(placeOf(columns[entry]));
        access.writes(placeOf(targets[row]));
      },
    };
  }
  // A run of poles has its memory to itself, so only its unknowns count.
  return {
    count: pass.runs.length / RUN_STRIDE,
    visit(run, access) {
      const [first, count] = [pass.runs[RUN_STRIDE * run], pass.runs[RUN_STRIDE * run + 1]];
      for (let index = first; index < first + count; index++) access.writes(placeOf(index));
    },
  };
}

/** Puts the rows, and `slots` with them, in order of slot and then of length, which the branch predictor likes. */
function sortRows(stage: RowStage, slots: Int32Array): RowStage {
  const lengthOf = (row: number): number => stage.offsets[row + 1] - stage.offsets[row];
  const order = Array.from(slots.keys()).sort((a, b) => slots[a] - slots[b] || lengthOf(a) - lengthOf(b));
  slots.sort();
  return reorderRows(stage, order);
}

/** The longest stretches of equal values, each as its first index and its end. */
function* stretchesOf(values: Int32Array): Generator<[number, number]> {
  for (let first = 0, end = 1; first < values.length; end++) {
    if (values[end] === values[first]) continue;
    yield [first, end];
    first = end;
  }
}

function joinRuns(slabs: readonly ArrayLike<number>[]): Int32Array {
  const joined = new Int32Array(slabs.reduce((total, { length }) => total + length, 0));
  let end = 0;
  for (const runs of slabs) {
    joined.set(runs, end);
    end += runs.length;
  }
  return joined;
}
