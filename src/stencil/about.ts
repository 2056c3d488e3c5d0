/** What the pages of the methods on a table of stencils share. */
import type { About } from "../solver/about";

export const BAND_DAMPING: About["equations"][number] = {
  label: "Our damping, within two cells of an interface. D takes second differences that stay in one medium",
  latex: String.raw`\partial_t u \mathrel{-}= \delta\,\frac ch\,D^{\mathsf T}D\,u`,
};

export const THIN_PARTS =
  "A part or a gap thinner than a cell is refused. Corners, and parts under two cells thick, are marked, since the order drops there.";

export const OUR_DAMPING =
  "The damping beside interfaces. Without it a few modes grow slowly, as they do in the paper's scheme, which a damping of 0 gives.";

export const OUR_BOUNDARIES = "The absorbing layer, the plane waves and the point sources.";
