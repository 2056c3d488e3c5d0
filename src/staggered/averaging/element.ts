/**
 * An element is the square between four nodes. Its edges, in the order bottom, top, left, right, are the lines
 * through two x faces and two y faces. It adds a symmetric, positive semi-definite block to those faces'
 * stiffness, so the sum over elements is stable at any contrast.
 */
import { add, type Complex, complex } from "../../numerics/complex";
import { blendPoles, type Poles, scalePoles, susceptibility } from "../../scenario/poles";

/** The axis that each edge runs along. */
export const EDGE_AXES = [0, 0, 1, 1] as const;
export const EDGES = [0, 1, 2, 3] as const;

/** A material's b (ε in TE), its loss and its poles. */
export interface FluxMaterial {
  b: number;
  fluxLoss: number;
  fluxPoles: Poles;
}

/** The complex b at an angular frequency. */
export const inertiaAt = ({ b, fluxLoss, fluxPoles }: FluxMaterial, omega: number): Complex =>
  add(complex(b, fluxLoss / omega), susceptibility(fluxPoles, omega));

/** A part of an element's block that responds as one material. `matrix[e][f]` drives edge e's flux by edge f's slope. */
export interface Response {
  rate: number;
  /** The matrix is divided by 1 plus these. */
  poles: Poles;
  matrix: number[][];
}

export function responseOf(
  { b, fluxLoss, fluxPoles }: FluxMaterial,
  entry: (e: number, f: number) => number,
): Response {
  return {
    rate: fluxLoss / b,
    poles: scalePoles(fluxPoles, 1 / b),
    matrix: EDGES.map((e) => [entry(e, 0) / b, entry(e, 1) / b, entry(e, 2) / b, entry(e, 3) / b]),
  };
}

/** Materials that one flux passes through in turn. */
export function inSeries(layers: readonly (FluxMaterial & { share: number })[]): FluxMaterial {
  return {
    b: layers.reduce((total, { share, b }) => total + share * b, 0),
    fluxLoss: layers.reduce((total, { share, fluxLoss }) => total + share * fluxLoss, 0),
    fluxPoles: blendPoles(layers.map(({ share, fluxPoles }) => [share, fluxPoles])),
  };
}

export const uniformResponse = (material: FluxMaterial): Response =>
  responseOf(material, (e, f) => (e === f ? 0.5 : 0));
