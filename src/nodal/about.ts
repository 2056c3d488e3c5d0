/** What the pages of all methods on the node grid say. */
import { SPONGE_LIMITS } from "../staggered/about";

export const NODAL_REACH =
  "Scalar, TM and TE scenes in 1D and 2D, with metal and uniform, lossless materials.";

export const NODAL_LIMITS = [
  "Shapes are staircased, so a curved surface is first order whatever the scheme. A flat interface, a source and a flux are at best second order.",
  "No graded, conducting or dispersive materials.",
  "Changing the drawing restarts the run.",
  ...SPONGE_LIMITS,
];

export const NODAL_ADDITIONS = [
  "Walls, metal and interfaces: near a surface the scheme is rebuilt from the second differences of the staircased scene.",
  "Sources, plane waves and the absorbing sponge.",
];
