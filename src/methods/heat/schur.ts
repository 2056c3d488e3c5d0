/** The wall's own equations, (24): (I − C (A − κ)⁻¹ B) δQ = right. */
import { Bicg, type IterationLimits, type LinearOperator } from "../../numerics/bicg";
import { invertByLu } from "../../numerics/dense-inverse";
import { linesOfBox, SineTransform } from "../../numerics/sine-transform";
import { rowCount, type SparseMatrix } from "../../numerics/sparse";
import { multiplySparse, transposeSparse } from "../../numerics/sparse-product";
import { InputError } from "../../scenario/errors";
import type { Settings } from "../../solver/contract";
import { type HeatBox, nodeCount } from "./box";
import type { HeatData } from "./data";
import type { JumpSystem } from "./jumps";

/** Its inverse then takes 128 MB on the CPU, and minutes to form. */
const MOST_STORED_JUMPS = 4000;
const MOST_ITERATIONS = 500;
const SINGLE_TOLERANCE = 1e-5;
/** For choosing between the solves: a box solve's cost per node in multiply-adds, and those that a BiCG step takes. */
const SOLVE_COST = 60;
const SOLVES_A_STEP = 24;

export class SchurComplement implements LinearOperator {
  readonly size: number;
  private readonly transforms: SineTransform[];
  private readonly grid: Float64Array;
  private readonly transposes: SparseMatrix[];

  constructor(
    box: HeatBox,
    private readonly factors: Float64Array,
    private readonly jumps: JumpSystem,
  ) {
    this.size = rowCount(jumps.fromField);
    this.transforms = linesOfBox(box.cells).map((lines) => new SineTransform(lines));
    this.grid = new Float64Array(nodeCount(box));
    this.transposes = transposesOf(jumps);
  }

  /** Multiplies by (A − κ)⁻¹ in place: Algorithm 2. */
  solveBox(values: Float64Array): void {
    const { transforms } = this;
    transforms.forEach((transform, axis) =>
      transform.apply(values, axis === transforms.length - 1 ? this.factors : undefined),
    );
    for (const transform of transforms.toReversed()) transform.apply(values);
  }

  apply(input: Float64Array, output: Float64Array): void {
    this.through(this.jumps.corrections, this.jumps.fromField, input, output);
  }

  applyTransposed(input: Float64Array, output: Float64Array): void {
    this.through(this.transposes[0], this.transposes[1], input, output);
  }

  private through(
    spread: SparseMatrix,
    gather: SparseMatrix,
    input: Float64Array,
    output: Float64Array,
  ): void {
    multiplySparse(spread, input, this.grid);
    this.solveBox(this.grid);
    multiplySparse(gather, this.grid, output, input);
  }
}

/** The two matrices of the transposed complement, in the order that it applies them. */
export const transposesOf = ({ fromField, corrections }: JumpSystem): SparseMatrix[] => [
  transposeSparse(fromField, rowCount(corrections)),
  transposeSparse(corrections, rowCount(fromField)),
];

/** `steps` is how many the run is expected to take. */
export function planSchurSolve(
  complement: SchurComplement,
  nodes: number,
  steps: number,
  { choices, options }: Settings,
): HeatData["schur"] {
  const { size } = complement;
  if (choices.schur === "lu" && size > MOST_STORED_JUMPS) {
    throw InputError.at(
      ["solver", "options", "schur"],
      `The walls have ${size} unknowns, and "lu" stores an inverse for ${MOST_STORED_JUMPS} at most. Use "bicg".`,
    );
  }
  const storedCost = size ** 3 + size * SOLVE_COST * nodes + steps * size ** 2;
  const isCheaper = size <= MOST_STORED_JUMPS && storedCost < steps * SOLVES_A_STEP * SOLVE_COST * nodes;
  if (choices.schur === "lu" || (choices.schur === "auto" && isCheaper))
    return { inverse: invert(complement) };
  const tolerance = 10 ** -options.digits;
  return {
    double: { tolerance, mostIterations: MOST_ITERATIONS },
    single: limitsForGpu(complement, Math.max(tolerance, SINGLE_TOLERANCE)),
  };
}

/** Triangular solves suit a GPU badly, so the factors are multiplied out. */
function invert(complement: SchurComplement): Float64Array {
  const { size } = complement;
  const matrix = new Float64Array(size * size);
  const [unit, image] = [new Float64Array(size), new Float64Array(size)];
  for (let column = 0; column < size; column++) {
    unit.fill(0)[column] = 1;
    complement.apply(unit, image);
    for (let row = 0; row < size; row++) matrix[row * size + column] = image[row];
  }
  return invertByLu(matrix, size);
}

/** The GPU queues its iterations in advance. A trial on a rough right side tells how many it may need. */
function limitsForGpu(complement: SchurComplement, tolerance: number): IterationLimits {
  const rough = Float64Array.from({ length: complement.size }, (_, i) => 1 + Math.sin(i * i));
  const limits = { tolerance, mostIterations: MOST_ITERATIONS };
  const { iterations } = new Bicg(complement).solve(rough, new Float64Array(complement.size), limits);
  return { tolerance, mostIterations: Math.ceil(1.5 * iterations) + 4 };
}
