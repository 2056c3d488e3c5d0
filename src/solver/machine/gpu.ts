/** Turns lists of operations into WGSL dispatches on one buffer, in float32. */
import memoryCode from "../../../shaders/krylov/memory.wgsl?raw";
import productCode from "../../../shaders/krylov/product.wgsl?raw";
import reduceCode from "../../../shaders/krylov/reduce.wgsl?raw";
import tridiagonalCode from "../../../shaders/krylov/tridiagonal.wgsl?raw";
import updateCode from "../../../shaders/krylov/update.wgsl?raw";
import listIndexCode from "../../../shaders/rows/list-index.wgsl?raw";
import { type Binding, createKernel, type Kernel, listWorkgroups } from "../../gpu/kernel";
import { type GpuResources, packWords, type Words } from "../../gpu/resources";
import {
  type Assignment,
  type Dot,
  type Formula,
  type Layout,
  type Line,
  type Matrix,
  type Operation,
  OPERATORS,
  type Product,
  rowsOf,
  type Term,
  type TridiagonalFunction,
} from "../../numerics/krylov/operations";
import { clamp } from "../../numerics/scalar";
import { inSequence } from "../gpu-algebra";
import { matrixBindings } from "../rows";

/** Below this, float32's recurrences fall on while the true residual does not. */
export const GPU_ATTAINABLE = 1e-6;

const NOWHERE = 0xffffffff;
const [PUSH_CONSTANT, PUSH_SCALAR, STORE] = [7, 8, 9];
const MOST_PARTS = 8192;

const whole = (...values: number[]): Words => values.map((u32) => ({ u32 }));

/** The instructions that leave a formula's value on the stack. */
function instructionsFor(formula: Formula): Words {
  if (formula === "attainable") return instructionsFor(GPU_ATTAINABLE);
  if (typeof formula === "number") return [{ u32: PUSH_CONSTANT }, { f32: formula }];
  if (!Array.isArray(formula)) return whole(PUSH_SCALAR, formula.at);
  const [name, left, right] = formula;
  return [...instructionsFor(left), ...instructionsFor(right), ...whole(OPERATORS.indexOf(name), 0)];
}

export class GpuMachine {
  readonly memory: GPUBuffer;
  private readonly partials: GPUBuffer;
  private readonly uploaded = new Map<Matrix, Binding[]>();

  constructor(
    private readonly resources: GpuResources,
    { size, contents }: Layout,
  ) {
    this.memory = resources.storage("state", size);
    this.partials = resources.storage("partial sums", 4 * MOST_PARTS);
    for (const [{ at }, values] of contents) resources.write(this.memory, values, at);
  }

  compile(operations: readonly Operation[], gate = NOWHERE): Kernel {
    return inSequence(operations.flatMap((operation) => this.kernelsFor(operation, gate)));
  }

  private kernelsFor(operation: Operation, gate: number): Kernel[] {
    switch (operation.kind) {
      case "product":
        return [this.product(operation, gate)];
      case "update":
        return [this.update(operation.lines, gate)];
      case "reduce":
        return this.reduce(operation.dots, operation.assignments, gate);
      case "tridiagonal":
        return [this.tridiagonal(operation, gate)];
      case "loop":
        return new Array<Kernel>(operation.queued).fill(this.compile(operation.body, operation.isRunning.at));
    }
  }

  private kernel(
    code: string,
    entryPoint: string,
    threads: number,
    words: Words,
    more: Binding[] = [],
  ): Kernel {
    return createKernel(this.resources.device, {
      code: listIndexCode + memoryCode + code,
      entryPoint,
      workgroups: listWorkgroups(Math.max(threads, 1)),
      bindings: [{ write: this.memory }, { uniform: this.resources.uniform(entryPoint, words) }, ...more],
    });
  }

  private product({ matrix, input, output, keep, factor }: Product, gate: number): Kernel {
    const { resources } = this;
    const hasBlocks = "blocks" in matrix;
    const bindings =
      this.uploaded.get(matrix) ??
      (hasBlocks
        ? [matrix.offsets, matrix.entries, matrix.blocks].map((array) => ({
            read: resources.storage("block matrix", array),
          }))
        : matrixBindings(resources, "matrix", matrix));
    this.uploaded.set(matrix, bindings);
    const rows = rowsOf(matrix);
    const words = [
      ...whole(gate, rows, input.at, output.at, hasBlocks ? matrix.blockSize : 1),
      { f32: keep },
      { f32: factor },
    ];
    return this.kernel(productCode, hasBlocks ? "multiplyBlocks" : "multiplySparse", rows, words, bindings);
  }

  private update(lines: Line[], gate: number): Kernel {
    const terms = lines.flatMap(([target, ...given]) => {
      const sum: Term[] = given.length > 0 ? given : [[0, target]];
      return sum.map(([weight, source], k): Words => [
        { u32: source.at },
        ...(typeof weight === "number" ? [{ u32: NOWHERE }, { f32: weight }] : whole(weight.at, 0)),
        { u32: k === sum.length - 1 ? target.at : NOWHERE },
      ]);
    });
    const { size } = lines[0][0];
    const list = { read: this.resources.storage("terms", packWords(terms.flat())) };
    return this.kernel(updateCode, "updateVectors", size, whole(gate, size, terms.length), [list]);
  }

  private reduce(dots: Dot[], assignments: Assignment[], gate: number): Kernel[] {
    const size = dots[0]?.[1].size ?? 0;
    const parts = dots.length > 0 ? clamp(64 * Math.ceil(size / 2048), 64, MOST_PARTS) : 0;
    const instructions = assignments.flatMap(([target, formula]) => [
      ...instructionsFor(formula),
      ...whole(STORE, target.at),
    ]);
    const list = packWords([...whole(...dots.flat().map(({ at }) => at)), ...instructions]);
    const words = whole(gate, size, parts, dots.length, instructions.length / 2);
    const bindings = [{ read: this.resources.storage("instructions", list) }, { write: this.partials }];
    const finish = this.kernel(reduceCode, "finish", 1, words, bindings);
    return parts > 0 ? [this.kernel(reduceCode, "sumParts", parts, words, bindings), finish] : [finish];
  }

  private tridiagonal(
    { diagonal, offDiagonal, series, top, result, change }: TridiagonalFunction,
    gate: number,
  ): Kernel {
    const places = [diagonal.at, offDiagonal.at, series.at, series.size, result.at, change.at];
    return this.kernel(tridiagonalCode, "tridiagonalFunction", 1, [
      ...whole(gate, result.size, ...places),
      { f32: top },
    ]);
  }
}
