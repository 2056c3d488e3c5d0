import type { About } from "../../solver/about";
import { ABSORBER_PAPER, OBLIQUE_LIMIT, WAVE_SYSTEM, YEE_PAPER } from "../../staggered/about";

export const about: About = {
  description: [
    "The scheme behind most time-domain codes. The scalar lives at cell centres and the flux on the faces, half a step apart in time, so every difference is centred.",
    "Each unknown takes the material at its own position, which turns a curve into a staircase. Pick it as the baseline that the other methods improve on.",
  ],
  equations: [
    WAVE_SYSTEM,
    {
      label: "One step, with D the difference across a cell or a face divided by the spacing",
      latex: String.raw`\mathbf w^{n+\frac12} = \mathbf w^{n-\frac12} - \frac{\Delta t}{b}\,\mathbf D u^n, \qquad u^{n+1} = u^n - \frac{\Delta t}{a}\left(\mathbf D\cdot\mathbf w^{n+\frac12} + J^{n+\frac12}\right)`,
    },
    {
      label: "Dispersion, with λ = cΔt/h. It is stable for λ ≤ 1 in 1D and λ ≤ 1/√2 in 2D",
      latex: String.raw`\sin^2\frac{\omega\Delta t}{2} = \lambda^2\left(\sin^2\frac{k_x h}{2} + \sin^2\frac{k_y h}{2}\right)`,
    },
  ],
  citations: [YEE_PAPER, ABSORBER_PAPER],
  reach: [
    "Scalar, TM and TE scenes in 1D and 2D, and Maxwell's equations in 3D, with any shapes, materials, sources and monitors.",
  ],
  limits: [
    "First order on curved or slanted surfaces, and second order elsewhere.",
    "Features thinner than a cell and a half may vanish.",
    OBLIQUE_LIMIT,
  ],
  misprints: [],
  ours: ["Conduction is integrated exactly over a step, so a good conductor does not ring."],
  verify: "grid",
  preset: "glass-rod",
};
