import type { About } from "../../solver/about";
import { ABSORBER_PAPER, OBLIQUE_LIMIT, WAVE_SYSTEM, YEE_PAPER } from "../../staggered/about";

export const about: About = {
  description: [
    "Yee's grid, with the true shape of every surface built into the cells that it cuts. It is the default: second order on curves, and stable at the plain grid's time step whatever is drawn.",
    "Away from surfaces it is Yee's scheme, and has the same dispersion.",
  ],
  equations: [
    WAVE_SYSTEM,
    {
      label: "The drawing as a network, with a mass M at each node and a symmetric stiffness K on the faces",
      latex: String.raw`M\,\partial_t u = -\mathbf D\cdot\mathbf F, \qquad \partial_t \mathbf F = -K\,\mathbf D u`,
    },
    {
      label: "Stability. A cut cell that is lighter than this is topped up, or borrows from its neighbours",
      latex: String.raw`M_i \ge \frac{\Delta t^2}{4}\sum_j \left|\left(\mathbf D^{\mathsf T} K\,\mathbf D\right)_{ij}\right|`,
    },
  ],
  citations: [
    YEE_PAPER,
    {
      authors: "S. Dey and R. Mittra",
      title:
        "A locally conformal finite-difference time-domain algorithm for modeling three-dimensional perfectly conducting objects",
    },
    {
      authors: "F. Gibou, R. Fedkiw, L.-T. Cheng and M. Kang",
      title: "A second-order-accurate symmetric discretization of the Poisson equation on irregular domains",
    },
    ABSORBER_PAPER,
  ],
  reach: [
    "Scalar, TM and TE scenes in 1D and 2D, and Maxwell's equations in 3D, with any shapes, materials, sources and monitors.",
    "Metal walls may be far thinner than a cell.",
  ],
  limits: [
    "Sharp corners have singular fields, and converge more slowly than second order.",
    "In TE, a curved metal with poles is first order where the band holds its surface resonance, at ε = −1.",
    OBLIQUE_LIMIT,
  ],
  misprints: [],
  ours: [
    "The anisotropic blocks that hold any flat interface exactly.",
    "Borrowing mass to keep the full time step.",
    "The extra unknowns on each side of a thin wall.",
  ],
  verify: "grid",
  preset: "glass-rod",
};
