import type { About } from "../../solver/about";
import { WAVE_SYSTEM } from "../../staggered/about";
import { BAND_DAMPING, OUR_BOUNDARIES, OUR_DAMPING, THIN_PARTS } from "../../stencil/about";
import { FLUX_CONTRAST } from "./descriptor";

export const about: About = {
  description: [
    "Yee's grid, except at the nodes within half a cell of a wall or an interface. There the difference is one-sided: it ends on the true surface, and is divided by the true distance. Nothing is averaged.",
    "So it keeps second order where a staircase has first order, or none, at almost the same cost a cell. It steps by the classical Runge–Kutta method, and in 3D by leapfrog.",
  ],
  equations: [
    WAVE_SYSTEM,
    {
      label: "A wall γ cells beyond the last magnetic node (10)",
      latex: String.raw`\mu\,\dot H_{N-1/2} = -\frac{E_{N-1}}{(\gamma + \frac12)\,h}`,
    },
    {
      label: "An interface: the far medium is extrapolated to it (11), (12)",
      latex: String.raw`E_\ast = (1 + \gamma_L)E_0 - \gamma_L E_1, \qquad \mu_1 \dot H_{N-1/2} = \frac{E_\ast - E_{N-1}}{(\gamma_R + \frac12)\,h}`,
    },
    {
      label: "A field that jumps is carried across a slanted interface with normal n (43)",
      latex: String.raw`H_x^{(2)} = H_x^{(1)} + n_x(\mu_1 - \mu_2)\,\frac{n_z H_z^{(2)} + n_x H_x^{(1)}}{\mu_1 n_z^2 + \mu_2 n_x^2}`,
    },
    {
      label: "In 3D, the same across an interface, and at a metal wall (section 3.1.2)",
      latex: String.raw`H_x^{(2)} = H_x^{(1)} + n_x(\mu_1 - \mu_2)\,\frac{n_z H_z^{(2)} + n_x H_x^{(1)} + n_y H_y^{(1)}}{\mu_1 n_z^2 + \mu_2 (n_x^2 + n_y^2)}, \qquad E_y = \frac{n_y}{n_x}E_x`,
    },
    BAND_DAMPING,
  ],
  citations: [
    {
      authors: "A. Ditkowski, K. Dridi and J. S. Hesthaven",
      title: "Convergent Cartesian grid methods for Maxwell's equations in complex geometries",
      venue: "J. Comput. Phys. 170, 2001",
    },
  ],
  reach: [
    "1D and 2D scenes of metal and uniform glass, in TM, TE and scalar form, with conductivity except in TE.",
    "3D scenes of metal and lossless glass, in which no object reaches an open side and the background is not metal.",
  ],
  limits: [
    `At a slanted interface εμ may jump by as much as from air to silicon, but only by a factor of ${FLUX_CONTRAST} if ε jumps in TE, or μ in TM.`,
    THIN_PARTS,
    `In 3D that factor is always ${FLUX_CONTRAST}. The field can grow beside slanted or curved metal, most of all in hollows, and the run warns of it unless the metal is whole spheres or ellipsoids.`,
  ],
  misprints: [
    {
      where: "Equation (46), for curved metal",
      correction:
        "It divides by a part of the normal, and blows up. We use closures of our own, which conserve an energy and are the paper's in 1D.",
    },
    { where: "Section 3.2, first formula", correction: "The coefficient of E₁ is 2γ − 1, not 2γ + 1." },
    {
      where: "The cylinder's exact solution",
      correction:
        "The first Hankel function in the denominator takes 2πr₁, and the incident wave is exp(−i2πz).",
    },
  ],
  ours: [
    "Curved metal. In TM a node too near it is taken in proportion to its distance. In TE cells have their true areas, and small ones are merged.",
    "In (43), a row of nodes that lies across the interface is replaced by extrapolation from the two on the near side. Above a contrast of 2.5 that would grow, so the row is dropped, and the order falls towards 1.",
    "In 3D: leapfrog steps, damping of both E and H, and the choice of line at a metal wall, which is the one nearest to its normal. Every edge outside the metal is stepped.",
    OUR_DAMPING,
    OUR_BOUNDARIES,
  ],
  verify: "10",
  preset: "round-cavity",
};
