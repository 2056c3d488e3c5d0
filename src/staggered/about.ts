/** What the pages of all methods on the staggered grid say. */
import type { About, Citation } from "../solver/about";

export const WAVE_SYSTEM: About["equations"][number] = {
  label: "The wave system. (a, b) is (ε, μ) in TM and scalar scenes, and (μ, ε) in TE",
  latex: String.raw`a\,\partial_t u + \nabla\cdot\mathbf w = -J, \qquad b\,\partial_t \mathbf w + \nabla u = 0`,
};

export const YEE_PAPER: Citation = {
  authors: "K. S. Yee",
  title:
    "Numerical solution of initial boundary value problems involving Maxwell's equations in isotropic media",
};

export const ABSORBER_PAPER: Citation = { authors: "J. A. Roden and S. D. Gedney", title: "Convolution PML" };

export const OBLIQUE_LIMIT = "An oblique plane wave is uniform only if nothing touches the domain's edge.";

export const SPONGE_LIMITS = [
  "Open sides end in a sponge two wavelengths thick. It costs more cells than a perfectly matched layer, and returns more of a grazing wave.",
  "A plane wave is uniform only if nothing touches the domain's edge, or if it runs along an axis between periodic sides.",
];
