import type { About } from "../../solver/about";
import { WAVE_SYSTEM } from "../../staggered/about";
import { BAND_DAMPING, OUR_BOUNDARIES, OUR_DAMPING, THIN_PARTS } from "../../stencil/about";

export const about: About = {
  description: [
    "A difference that would reach across an interface takes a fictitious value instead: what the field would be there, had it gone on smoothly. Two parabolas, one for each side, are joined by the physical jump conditions, and that fixes both fictitious values.",
    "This is the matched interface and boundary method, or MIB. It keeps second order on Yee's grid where ε and μ both jump, even though the field itself is then discontinuous.",
  ],
  equations: [
    WAVE_SYSTEM,
    {
      label: "The jumps across an interface with normal n and tangent τ",
      latex: String.raw`[u] = 0, \quad \Bigl[\frac{\partial_n u}{b}\Bigr] = 0, \quad [\mathbf w\cdot\mathbf n] = 0, \quad [b\,\mathbf w\cdot\boldsymbol\tau] = 0, \quad \Bigl[\frac{\nabla\cdot\mathbf w}{a}\Bigr] = 0`,
    },
    {
      label: "Along a grid line, with n = (c, s) and m = μ⁻/μ⁺ (3.18)",
      latex: String.raw`(\partial_x E_z)^- = (mc^2 + s^2)(\partial_x E_z)^+ + (m - 1)\,sc\,(\partial_y E_z)^+`,
    },
    BAND_DAMPING,
  ],
  citations: [
    {
      authors: "Y. Zhang, D. D. Nguyen, K. Du, J. Xu and S. Zhao",
      title:
        "Time-domain numerical solutions of Maxwell interface problems with discontinuous electromagnetic waves",
      venue: "Adv. Appl. Math. Mech. 8, 2016",
    },
  ],
  reach: [
    "1D and 2D scenes of uniform, lossless materials, with jumps in ε and μ, in TM, TE and scalar form.",
  ],
  limits: [
    "It has no metal objects. At a slanted interface εμ may jump by as much as from air to silicon.",
    THIN_PARTS,
  ],
  misprints: [
    {
      where: "Equation (3.9)",
      correction:
        "It differentiates along the interface as if that were flat. Without the curvature, long waves converge at first order where μ jumps.",
    },
    {
      where: "Appendix B",
      correction:
        "One coefficient is missing, and the value under its name belongs to the next. (B.2b) has no μ inside its jumps.",
    },
    { where: "Table 5", correction: "3.80e-2 is 3.80e-3." },
  ],
  ours: [
    "Derivatives off the grid line come from a least-squares quadratic on one side. The paper's auxiliary points are fragile at high contrast.",
    "Crossings a cell apart are solved together.",
    OUR_DAMPING,
    OUR_BOUNDARIES,
  ],
  verify: "07",
  preset: "magnetic-rod",
};
