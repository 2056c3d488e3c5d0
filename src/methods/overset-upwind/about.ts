import { HENSHAW, OVERLAP_LIMITS, OVERLAP_OURS, OVERLAP_REACH } from "../../overlap/about";
import type { About } from "../../solver/about";

export const about: About = {
  description: [
    "Interpolation between overlapping grids does not conserve energy, so a centred scheme lets short waves grow there. This scheme takes its flux through each face from the upwind side, which damps just those waves, by an amount that follows from the wave equation and needs no tuning.",
    "Pick it for long runs in closed or resonant scenes. It keeps fourth order on grids only a few cells thick, where a tuned dissipation falls to third.",
  ],
  equations: [
    {
      label: "The wave equation on a mapping, with v = ∂u/∂t",
      latex: String.raw`v_t = \frac1J\sum_l\frac{\partial F_l}{\partial r_l}, \qquad F_l = J\sum_mR^{lm}\frac{\partial u}{\partial r_m}, \qquad R^{lm} = c^2\,\nabla r_l\!\cdot\!\nabla r_m`,
    },
    {
      label: "The upwind flux through a face",
      latex: String.raw`\hat F_l = F_l + \tfrac12J\sqrt{R^{ll}}\,(v_+ - v_-)`,
    },
    {
      label: "The time step. At order 4, σ = 2.175 and Λ = 1.075",
      latex: String.raw`\Delta t \le \Lambda\,\Big(\sum_l(c/\Delta x_l)^\sigma\Big)^{-1/\sigma}`,
    },
  ],
  citations: [
    {
      authors: "J. B. Angel, J. W. Banks and W. D. Henshaw",
      title:
        "High-order upwind schemes for the wave equation on overlapping grids: Maxwell's equations in second-order form",
    },
    HENSHAW,
  ],
  reach: OVERLAP_REACH,
  limits: [
    ...OVERLAP_LIMITS,
    "It has no dispersive or conducting materials. On the same grid its error is about five times the centred scheme's.",
  ],
  misprints: [
    { where: "Section 6", correction: "kx counts wavelengths in a unit of length, so kx = 5 is k = 10π." },
    { where: "Table 1", correction: "Its grids are twice as coarse as labelled." },
    { where: "Section 6.2", correction: "The permittivities are swapped: ε is 1 outside and ¼ inside." },
    {
      where: "(8), (13), (21) and (30)",
      correction: "They have a stray ½, a stray 1/J, h for h/2, and R^ll for R^lm.",
    },
    { where: "(33)", correction: "The centred scheme lacks the term that makes it fourth order in time." },
  ],
  ours: [
    "The whole curvilinear stencil, of which the paper gives the rules and sample terms.",
    ...OVERLAP_OURS,
    "The absorbing layer runs the centred scheme, and takes the place of Engquist and Majda's condition. With bodies the time step is 15% shorter.",
  ],
  verify: "02",
  preset: "whispering-disc",
};
