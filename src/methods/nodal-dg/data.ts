/**
 * What both steppers read. `step.as` and `shaders/dg/tables.wgsl` repeat the records' layouts.
 *
 * The state holds, in this order: u, wx and wy at each element's nodes; the absorbers' and the poles' memories; a
 * Runge-Kutta residual for each of those; the incident field on faces; and each plane wave's recent past.
 */
import type { PaintedWave } from "../../solver/painted-wave";
import type { RowStage } from "../../solver/rows";

/** Stands for a place in the tables or the state that an element or a face does not have. */
export const NONE = -1;

/** An element's record in `reals`. ∂/∂x = rx · Dr + sx · Ds, and likewise ∂/∂y. */
export const ELEMENT_REALS = [
  "rx",
  "sx",
  "ry",
  "sy",
  "inverseA",
  "inverseB",
  "scalarLoss",
  "fluxLoss",
  "sigmaX",
  "sigmaY",
  "scalarEnergy",
  "fluxEnergy",
] as const;

/**
 * Its record in `links`. `matrices` leads to Dr, Ds and the lift; `graded` to three matrices that stand for 1/a,
 * 1/b and the loss. Matrices are stored column by column, each column `stride` long.
 */
export const ELEMENT_LINKS = [
  "matrices",
  "graded",
  "absorberMemory",
  "poleMemory",
  "poles",
  "poleCount",
  "scalarMass",
  "fluxMass",
] as const;

/** The field beyond a face is the neighbour's times `keepScalar` or `keepFlux`, plus any incident field. */
export const FACE_REALS = [
  "nx",
  "ny",
  "scale",
  "ownImpedance",
  "outerImpedance",
  "keepScalar",
  "keepFlux",
  "upwind",
] as const;

/** A curved face has a normal for each of its Gauss points. */
export const FACE_LINKS = ["incident", "normals"] as const;

/** A pole's record. With E the field that it acts on: P′ = a1 E + rate · Q, and Q′ = fromField · E − fromP · P − fromSlope · P′. */
export const POLE_REALS = ["a1", "rate", "fromField", "fromP", "fromSlope"] as const;

export type Entry<Keys extends readonly string[]> = Record<Keys[number], number>;

/** Sizes, and where each part of the tables starts. */
export interface Shape {
  elements: number;
  degree: number;
  nodes: number;
  /** `nodes` rounded up to an even number, for SIMD. An element's fields take three of these. */
  stride: number;
  /** From a value in the state to its residual. */
  toResidual: number;
  /** 1 if poles act on the flux, and 0 if on the scalar. */
  polesOnFlux: number;
  elementReals: number;
  faceReals: number;
  toGauss: number;
  toPowers: number;
  elementLinks: number;
  faceLinks: number;
  /** For each node of the reference triangle's sides, its number in the element. */
  sideNodes: number;
  /** For each node of each face, where the neighbour's u lies in the state. */
  outerNodes: number;
}

export interface Operator {
  shape: Shape;
  reals: Float64Array;
  links: Int32Array;
  /** The absorbers' frequency shift. */
  shift: number;
}

export interface DgData extends Operator {
  stateSize: number;
  /** For each Runge-Kutta stage, the rows that bring the sources in. */
  drives: RowStage[];
  initial: Float64Array | undefined;
  /** For each pixel: its element, or `NONE`, and two barycentric weights. */
  pixels: { elements: Int32Array; weights: Float64Array };
  waves: PaintedWave[];
  /** Whether the unknowns are the scattered field and not the total. */
  isScattered: boolean;
}

/** Points in the Lagrange interpolation of a plane wave's past. */
export const WAVE_STENCIL = 10;
