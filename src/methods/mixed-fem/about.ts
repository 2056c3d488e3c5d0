import { FIRST_ORDER_ABSORBER, NO_WAVES, SOURCES } from "../../edge/about";
import type { About } from "../../solver/about";

export const about: About = {
  description: [
    "E lives on the edges of hexahedra and B on their faces, as on Yee's grid, but at any degree and on curved cells. The curl is a matrix that knows nothing of the geometry, so B stays free of divergence and charge is conserved. Symplectic steps keep the energy from drifting.",
    "Pick it for the spectra of boxes, cylinders and spheres, and for long guides. Each stage costs one solve with the mass matrix.",
  ],
  equations: [
    {
      label: "In space",
      latex: String.raw`M_\varepsilon\,\dot e = K^{\mathsf T} M_\mu\,b - M_\sigma\,e - j, \qquad \dot b = -K e`,
    },
    {
      label: "Each stage of a step",
      latex: String.raw`e \mathrel{+}= \beta_m \Delta t\,M_\varepsilon^{-1}(K^{\mathsf T} M_\mu b - j), \qquad b \mathrel{-}= \alpha_m \Delta t\,K e`,
    },
  ],
  citations: [
    {
      authors: "R. N. Rieben, G. H. Rodrigue and D. A. White",
      title:
        "A high order mixed vector finite element method for solving the time dependent Maxwell equations on unstructured grids",
      venue: "J. Comput. Phys. 204 (2005)",
    },
  ],
  reach: [
    "Upright boxes, cylinders and spheres, nested or apart, or an imported Gmsh mesh of hexahedra.",
    "Degrees 1 to 3, with any ε, μ and conductivity, uniform or graded, and each may be a tensor.",
    `${SOURCES} Resonances, and initial fields.`,
  ],
  limits: [
    "Each round object needs a clear box round it.",
    "Steppers 3 and 4 have a stage that runs backwards, so loss shortens their step.",
    "A voltage on a wall drives the coaxial line and the fibre in its checks, but a scenario cannot name one.",
    FIRST_ORDER_ABSORBER,
    NO_WAVES,
  ],
  misprints: [
    { where: "(55)", correction: "It allows unstable steps. The limits on Δt·ω are 2, 2, 2.507 and 1.573." },
    { where: "The order in space", correction: "Fields converge as hᵖ, not hᵖ⁺¹, and frequencies as h²ᵖ." },
    { where: "Table 3", correction: "Degree 1 has 1944 unknowns, not 1194." },
  ],
  ours: [
    "Gauss and Lobatto points in place of Chebyshev's. They span the same space, and need fewer iterations.",
    "The trapezoidal rule for loss, the absorbing side, and the meshes of drawn scenes.",
  ],
  verify: "14",
  preset: "hollow-sphere",
};
