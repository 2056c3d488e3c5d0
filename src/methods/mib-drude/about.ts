import type { About } from "../../solver/about";
import { BAND_DAMPING, OUR_BOUNDARIES, OUR_DAMPING, THIN_PARTS } from "../../stencil/about";

export const about: About = {
  description: [
    "A Drude metal remembers the field, so the jump conditions at its surface change with time. This method keeps that memory in one extra unknown, ψ, at each crossing of a grid line, and builds fictitious values from it.",
    "It solves a wave equation for the electric field beside first-order equations for the magnetic one. Curved and cornered metal has second order, and flat layers have order 2, 4 or 6.",
  ],
  equations: [
    {
      label: "The wave equation, with V = ∂E/∂t (5)",
      latex: String.raw`\partial_t V = -\gamma V + \frac{\Delta E - \omega_1^2 E + \gamma\,(\partial_x H_y - \partial_y H_x)}{\varepsilon_\infty}`,
    },
    {
      label: "The jumps, at a normal that makes the angle θ with x (13)",
      latex: String.raw`[E] = [\nabla E] = [\mathbf H] = 0, \qquad [\partial_x H_y] = \psi\cos^2\theta, \qquad [\partial_y H_x] = -\psi\sin^2\theta`,
    },
    {
      label: "The memory, from the fields on the side of the air (16), (20)",
      latex: String.raw`\dot\psi = -\gamma\psi - \omega_1^2 E + (1 - \varepsilon_\infty)\bigl(\Delta E + \gamma\,(\partial_x H_y - \partial_y H_x)\bigr)`,
    },
    BAND_DAMPING,
  ],
  citations: [
    {
      authors: "D. D. Nguyen and S. Zhao",
      title: "A new high order dispersive FDTD method for Drude material with complex interfaces",
      venue: "J. Comput. Appl. Math., 2015",
    },
  ],
  reach: [
    "1D and 2D TM and scalar scenes of glass and of metals with one Drude pole, all of the same damping.",
  ],
  limits: [
    "There is no TE form, and so no surface plasmon.",
    "Orders 4 and 6 need flat layers, at least 6 and 10 cells thick. In a lossless cavity whose grid is coarser than the metal's skin depth, they can still grow slowly.",
    THIN_PARTS,
  ],
  misprints: [
    { where: "Equation (19), middle formula", correction: "Ẽ(i + 2) is Ẽ(i + 1)." },
    {
      where: "Equation (18)",
      correction: "It holds with air on the left. With air on the right the jump changes sign.",
    },
    {
      where: "The speed of light",
      correction: "The text gives 3e8 m/s, but the tables of time steps need 299,792,458.",
    },
    {
      where: "The columns for plain FDTD",
      correction: "We could not reproduce them. Our unmatched scheme has smaller errors.",
    },
  ],
  ours: [
    "The one-sided fits that (20) needs.",
    OUR_DAMPING,
    "With damping, the terms in γ are kept only in metal, (20) is integrated by parts so that it cannot feed itself, and orders 4 and 6 fit their polynomials to more nodes, so that waves do not gain at each reflection.",
    OUR_BOUNDARIES,
  ],
  verify: "08",
  preset: "drude-post",
};
