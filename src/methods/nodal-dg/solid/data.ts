/**
 * What both 3D steppers read. `step.as` and `shaders/dg-solid/tables.wgsl` repeat the records' layouts.
 *
 * A node holds Ex, Hx, Ey, Hy, Ez and Hz in that order. The state holds: the fields at each element's nodes; the
 * absorbers' memory; a Runge-Kutta residual for each of those; the curl and lifted flux at each node; and then the
 * incident fields on faces, and each plane wave's recent past.
 */
import type { Vector } from "../../../geometry/vectors";
import type { RowStage } from "../../../solver/rows";

export const NONE = -1;

/** Where a component lies within a node. */
export const slotOf = (component: number): number => 2 * (component % 3) + Math.floor(component / 3);

/**
 * An element's reals: its three edges; 1 / their determinant; the determinant, or 0 in an absorber; 1/ε and 1/μ; σ/ε
 * and a 0; the absorber's σ along each axis; and then for each face the normal, the flux's weights on n × the other
 * field's jump and on n × n × its own, and the factors that make the fields beyond from the neighbour's.
 */
export const REALS = 54;
export const [VOLUME, COMPLIANCE] = [10, 11];

/** Its links: where its tensors lie among the reals, its absorber's memory, each face's incident fields, and its neighbours' nodes. */
export const FIXED_LINKS = 6;

/** At each quadrature point of a curved or graded element: xx, yy, zz, yz, zx and xy of GᵀG / det G, then 1/ε and 1/μ. */
export const TENSOR_REALS = 8;

export interface Shape {
  elements: number;
  nodes: number;
  faceNodes: number;
  points: number;
  /** From a value to its residual, and from a field to its curl. */
  toResidual: number;
  toCurl: number;
  /** Places among the reals. The matrices are stored row by row, and `slopes` holds three for each entry. */
  slopes: number;
  lift: number;
  toPoints: number;
  fromPoints: number;
  weights: number;
  tensors: number;
  /** Where the nodes of each face are listed among the links. */
  faceList: number;
}

export interface Operator {
  shape: Shape;
  reals: Float64Array;
  links: Int32Array;
  /** The curved or graded elements, in the order of their tensors. */
  weighted: Int32Array;
}

/** The wave at a voxel lies at start + slope · voxel + offset among the state's delays. */
export interface PaintedWave {
  start: number;
  slope: Vector;
  offset: number;
  electric: Vector;
  magnetic: Vector;
}

export interface Picture {
  /** For each voxel, its element, or `NONE` in metal. */
  elements: Int32Array;
  /** For each voxel, the rows of G⁻¹ and then the values of the nodes' polynomials. */
  weights: Float32Array;
  waves: PaintedWave[];
}

export interface SolidDgData extends Operator {
  stateSize: number;
  /** For each Runge-Kutta stage: the rows that set the incident fields, and those that add currents to the curl. */
  stages: { incident: RowStage; currents: RowStage }[];
  picture: Picture;
  initialFields?: Float64Array;
}
