/** The wall's own equations, (24): (I − C (A − κ)⁻¹ B) δQ = right. */
import { tiled } from "../../numerics/block-sparse";
import { invertByLu } from "../../numerics/dense-inverse";
import { biconjugateGradient, type TwoSidedSystem } from "../../numerics/krylov/iterations";
import {
  identity,
  type LinearMap,
  multiply,
  type Operation,
  repeatWhile,
  type Vector,
  Workspace,
} from "../../numerics/krylov/operations";
import { linesOfBox } from "../../numerics/sine-transform";
import { rowCount, type SparseMatrix } from "../../numerics/sparse";
import { transposeSparse } from "../../numerics/sparse-product";
import { InputError } from "../../scenario/errors";
import type { Settings } from "../../solver/contract";
import { CpuMachine } from "../../solver/machine/cpu";
import { nodeCount } from "./box";
import type { HeatData, IterationLimits } from "./data";

/** Its inverse then takes 128 MB on the CPU, and minutes to form. */
const MOST_STORED_JUMPS = 4000;
const MOST_ITERATIONS = 500;
const SINGLE_TOLERANCE = 1e-5;
/** For choosing between the solves: a box solve's cost per node in multiply-adds, and those that a BiCG step takes. */
const SOLVE_COST = 60;
const SOLVES_A_STEP = 24;
/** The side of the stored inverse's tiles, which fit the CPU's first cache. */
const TILE = 48;

type Walls = Pick<HeatData, "box" | "factors" | "fromField" | "corrections">;

export interface SchurComplement extends TwoSidedSystem {
  /** A value at each node of the box, which the products overwrite. */
  grid: Vector;
  /** Multiplies the grid by (A − κ)⁻¹ in place: Algorithm 2. */
  solveBox: Operation[];
}

export function schurComplement(
  workspace: Workspace,
  { box, factors, fromField, corrections }: Walls,
): SchurComplement {
  const [size, grid, axes] = [rowCount(fromField), workspace.vector(nodeCount(box)), linesOfBox(box.cells)];
  const solveBox = [...axes, ...axes.toReversed()].map((lines, pass): Operation => ({
    kind: "sine",
    lines,
    values: grid,
    factors: pass === axes.length - 1 ? factors : undefined,
  }));
  const through =
    (spread: SparseMatrix, gather: SparseMatrix): LinearMap =>
    (input, output) => [
      multiply(spread, input, grid),
      ...solveBox,
      ...identity(input, output),
      multiply(gather, grid, output, { keep: 1 }),
    ];
  return {
    size,
    grid,
    solveBox,
    apply: through(corrections, fromField),
    applyTransposed: (input, output) =>
      through(transposeSparse(fromField, grid.size), transposeSparse(corrections, size))(input, output),
  };
}

/** `steps` is how many the run is expected to take. */
export function planSchurSolve(
  walls: Walls,
  steps: number,
  { choices, options }: Settings,
): HeatData["schur"] {
  const [size, nodes] = [rowCount(walls.fromField), nodeCount(walls.box)];
  if (choices.schur === "lu" && size > MOST_STORED_JUMPS) {
    throw InputError.at(
      ["solver", "options", "schur"],
      `The walls have ${size} unknowns, and "lu" stores an inverse for ${MOST_STORED_JUMPS} at most. Use "bicg".`,
    );
  }
  const storedCost = size ** 3 + size * SOLVE_COST * nodes + steps * size ** 2;
  const isCheaper = size <= MOST_STORED_JUMPS && storedCost < steps * SOLVES_A_STEP * SOLVE_COST * nodes;
  if (choices.schur === "lu" || (choices.schur === "auto" && isCheaper))
    return { inverse: tiled(invert(walls), TILE) };
  const tolerance = 10 ** -options.digits;
  return {
    double: { tolerance, mostIterations: MOST_ITERATIONS },
    single: limitsForGpu(walls, Math.max(tolerance, SINGLE_TOLERANCE)),
  };
}

/** Triangular solves suit a GPU badly, so the factors are multiplied out. */
function invert(walls: Walls): Float64Array {
  const workspace = new Workspace();
  const { size, apply } = schurComplement(workspace, walls);
  const [input, output] = workspace.vectors(2, size);
  const machine = new CpuMachine(workspace, { apply: apply(input, output) });
  const [unit, image] = [machine.view(input), machine.view(output)];
  const matrix = new Float64Array(size * size);
  for (let column = 0; column < size; column++) {
    unit.fill(0)[column] = 1;
    machine.run.apply();
    for (let row = 0; row < size; row++) matrix[row * size + column] = image[row];
  }
  return invertByLu(matrix, size);
}

/** The GPU queues its iterations in advance. A trial on a rough right side tells how many it may need. */
function limitsForGpu(walls: Walls, tolerance: number): IterationLimits {
  const workspace = new Workspace();
  const complement = schurComplement(workspace, walls);
  const rough = workspace.vector(
    Float64Array.from({ length: complement.size }, (_, i) => 1 + Math.sin(i * i)),
  );
  const [bicg, solution] = [
    biconjugateGradient(workspace, complement, tolerance),
    workspace.vector(rough.size),
  ];
  const machine = new CpuMachine(workspace, {
    solve: [
      ...bicg.start(rough, solution),
      repeatWhile(bicg.isRunning, MOST_ITERATIONS, bicg.step(solution)),
    ],
  });
  machine.run.solve();
  return { tolerance, mostIterations: Math.ceil(1.5 * machine.memory[bicg.count.at]) + 4 };
}
