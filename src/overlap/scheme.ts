/** A scheme for u_tt = c²Δu on overlapping grids, as linear updates of planes that hold a value for every node. */
import type { Poles } from "../scenario/poles";
import type { WaveMedium } from "../sources/currents";
import type { Metric } from "./laplacians";
import type { Factor } from "./stencil";

export const SCALAR = 0;
/** The last step's change in u. */
export const INCREMENT = 1;
/** The sum of u over past steps, whose slope gives the flux. */
export const POTENTIAL = 2;
/** In an absorbing layer, the centred scheme's second difference in time. Elsewhere it is the scheme's to use. */
export const WAVE = 3;
export const FIRST_OWN_PLANE = 4;

/**
 * Where an update applies: the stepped nodes that are clear of any collar, those on or under one, an absorbing layer, that layer's
 * first few cells, or the nodes that interpolation and the walls fill. The nodes on a wall are stepped, and some are then
 * set by its conditions, so `set` has them as well as the filled ones.
 */
export type Zone = "clear" | "overlap" | "layer" | "rim" | "filled" | "set";

export const INTERIOR: Zone[] = ["clear", "overlap"];
export const STEPPED: Zone[] = [...INTERIOR, "layer"];
export const EVERYWHERE: Zone[] = [...STEPPED, "filled"];

export type Term = [plane: number, operator: Factor];

export interface Update {
  zones: Zone[];
  target: number;
  terms: Term[];
}

/** What a plane holds, which decides what it takes from a known field at a wall. */
export interface Quantity {
  plane: number;
  /** Δt · ∂/∂t, and not the value. */
  isRate?: boolean;
  /** The polarization of this pole, and not the field. */
  pole?: number;
  /** The plane that holds the last step's change in it. */
  increment?: number;
}

/** Updates that run together, or the sources' forcing, or the filling of ghost and interpolated nodes. */
export type Stage = Update[] | "force" | "fill";

/** A forcing f in u_tt = c²Δu + f adds operator · Δt^(2 + k) ∂ᵏf/∂tᵏ to a plane, for k = `derivative`. */
export interface Forcing {
  zones: Zone[];
  plane: number;
  derivative: number;
  operator: Factor;
}

export interface Medium extends WaveMedium {
  /** Divided by ε at high frequency. A conductivity is one of them. */
  poles: Poles;
  /** The speed in the scene's fastest material, over that in this one. */
  slowness?: number;
  /** Set if no wave can get from it to an open side. */
  isSealed?: boolean;
}

/** One grid, in one material. */
export interface Setting {
  medium: Medium;
  metric: Metric;
  dt: number;
}

/** A sum of planes, which is the wanted value `timeOffset` steps from now. */
export interface Blend {
  planes: [plane: number, weight: number][];
  timeOffset: number;
}

export interface OverlapScheme {
  order: 2 | 4;
  planes: number;
  filled: Quantity[];
  /** ∫u dt / Δt, to the scheme's order. */
  potential: Blend;
  /** The largest stable step on a grid, given c/h along its axes. */
  stableStep(rates: readonly number[], hasOverlap: boolean, medium: Medium): number;
  /** Every grid must have the same sequence of stages. */
  step(setting: Setting): Stage[];
  forcing(setting: Setting): Forcing[];
  /** Makes the state from u in `SCALAR` and Δt · u_t in `INCREMENT`, which are given at every node that has a value. */
  start(setting: Setting): Stage[];
}

export const update = (zones: Zone[], target: number, ...terms: Term[]): Update => ({ zones, target, terms });

/** The target keeps its value. That is added last, so that float32 sums the small terms first. */
export const addTo = (zones: Zone[], target: number, ...terms: Term[]): Update =>
  update(zones, target, ...terms, [target, 1]);
