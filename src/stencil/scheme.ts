/** What a method in this family supplies: the rate of change of any one unknown, as a sum over others. */
import type { FlatLayers } from "../geometry/flat-layers";
import type { Point } from "../geometry/rings";
import { derivativeWeights } from "../numerics/lagrange";
import { sumTerms, type Terms } from "../numerics/sparse";
import type { StructureNode } from "../solver/structure";
import { shifted, type Sites } from "./sites";

/** What a scheme is like, before it meets a scene. */
export interface SchemeKind {
  /** u and the two fluxes, and then any others. */
  planes: number;
  isCollocated: boolean;
  /** In the open. */
  order: 2 | 4 | 6;
  /** In the open, waves along an axis are too slow by this times (kh) to the power of the order. */
  lag: number;
  /** The highest angular frequency in 1D, times the spacing over the wave speed. */
  bandwidth: number;
  /** Given if its rows damp by themselves: the fastest decay, in the units of `bandwidth`. */
  dissipation?: number;
  /** The share of the user's damping that this scene needs, if not all. */
  dampingShare?: number;
  /** An interface changes rows up to this many cells away. */
  reach: number;
  /** Given if the scheme needs the exact positions of flat layers. */
  layers?: FlatLayers;
  create(context: SchemeContext): Scheme;
}

/** An irregular stencil, or a ghost value, for the overlay: a plane's value, or its derivative along an axis. */
export interface Note {
  kind: StructureNode["kind"];
  plane: number;
  point: Point;
  axis: number;
  derivative: number;
  terms: Terms;
}

export interface SchemeContext {
  sites: Sites;
  /** False if the user wants the paper's scheme, slow growth and all. */
  isDamped: boolean;
  /** Records a stencil for the overlay, and returns its terms. */
  note: (note: Note) => Terms;
  /** Adds an unknown that belongs to no plane. */
  addUnknown: (name: string, point: Point, rateOf: (index: number) => Terms) => number;
  /** What an absorber adds to `slope(plane, axis, point)`. Nothing outside one. */
  stretch: (plane: number, axis: number, point: Point) => Terms;
  /** The terms that drive something with a source's waveform, or with its quadrature. */
  input: (source: number, quadrature: boolean) => Terms;
}

/** The current density that sources, absorbers and damping put at a site of u or of a flux. */
export type Currents = (plane: number, point: Point) => Terms;

export interface Scheme {
  /** For u and the fluxes: 1 over the unknown's weight in the energy. 0 if it is dead, or follows others. */
  gain(plane: number, point: Point): number;
  /** The derivative of u along an axis at a flux's site, or of the flux along its own axis at a node. */
  slope(plane: number, axis: number, point: Point): Terms;
  rate(plane: number, point: Point, currents: Currents): Terms;
  /** Given for an unknown that is always this sum of others. */
  constraint?(plane: number, point: Point): Terms | undefined;
}

/** The plane whose derivative along an axis drives a given one. */
export const partnerOf = (plane: number, axis: number): number => (plane === 0 ? 1 + axis : 0);

/** The axes along which derivatives drive u or a flux. */
export const drivingAxes = (sites: Sites, plane: number): number[] =>
  plane === 0 ? sites.axes : [plane - 1];

/** 1/a for u and 1/b for a flux. */
export function plainGain(sites: Sites, plane: number, region: number): number {
  if (sites.isMetal(region)) return 0;
  const { a, b } = sites.material(region);
  return 1 / (plane === 0 ? a : b);
}

/** a ∂u/∂t + div w = −J and b ∂w/∂t + grad u = −M, with the material of `region`. */
export function firstOrderRate(
  sites: Sites,
  slope: Scheme["slope"],
  [plane, point, currents]: Parameters<Scheme["rate"]>,
  region = sites.regionAt(point),
): Terms {
  const { scalarLoss, fluxLoss } = sites.material(region);
  const factor = -plainGain(sites, plane, region);
  return sumTerms([
    ...drivingAxes(sites, plane).map((axis) => [factor, slope(partnerOf(plane, axis), axis, point)] as const),
    [factor * (plane === 0 ? scalarLoss : fluxLoss), sites.value(plane, point)],
    [factor, currents(plane, point)],
  ]);
}

/** A centred difference, with its offsets in cells. */
export interface Difference {
  derivative: number;
  offsets: number[];
  weights: number[];
}

/** From so many values a cell apart. With an even count they lie at the half cells. */
export function centredDifference(derivative: number, count: number): Difference {
  const offsets = Array.from({ length: count }, (_, k) => k - (count - 1) / 2);
  const weights = derivativeWeights(offsets, 0, derivative);
  // Mirrored weights agree exactly, so that rounding adds neither loss nor gain.
  const parity = (-1) ** derivative;
  return {
    derivative,
    offsets,
    weights: weights.map((weight, k) => (weight + parity * weights[count - 1 - k]) / 2),
  };
}

export function applyDifference(
  sites: Sites,
  { derivative, offsets, weights }: Difference,
  axis: number,
  point: Point,
  valueAt: (site: Point) => Terms,
): Terms {
  const scale = sites.grid[axis].spacing ** -derivative;
  return sumTerms(offsets.map((offset, k) => [scale * weights[k], valueAt(shifted(point, axis, offset))]));
}

/** Yee's grid in the open. */
export const YEE_KIND = { planes: 3, isCollocated: false, order: 2, lag: 1 / 24, bandwidth: 2 } as const;
export const YEE_DIFFERENCE = centredDifference(1, 2);
