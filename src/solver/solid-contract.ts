/**
 * What a method gives the engine for a 3D scene, through its descriptor's `loadSolid`. It follows `contract.ts`, with
 * ε ∂E/∂t = curl H − J and μ ∂H/∂t = −curl E − M. An edit starts a 3D run afresh, so no stepper takes over another.
 */
import type { Vector } from "../geometry/vectors";
import type { Variants } from "../gpu/tuning";
import type { Values } from "../numerics/sparse";
import type { SolidComponent } from "../scenario/fields";
import type { Scenario } from "../scenario/schema";
import type { WaveMedium } from "../sources/currents";
import type {
  CpuStepper,
  CpuTuning,
  Discretisation,
  GpuContext,
  GpuStepper,
  Part,
  Program,
  Sample,
  Settings,
} from "./contract";
import type { SolveOptions } from "./machine/solve";

/**
 * A patch of the domain's surface, for one of its two tangents; each patch is listed once for each. The power leaving
 * through it is electric × magnetic × area.
 */
export interface SurfacePiece {
  at: Vector;
  normal: Vector;
  /** The unit tangent. */
  along: Vector;
  area: number;
  /** If `magnetic` is the mean of two nodes, one on each side of the patch: how far apart they lie. */
  depth?: number;
  /** E · along. */
  electric: Record<Part, Sample>;
  /** H · (normal × along). */
  magnetic: Record<Part, Sample>;
}

/** Its program's raster has `layers`, which `voxelRaster` sets. */
export interface SolidDiscretisation<Data = unknown> extends Pick<
  Discretisation<Data>,
  "program" | "warnings" | "spots" | "splitting"
> {
  /** A sample without terms means that the point lies in metal. */
  sample(component: SolidComponent, at: Vector): Sample;
  /** For plane waves, and for the monitors that watch the domain's surface. A method for closed scenes needs none. */
  open?: OpenSides;
}

export interface OpenSides {
  /** E of the first plane wave alone, along its polarization, as it would be in an empty scene. */
  sampleIncident(at: Vector): { sample: Sample; medium: WaveMedium };
  /** The open parts of the domain's surface. */
  surface(): SurfacePiece[];
  /** The lossless medium all round the domain's surface, if there is just one. It has a = ε and b = μ. */
  surrounding(): WaveMedium | undefined;
}

/** Its `readFields` writes the six components for each voxel of the raster: x runs fastest, and z slowest. */
export type SolidCpuStepper<State extends Values = Float64Array> = Omit<CpuStepper<State>, "takeOver">;

/**
 * Its `fields.code` defines `fn fieldsAt(voxel: vec3u, scattered: bool) -> mat2x3f`, whose columns are E and H, with
 * bindings from 3 up. `sampledFields` makes both back ends' fields from `sample` alone.
 */
export type SolidGpuStepper = Omit<GpuStepper, "takeOver"> & {
  /** All of a state that is split over several buffers. `state` is then the first. */
  readonly banks?: readonly GPUBuffer[];
};

/** How a long solve reports its progress, and is cancelled. */
export type Watch = Omit<SolveOptions, "device">;

export interface SolidSolver<Data = unknown> {
  /** Runs once, on the CPU, in float64. Throws an `InputError` for a scene that it cannot honour. */
  discretise(scenario: Scenario, settings: Settings): SolidDiscretisation<Data>;
  /** Takes the place of `discretise` for a method whose mesh depends on its own solutions. */
  adapt?(scenario: Scenario, settings: Settings, watch?: Watch): Promise<SolidDiscretisation<Data>>;
  /** Work that the back end does once before it steps, such as a linear solve. Without a device it runs on the CPU. */
  complete?(
    program: Program<Data>,
    device?: GPUDevice,
    watch?: Watch,
  ): Promise<{ program: Program<Data>; warnings: string[] }>;
  createCpu(program: Program<Data>): SolidCpuStepper;
  /** For a method that can run in float32, or on several threads. */
  createTunedCpu?(program: Program<Data>, tuning: CpuTuning): SolidCpuStepper<Values>;
  createGpu(program: Program<Data>, context: GpuContext): SolidGpuStepper;
  variants?(program: Program<Data>): Variants;
}
