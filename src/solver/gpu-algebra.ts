/** Matrix products, sine transforms and BiCG on the GPU, for methods that solve a linear system at each step. */
import bicgCode from "../../shaders/algebra/bicg.wgsl?raw";
import denseCode from "../../shaders/algebra/dense-product.wgsl?raw";
import sineCode from "../../shaders/algebra/sine-transform.wgsl?raw";
import sparseCode from "../../shaders/algebra/sparse-product.wgsl?raw";
import listIndexCode from "../../shaders/rows/list-index.wgsl?raw";
import { type Binding, createKernel, type Kernel, listWorkgroups } from "../gpu/kernel";
import type { GpuResources } from "../gpu/resources";
import type { IterationLimits } from "../numerics/bicg";
import { fftTables, type Lines } from "../numerics/sine-transform";
import { rowCount, type SparseMatrix } from "../numerics/sparse";
import { matrixBindings } from "./rows";

/** The most cells in a line, whose odd extension must fit a workgroup's memory. */
export const LONGEST_SINE_TRANSFORM = 1024;

/** Binds a matrix to its vectors. The kernel does nothing while the first word of `gate` is 0. */
export type GpuProduct = (input: GPUBuffer, output: GPUBuffer, gate: GPUBuffer) => Kernel;

export interface GpuOperator {
  size: number;
  apply: GpuProduct;
  applyTransposed: GpuProduct;
}

export const inSequence =
  (kernels: readonly Kernel[]): Kernel =>
  (pass, slot) => {
    for (const kernel of kernels) kernel(pass, slot);
  };

export class GpuAlgebra {
  /** A gate that is always open. */
  readonly open: GPUBuffer;
  private readonly uploaded = new Map<SparseMatrix | Lines, Binding[]>();

  constructor(private readonly resources: GpuResources) {
    this.open = resources.storage("open gate", Uint32Array.of(1));
  }

  /** output = base + factor · matrix · input. The output must be neither of the others. */
  sparseProduct(
    matrix: SparseMatrix,
    input: GPUBuffer,
    output: GPUBuffer,
    { base, factor = 1, gate = this.open }: { base?: GPUBuffer; factor?: number; gate?: GPUBuffer } = {},
  ): Kernel {
    const { resources } = this;
    const rows = rowCount(matrix);
    return createKernel(resources.device, {
      code: listIndexCode + sparseCode,
      entryPoint: "multiplySparse",
      workgroups: listWorkgroups(Math.max(rows, 1)),
      bindings: [
        { uniform: resources.uniform("product", [{ u32: rows }, { f32: base ? 1 : 0 }, { f32: factor }]) },
        ...this.once(matrix, () => matrixBindings(resources, "matrix", matrix)),
        { read: input },
        { read: base ?? input },
        { write: output },
        { read: gate },
      ],
    });
  }

  denseProduct(matrix: Float64Array, input: GPUBuffer, output: GPUBuffer): Kernel {
    return createKernel(this.resources.device, {
      code: denseCode,
      entryPoint: "multiplyDense",
      workgroups: [Math.sqrt(matrix.length)],
      bindings: [
        { read: this.resources.storage("dense matrix", matrix) },
        { read: input },
        { write: output },
      ],
    });
  }

  /** As `SineTransform.apply`. */
  sineTransform(lines: Lines, values: GPUBuffer, gate: GPUBuffer, factors?: GPUBuffer): Kernel {
    const { resources } = this;
    const { cells, count, stride, lineStride, blocks = { size: count + 1, stride: 0 } } = lines;
    const { oddFactor, twiddles, order } = fftTables(2 * cells);
    const words = [
      cells,
      count,
      stride,
      lineStride,
      oddFactor,
      factors ? 1 : 0,
      blocks.size,
      blocks.stride,
    ].map((u32) => ({ u32 }));
    return createKernel(resources.device, {
      code: sineCode,
      entryPoint: "sineTransform",
      constants: { LENGTH: 2 * cells },
      workgroups: [Math.ceil(count / 2)],
      bindings: [
        { uniform: resources.uniform("lines", words) },
        ...this.once(lines, () => [
          { read: resources.storage("twiddles", twiddles) },
          { read: resources.storage("block order", order) },
        ]),
        { write: values },
        { read: factors ?? this.open },
        { read: gate },
      ],
    });
  }

  /**
   * Solves from a start of zero, with no read-back. After the kernel has run, the second word of `status` is the
   * relative residual that it reached.
   */
  bicg(
    operator: GpuOperator,
    right: GPUBuffer,
    solution: GPUBuffer,
    limits: IterationLimits,
  ): { solve: Kernel; status: GPUBuffer } {
    const { resources } = this;
    const { size } = operator;
    const status = resources.storage("BiCG status", 5);
    const [direction, shadowDirection, image, shadowImage] = [0, 1, 2, 3].map(() =>
      resources.storage("BiCG vector", size),
    );
    const shared: Binding[] = [
      { uniform: resources.uniform("BiCG limits", [{ u32: size }, { f32: limits.tolerance }]) },
      { write: status },
      { write: solution },
      { write: resources.storage("BiCG residuals", 2 * size) },
      { write: direction },
      { write: shadowDirection },
    ];
    const update = (entryPoint: string, input: GPUBuffer): Kernel =>
      createKernel(resources.device, {
        code: bicgCode,
        entryPoint,
        workgroups: [1],
        bindings: [...shared, { read: input }, { read: shadowImage }],
      });
    const iteration = inSequence([
      operator.apply(direction, image, status),
      operator.applyTransposed(shadowDirection, shadowImage, status),
      update("iterate", image),
    ]);
    const iterations = Array.from({ length: limits.mostIterations }, () => iteration);
    return { solve: inSequence([update("start", right), ...iterations]), status };
  }

  private once(key: SparseMatrix | Lines, upload: () => Binding[]): Binding[] {
    const bindings = this.uploaded.get(key) ?? upload();
    this.uploaded.set(key, bindings);
    return bindings;
  }
}
