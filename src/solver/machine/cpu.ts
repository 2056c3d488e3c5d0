/** Replays lists of operations in float64. */
import {
  type Formula,
  type Layout,
  type Line,
  matricesIn,
  type Matrix,
  type Operation,
  type OPERATORS,
  type Product,
  type Vector,
} from "../../numerics/krylov/operations";
import { applyTridiagonalFunction } from "../../numerics/krylov/tridiagonal";
import { type Lines, SineTransform } from "../../numerics/sine-transform";
import { instantiate } from "../wasm";
import kernelsModule from "./kernels.as";

type Kernels = Record<
  "multiplySparse" | "multiplyBlocks" | "combine" | "dot" | "countLarger",
  (...args: number[]) => number
>;
type Task = () => void;

const ATTAINABLE = 1e-15;

const ARITHMETIC: Record<(typeof OPERATORS)[number], (a: number, b: number) => number> = {
  plus: (a, b) => a + b,
  minus: (a, b) => a - b,
  times: (a, b) => a * b,
  over: (a, b) => (Math.abs(b) < 1e-290 ? 0 : a / b),
  larger: Math.max,
  exceeds: (a, b) => Number(a > b),
  root: (a) => Math.sqrt(Math.max(a, 0)),
};

function arraysOf(matrix: Matrix): (Int32Array | Float64Array)[] {
  const offsets = Int32Array.from(matrix.offsets);
  return "blocks" in matrix
    ? [offsets, matrix.entries, matrix.blocks]
    : [offsets, matrix.columns, matrix.weights];
}

export class CpuMachine<Name extends string> {
  readonly memory: Float64Array;
  readonly run: Record<Name, Task>;
  private readonly kernels: Kernels;
  private readonly addresses: Map<Matrix, number[]>;
  private readonly transforms = new Map<Lines, SineTransform>();

  constructor({ size, contents }: Layout, routines: Record<Name, Operation[]>) {
    const lists = Object.entries<Operation[]>(routines);
    const matrices = matricesIn(lists.flatMap(([, operations]) => operations));
    const arrays: Record<string, number | Int32Array | Float64Array> = { memory: size };
    matrices.forEach((matrix, m) => arraysOf(matrix).forEach((array, k) => (arrays[`${m} ${k}`] = array)));
    const { kernels, views } = instantiate<Kernels, typeof arrays>(kernelsModule, arrays);
    this.kernels = kernels;
    this.memory = views.memory;
    this.addresses = new Map(
      matrices.map((matrix, m) => [matrix, [0, 1, 2].map((k) => views[`${m} ${k}`].byteOffset)]),
    );
    for (const [vector, values] of contents) this.view(vector).set(values);
    const tasks = lists.map(([name, operations]) => [name, this.sequence(operations)]);
    this.run = Object.fromEntries(tasks) as Record<Name, Task>;
  }

  view({ at, size }: Vector): Float64Array {
    return this.memory.subarray(at, at + size);
  }

  private address({ at }: Vector): number {
    return this.memory.byteOffset + 8 * at;
  }

  private sequence(operations: readonly Operation[]): Task {
    const tasks = operations.flatMap((operation) => this.compile(operation));
    return () => {
      for (const task of tasks) task();
    };
  }

  private compile(operation: Operation): Task[] {
    const { memory, kernels } = this;
    switch (operation.kind) {
      case "product":
        return [this.product(operation)];
      case "update":
        return operation.lines.map((line) => this.line(line));
      case "tridiagonal":
        return [() => applyTridiagonalFunction(operation, memory)];
      case "sine": {
        const { lines, factors } = operation;
        const transform = this.transforms.get(lines) ?? new SineTransform(lines);
        this.transforms.set(lines, transform);
        const values = this.view(operation.values);
        return [() => transform.apply(values, factors)];
      }
      case "reduce":
        return [
          ...operation.dots.map(([target, x, y]) => () => {
            memory[target.at] = kernels[operation.compares ? "countLarger" : "dot"](
              x.size,
              this.address(x),
              this.address(y),
            );
          }),
          ...operation.assignments.map(([target, formula]) => {
            const evaluate = this.formula(formula);
            return () => void (memory[target.at] = evaluate());
          }),
        ];
      case "loop": {
        const { isRunning, most } = operation;
        const body = this.sequence(operation.body);
        const loop = (): void => {
          for (let round = 0; round < most && memory[isRunning.at] !== 0; round++) body();
        };
        return [loop];
      }
    }
  }

  private product({ matrix, input, output, keep, factor }: Product): Task {
    const arrays = this.addresses.get(matrix) ?? [];
    const common = [
      ...arrays,
      matrix.offsets.length - 1,
      this.address(input),
      this.address(output),
      keep,
      factor,
    ];
    return "blocks" in matrix
      ? this.kernels.multiplyBlocks.bind(null, ...common, matrix.blockSize)
      : this.kernels.multiplySparse.bind(null, ...common);
  }

  private line([target, ...terms]: Line): Task {
    if (terms.length === 0) return () => void this.memory.fill(0, target.at, target.at + target.size);
    const [a, b, c] = [0, 1, 2].map((k) => this.formula(terms[k]?.[0] ?? 0));
    const [x, y, z] = [0, 1, 2].map((k) => this.address((terms[k] ?? terms[0])[1]));
    return () => void this.kernels.combine(target.size, this.address(target), a(), x, b(), y, c(), z);
  }

  private formula(formula: Formula): () => number {
    if (formula === "attainable") return () => ATTAINABLE;
    if (typeof formula === "number") return () => formula;
    if (!Array.isArray(formula)) return () => this.memory[formula.at];
    const [apply, left, right] = [ARITHMETIC[formula[0]], this.formula(formula[1]), this.formula(formula[2])];
    return () => apply(left(), right());
  }
}
