/**
 * What a method gives the engine. A method keeps its unknowns in one flat state vector, laid out as it likes.
 * Monitors see that vector only through sparse linear samples, so they work unchanged on any grid or mesh.
 */
import type { Point } from "../geometry/rings";
import type { Binding, Kernel } from "../gpu/kernel";
import type { Slice } from "../gpu/readback";
import type { GpuResources } from "../gpu/resources";
import type { Variants } from "../gpu/tuning";
import type { Terms, Values } from "../numerics/sparse";
import type { Component } from "../scenario/fields";
import type { Scenario } from "../scenario/schema";
import type { WaveMedium } from "../sources/currents";
import type { About } from "./about";
import type { Threads } from "./bands/crew";
import type { SolidSolver } from "./solid-contract";
import type { Spots, Structure } from "./structure";

/** The whole field, or what the plane waves would be in an empty scene. */
export type Part = "total" | "incident";

/** After n steps, `terms` applied to the state give a field's value at time (n + timeOffset) · dt. */
export interface Sample {
  terms: Terms;
  timeOffset: number;
}

/** A piece of the domain's edge. The power leaving through it is scalar × outwardFlux × length. */
export interface EdgePiece {
  at: Point;
  normal: Point;
  length: number;
  /** If the scalar is the mean of two nodes, and the flux their difference: how far apart they lie. */
  depth?: number;
  scalar: Record<Part, Sample>;
  outwardFlux: Record<Part, Sample>;
}

/** A source's waveform, wanted at time (n + timeOffset) · dt during the step from n to n + 1. */
export interface Signal {
  source: number;
  quadrature: boolean;
  timeOffset: number;
  /** An expression in t, to take in place of a source's waveform. */
  expression?: string;
}

/** The pixels on which a stepper reports its fields for drawing. They cover `min` to `max`. */
export interface Raster {
  width: number;
  height: number;
  min: Point;
  max: Point;
  /** In 3D the pixels are voxels, in `count` layers that cover z from `min` to `max`. */
  layers?: { count: number; min: number; max: number };
  /** How many steps the flux lags the scalar by. */
  fluxLag: number;
  /** Set if the scalar cannot be negative, so that its colours may start at zero. */
  isPositive?: boolean;
  /** The flux that goes with a scalar of 1, where the two are not alike in size. */
  fluxScale?: number;
}

/**
 * Where the unknowns of a regular grid lie in the state. Dispersion analysis pokes them on an empty periodic
 * scene, and so finds a scheme's amplification matrix from its own step.
 */
export interface Lattice {
  width: number;
  height: number;
  /** For each unknown that the scheme feeds back, where its copies start, row by row. The first copy is read. */
  unknowns: number[][];
  /** For a scheme that keeps several time levels. All but one in so many of its modes are then artefacts of that. */
  levels?: number;
  /** For a lattice whose sites are elements, with several nodes each. */
  elements?: {
    /** From an unknown's place at one site to its place at the next. */
    stride: number;
    /** Each unknown's component, and where it lies within its site, in sites. */
    nodes: { component: Component; at: Point }[];
  };
  /** Multiplications for each cell in one step, as a measure of cost. */
  work: number;
}

/** The outcome of set-up that stepping needs. It is plain data, so it can cross between threads. */
export interface Program<Data = unknown> {
  data: Data;
  dt: number;
  /** The largest stable step. */
  stableDt: number;
  /** Nodes, absorbers included. */
  cells: number;
  /** The extremes of the refractive index in the scene. */
  indexRange: [lowest: number, highest: number];
  /**
   * For a method that follows the local wavelength, or needs other than ten points to one: the index at which its
   * resolution counts, and the fewest points per wavelength that serve.
   */
  sampling?: { index: number; fewest: number };
  signals: Signal[];
  /** The most that the sources can add to any value in one step. */
  drive: number;
  raster: Raster;
  /** How long the first plane wave travels, from where it is launched, before it reaches the domain. */
  planeLead?: number;
  /** Programs with equal keys can take over each other's fields in mid-run. */
  layoutKey: string;
  /** Set if it holds only what differs from the program that it revises, whose stepper it then takes over in place. */
  isRevision?: boolean;
  lattice?: Lattice;
  /** How long a change takes to cross the domain, if it does not travel as a wave. */
  crossingTime?: number;
}

export interface Discretisation<Data = unknown> {
  program: Program<Data>;
  warnings: string[];
  /** Warnings that belong to places. */
  spots?: Spots[];
  /** Worked out only when the lab's overlay asks. */
  structure?: () => Structure;
  sample(component: Component, at: Point): Sample;
  /** The scalar of the first plane wave alone, as it would be in an empty scene, and the medium it travels in. */
  sampleIncident(at: Point): { sample: Sample; medium: WaveMedium };
  /** The open parts of the domain's edge. */
  edge(): EdgePiece[];
  /** The lossless medium all round the domain's edge, if there is just one. */
  surrounding(): WaveMedium | undefined;
  /** The relative gap by which the discretisation may split a degenerate resonance. */
  splitting(frequency: number): number;
  /**
   * Discretises an edited scene by rebuilding only what has changed. Undefined if too much has.
   * Either way, this discretisation cannot be used again.
   */
  revise?: (scenario: Scenario) => Discretisation<Data> | undefined;
}

export interface Survey {
  /** Inside the domain. */
  energy: number;
  /** The largest magnitude of any field, absorbers included. */
  peak: number;
}

export type Precision = "double" | "single";

/** Ways to make a CPU stepper faster. Without them it is the float64 reference, on one thread. */
export interface CpuTuning {
  precision?: Precision;
  threads?: Threads;
}

export interface CpuStepper<State extends Values = Float64Array> {
  readonly state: State;
  /** The step's signals start at `offset`. */
  step(signals: Float64Array, offset: number): void;
  survey(): Survey;
  /** Writes u, wx and wy for each pixel of the raster. */
  readFields(scattered: boolean, fields: Float32Array | Float64Array): void;
  /** Continues from the state of a program with the same layout key. */
  takeOver(previous: State): void;
  /** Ends any threads. */
  dispose?(): void;
}

/** A survey on the GPU leaves this many (energy, peak) pairs in its slot, for the host to combine. */
export const SURVEY_PARTS = 32;

export interface GpuContext {
  resources: GpuResources;
  /** Each slot's signals, side by side. */
  signals: GPUBuffer;
  surveys: GPUBuffer;
  /** For a revision, the resources of the stepper that it takes over. */
  revised?: GpuResources;
  /** One of the solver's `variants`. */
  variant?: string;
}

export interface GpuStepper {
  readonly state: GPUBuffer;
  step: Kernel;
  /** Takes several steps at once, from the slot given on. */
  leap?: { kernel: Kernel; steps: number };
  survey: Kernel;
  /** WGSL that defines `fieldsAt` for `shaders/paint/paint.wgsl`, the bindings that it adds, and what must run first. */
  fields: { code: string; bindings: Binding[]; prepare?: Kernel };
  /** A few words that are read back with every batch. Each check throws if the run has gone wrong. */
  watched?: (Slice & { check(values: Float32Array): void })[];
  takeOver(encoder: GPUCommandEncoder, previous: GPUBuffer): void;
}

export type OptionValue = number | string | boolean;

/** Every option of a method, with defaults filled in, sorted by type. */
export interface Options {
  options: Record<string, number>;
  choices: Record<string, string>;
  switches: Record<string, boolean>;
}

export interface Settings extends Options {
  resolution: number;
  /** The most values that the back end can hold in one array. */
  capacity: number;
  /** Set if a state may be split over several such arrays, as in `gpu/banks.ts`. */
  hasBanks?: boolean;
  /** Set if the scene may be revised while it runs, which is worth some spare room. */
  isEditable?: boolean;
}

export interface Solver<Data = unknown> {
  /** Runs once, on the CPU, in float64. Throws an `InputError` for a scene that it cannot honour. */
  discretise(scenario: Scenario, settings: Settings): Discretisation<Data>;
  createCpu(program: Program<Data>, revised?: CpuStepper): CpuStepper;
  /** For a method that can run in float32, or on several threads. */
  createTunedCpu?(
    program: Program<Data>,
    tuning: CpuTuning,
    revised?: CpuStepper<Values>,
  ): CpuStepper<Values>;
  createGpu(program: Program<Data>, context: GpuContext): GpuStepper;
  variants?(program: Program<Data>): Variants;
}

interface Option<Value extends OptionValue> {
  label: string;
  help: string;
  default: Value;
  /** The default in 3D, if it differs. */
  solidDefault?: Value;
}

export type NumberOption = Option<number> & { min: number; max: number; whole?: boolean };
/** `choices` maps each value to its label. */
export type ChoiceOption = Option<string> & { choices: Record<string, string> };
export type OptionSpec = NumberOption | ChoiceOption | Option<boolean>;

/** How a method is best made more accurate, step by step. */
export interface Refinement {
  /** The order of accuracy that it reaches on drawn scenes, outlines included. The highest is preferred. */
  order: number;
  /** The factor by which a level may be expected to cut the error. */
  gain: number;
  /** The settings at a level from 0 up, or undefined above the top. Each must refine all that limits accuracy, absorbers too. */
  rung(
    scenario: Scenario,
    level: number,
  ): { resolution: number; options: Record<string, OptionValue> } | undefined;
}

export interface MethodDescriptor {
  id: string;
  title: string;
  summary: string;
  options: Record<string, OptionSpec>;
  /** Features thinner than this many cells may be missed. */
  smallestFeature: number;
  /** Set if cells that a curved metal cuts can resonate by themselves in TE. */
  hasFalsePlasmons?: boolean;
  /** Set if it solves on a mesh fitted to the scene. It then follows small features, and can take an imported mesh. */
  isMeshed?: boolean;
  /** Set if it honours a material's `anisotropy`. */
  takesTensors?: boolean;
  /** The resolution for a scenario that names none, if that of a second-order grid does not suit. */
  defaultResolution?(scenario: Scenario): number;
  /** Without one, a run to a requested accuracy takes the method as second order, and refines its grid. */
  refinement?: Refinement;
  /** Why the method cannot solve this scenario, in a sentence; undefined if it can. */
  obstacle(scenario: Scenario): string | undefined;
  /** The largest stable time step, for these node spacings and this fastest wave speed. */
  stableStep(spacings: readonly number[], speed: number): number;
  /** The linear schemes that dispersion analysis offers, and the options that select them. Each needs a `Lattice`. */
  schemes?: {
    title: string;
    options: Record<string, OptionValue>;
    /** How many unit cells wide a site of the lattice is, if not 1. */
    span?: number;
  }[];
  load(): Promise<Solver>;
  /** The part of that solver which the page's own thread needs, if it is worth fetching alone. */
  loadGpu?(): Promise<Pick<Solver, "createGpu" | "variants">>;
  /** Its solver for 3D scenes. Without one, the registry refuses them on its behalf. */
  loadSolid?(): Promise<SolidSolver>;
  about(): Promise<About>;
}
