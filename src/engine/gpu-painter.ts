import paintCode from "../../shaders/paint/paint.wgsl?raw";
import solidCode from "../../shaders/paint/solid.wgsl?raw";
import { createKernel, type Kernel } from "../gpu/kernel";
import { type GpuResources, packWords } from "../gpu/resources";
import type { GpuStepper, Program } from "../solver/contract";
import { atlasOf, valuesIn } from "../solver/voxels";
import { carrierPhases, isCycleAverage, numberOf, type View } from "./painter";

/** As declared in `paint.wgsl`. */
const WORKGROUP = [16, 4];

/** Paints a stepper's fields into a texture, which never leaves the GPU. */
export class GpuPainter {
  readonly texture: GPUTexture;
  private readonly settings: GPUBuffer;
  private kernels: { remember: Kernel; paint: Kernel };
  private hasMemory = false;

  constructor(
    private readonly resources: GpuResources,
    private readonly program: Program,
    private readonly stepper: Pick<GpuStepper, "fields">,
  ) {
    const { width, height } = atlasOf(program.raster);
    this.texture = resources.image("field image", width, height);
    this.settings = resources.uniform("view", []);
    this.kernels = this.createKernels(0);
  }

  /** Call before encoding a batch that paints. The earlier fields get their memory only once a view needs it. */
  configure(view: View): { remember: Kernel | undefined; paint: Kernel } {
    const { halfStep, fluxLag } = carrierPhases(view, this.program);
    const words = [{ u32: numberOf(view.quantity) }, { u32: view.scattered ? 1 : 0 }];
    const { width, height, layers } = this.program.raster;
    const voxels = [width, height, layers?.count ?? 1].map((u32) => ({ u32 }));
    this.resources.write(
      this.settings,
      packWords([...words, { f32: view.gain }, { f32: halfStep }, { f32: fluxLag }, ...voxels]),
    );
    if (!isCycleAverage(view.quantity)) return { remember: undefined, paint: this.kernels.paint };
    if (!this.hasMemory) this.kernels = this.createKernels(valuesIn(this.program.raster));
    this.hasMemory = true;
    return this.kernels;
  }

  private createKernels(memory: number): { remember: Kernel; paint: Kernel } {
    const { code, bindings, prepare } = this.stepper.fields;
    const earlier = this.resources.storage("earlier fields", memory);
    const [remember, paint] = ["remember", "paint"].map((entryPoint) =>
      createKernel(this.resources.device, {
        code: code + (this.program.raster.layers ? solidCode : paintCode),
        entryPoint,
        bindings: [{ uniform: this.settings }, { image: this.texture }, { write: earlier }, ...bindings],
        workgroups: [
          Math.ceil(this.texture.width / WORKGROUP[0]),
          Math.ceil(this.texture.height / WORKGROUP[1]),
        ],
      }),
    );
    const prepared =
      (kernel: Kernel): Kernel =>
      (pass) => {
        prepare?.(pass);
        kernel(pass);
      };
    return { remember: prepared(remember), paint: prepared(paint) };
  }
}
