/** Turns lists of operations into WGSL dispatches on one buffer, in float32. */
import memoryCode from "../../../shaders/krylov/memory.wgsl?raw";
import productCode from "../../../shaders/krylov/product.wgsl?raw";
import reduceCode from "../../../shaders/krylov/reduce.wgsl?raw";
import sineCode from "../../../shaders/krylov/sine-transform.wgsl?raw";
import tridiagonalCode from "../../../shaders/krylov/tridiagonal.wgsl?raw";
import updateCode from "../../../shaders/krylov/update.wgsl?raw";
import listIndexCode from "../../../shaders/rows/list-index.wgsl?raw";
import { type Binding, createKernel, inTurn, type Kernel, listWorkgroups } from "../../gpu/kernel";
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
  type SineLines,
  type Term,
  type TridiagonalFunction,
} from "../../numerics/krylov/operations";
import { clamp } from "../../numerics/scalar";
import { fftTables, type Lines } from "../../numerics/sine-transform";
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

function memoryKernel(
  resources: GpuResources,
  memory: GPUBuffer,
  spec: { code: string; entryPoint: string; threads: number; words: Words; more: Binding[] },
): Kernel {
  const { code, entryPoint, threads, words, more } = spec;
  return createKernel(resources.device, {
    code: listIndexCode + memoryCode + code,
    entryPoint,
    workgroups: listWorkgroups(Math.max(threads, 1)),
    bindings: [{ write: memory }, { uniform: resources.uniform(entryPoint, words) }, ...more],
  });
}

/** Weighted sums of ranges of any buffer, in one pass. */
export function updateKernel(
  resources: GpuResources,
  memory: GPUBuffer,
  lines: Line[],
  gate = NOWHERE,
): Kernel {
  const terms = lines.flatMap(([target, ...given]) => {
    const sum: Term[] = given.length > 0 ? given : [[0, target]];
    return sum.map(([weight, source], k): Words => [
      { u32: source.at },
      ...(typeof weight === "number" ? [{ u32: NOWHERE }, { f32: weight }] : whole(weight.at, 0)),
      { u32: k === sum.length - 1 ? target.at : NOWHERE },
    ]);
  });
  const { size } = lines[0][0];
  return memoryKernel(resources, memory, {
    code: updateCode,
    entryPoint: "updateVectors",
    threads: size,
    words: whole(gate, size, terms.length),
    more: [{ read: resources.storage("terms", packWords(terms.flat())) }],
  });
}

export class GpuMachine {
  readonly memory: GPUBuffer;
  private readonly partials: GPUBuffer;
  private readonly uploaded = new Map<Matrix | Lines | Float64Array, Binding[]>();

  constructor(
    private readonly resources: GpuResources,
    { size, contents }: Layout,
  ) {
    this.memory = resources.storage("state", size);
    this.partials = resources.storage("partial sums", 4 * MOST_PARTS);
    for (const [{ at }, values] of contents) resources.write(this.memory, values, at);
  }

  compile(operations: readonly Operation[], gate = NOWHERE): Kernel {
    return inTurn(operations.flatMap((operation) => this.kernelsFor(operation, gate)));
  }

  private kernelsFor(operation: Operation, gate: number): Kernel[] {
    switch (operation.kind) {
      case "product":
        return [this.product(operation, gate)];
      case "update":
        return [updateKernel(this.resources, this.memory, operation.lines, gate)];
      case "reduce":
        return this.reduce(operation.dots, operation.assignments, gate, operation.compares);
      case "tridiagonal":
        return [this.tridiagonal(operation, gate)];
      case "sine":
        return [this.sine(operation, gate)];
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
    return memoryKernel(this.resources, this.memory, { code, entryPoint, threads, words, more });
  }

  private once(key: Matrix | Lines | Float64Array, upload: () => Binding[]): Binding[] {
    const bindings = this.uploaded.get(key) ?? upload();
    this.uploaded.set(key, bindings);
    return bindings;
  }

  private sine({ lines, values, factors }: SineLines, gate: number): Kernel {
    const { resources } = this;
    const { cells, count, stride, lineStride, blocks = { size: count + 1, stride: 0 } } = lines;
    const { oddFactor, twiddles, order } = fftTables(2 * cells);
    const shape = [cells, count, stride, lineStride, oddFactor, factors ? 1 : 0, blocks.size, blocks.stride];
    const tables = this.once(lines, () => [
      { read: resources.storage("twiddles", twiddles) },
      { read: resources.storage("block order", order) },
    ]);
    return createKernel(resources.device, {
      code: memoryCode + sineCode,
      entryPoint: "sineTransform",
      constants: { LENGTH: 2 * cells },
      workgroups: [Math.ceil(count / 2)],
      bindings: [
        { write: this.memory },
        { uniform: resources.uniform("lines", whole(gate, values.at, ...shape)) },
        ...tables,
        // Without factors, any buffer will do in their place.
        ...(factors
          ? this.once(factors, () => [{ read: resources.storage("factors", factors) }])
          : [tables[0]]),
      ],
    });
  }

  private product({ matrix, input, output, keep, factor }: Product, gate: number): Kernel {
    const { resources } = this;
    const hasBlocks = "blocks" in matrix;
    const bindings = this.once(matrix, () =>
      hasBlocks
        ? [matrix.offsets, matrix.entries, matrix.blocks].map((array) => ({
            read: resources.storage("block matrix", array),
          }))
        : matrixBindings(resources, "matrix", matrix),
    );
    const rows = rowsOf(matrix);
    const words = [
      ...whole(gate, rows, input.at, output.at, hasBlocks ? matrix.blockSize : 1),
      { f32: keep },
      { f32: factor },
    ];
    return this.kernel(productCode, hasBlocks ? "multiplyBlocks" : "multiplySparse", rows, words, bindings);
  }

  private reduce(dots: Dot[], assignments: Assignment[], gate: number, compares = false): Kernel[] {
    const size = dots[0]?.[1].size ?? 0;
    const parts = dots.length > 0 ? clamp(64 * Math.ceil(size / 2048), 64, MOST_PARTS) : 0;
    const instructions = assignments.flatMap(([target, formula]) => [
      ...instructionsFor(formula),
      ...whole(STORE, target.at),
    ]);
    const list = packWords([...whole(...dots.flat().map(({ at }) => at)), ...instructions]);
    const words = whole(gate, size, parts, dots.length, instructions.length / 2, Number(compares));
    const bindings = [{ read: this.resources.storage("instructions", list) }, { write: this.partials }];
    const finish = this.kernel(reduceCode, "finish", 1, words, bindings);
    return parts > 0 ? [this.kernel(reduceCode, "sumParts", parts, words, bindings), finish] : [finish];
  }

  private tridiagonal(
    { diagonal, offDiagonal, upper, series, top, result, change }: TridiagonalFunction,
    gate: number,
  ): Kernel {
    const places = [
      diagonal.at,
      offDiagonal.at,
      upper?.at ?? NOWHERE,
      series.at,
      series.size,
      result.at,
      change.at,
    ];
    return this.kernel(tridiagonalCode, "tridiagonalFunction", 1, [
      ...whole(gate, result.size, ...places),
      { f32: top },
    ]);
  }
}
