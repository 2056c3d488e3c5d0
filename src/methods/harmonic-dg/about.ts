import { FACETS, NO_WAVES, SOURCES, TETRAHEDRA } from "../../edge/about";
import type { About } from "../../solver/about";

export const about: About = {
  description: [
    "At one frequency, Maxwell's equations in a closed cavity are one symmetric, indefinite system. Discontinuous polynomials on tetrahedra make it a matrix of dense blocks, which MINRES solves. The lab then animates the phasor.",
    "Pick it for the steady field of a driven cavity. Without loss, a run in time never settles to that.",
  ],
  equations: [
    {
      label: "The equation",
      latex: String.raw`\nabla\times(\mu^{-1}\nabla\times\mathbf E) - \omega^2\varepsilon\,\mathbf E = i\omega\,\mathbf J`,
    },
    {
      label: "The two penalties on the jumps [·]",
      latex: String.raw`24\sum_F (R_F[E], R_F[\phi]) \qquad\text{or}\qquad \sum_F \frac{10\,(p+1)^2}{h_F}\int_F [E]\cdot[\phi]`,
    },
  ],
  citations: [
    {
      authors: "D. Sármány, F. Izsák and J. J. W. van der Vegt",
      title:
        "High-order accurate discontinuous Galerkin method for the indefinite time-harmonic Maxwell equations",
      venue: "Preprint, University of Twente (2008)",
    },
  ],
  reach: [
    TETRAHEDRA,
    "Degrees 1 to 5, without loss.",
    `${SOURCES} All sources are continuous, at one frequency.`,
  ],
  limits: [
    "A frequency on a resonance is refused, and one within 1% of it gets a warning.",
    "MINRES takes thousands of iterations on general meshes.",
    FACETS,
    NO_WAVES,
  ],
  misprints: [
    {
      where: "The tables' DG norm",
      correction: "It counts the L² term twice and omits the curl. The true norm is about ten times larger.",
    },
    {
      where: "The tables' errors",
      correction: "They are under-integrated. They are reproduced with the paper's own quadrature rules.",
    },
    { where: "Under (57)", correction: "The lifting takes the plain mass matrix, without k²." },
  ],
  ours: [
    "An orthonormal basis, in which MINRES needs no preconditioner on even meshes.",
    "Rounds of refinement on the float64 residual, since float32's recurrence flatters itself.",
    "Materials other than vacuum.",
  ],
  verify: "17",
  preset: "driven-box",
};
