/** What the pages of the methods on overlapping grids have in common. */
import type { Citation } from "../solver/about";

export const HENSHAW: Citation = {
  authors: "W. D. Henshaw",
  title: "A high-order accurate parallel solver for Maxwell's equations on overlapping grids",
  venue: "SIAM J. Sci. Comput. 28 (2006)",
};

const SOLID_REACH =
  "3D scenes of spheres, cylinders and rounded boxes, solid, hollow or nested. A cylinder or a box may also run between two closed sides.";

export const SOLID_LIMITS = [
  "In 3D a body needs three cells in its radius, or six if it is not metal, and 8.5 cells to the next. Currents must lie nine cells from any surface, and there are no initial fields.",
  "In 3D, sharp edges are rounded. Where an edge meets a face the curvature jumps, so boxes and capped cylinders do not keep the fourth order.",
];

export const SOLID_OURS = [
  "The 3D grids: two belts at right angles round a sphere or a box, and a belt with two caps round a cylinder.",
  "In 3D, c² div E is continuous at an interface in place of div E, and a metal body's wall is told that it has no charge. Without these, some fields grow.",
];

export const OVERLAP_REACH = [
  "2D scenes in TM, TE or scalar form, with any number of smooth bodies of metal or of uniform ε and μ. They may be concave, nested or hollow.",
  SOLID_REACH,
  "Every source and monitor, and open, mirror and periodic sides.",
];

export const OVERLAP_LIMITS = [
  "Grids need room: six cells across a gap, and five to nine in the radius of a bend. Otherwise set-up marks the spot, and names a resolution that would do.",
  "Corners are rounded. Bodies may not touch the domain's edge, and three materials may not meet at a point.",
  "A source within about ten cells of an outline drives two grids at once, and its strength is then less exact.",
  "Editing a shape makes new grids, so the run starts again.",
  ...SOLID_LIMITS,
];

export const OVERLAP_OURS = [
  "The grid generator, and the rounding of corners.",
  "Ghosts are solved for twice, first without the mixed derivatives that couple them along the wall. The coupled system can be singular.",
  "On the denser side of an interface the rows lie closer, which keeps a high contrast stable.",
  "A perfectly matched layer, matched to the discrete fourth-order scheme.",
  "TM and scalar scenes, point currents, and E in TE as an integral of Hz. The option electricField steps Ex and Ey as the papers do.",
  ...SOLID_OURS,
];
