import type { About } from "../../solver/about";

export const about: About = {
  description: [
    "Each rod gets a polar grid of its own, which overlaps a Cartesian one. All fields lie on the same nodes and leap over three time levels. Round each ring the derivative is Fourier's, so a few dozen nodes resolve the angle, and the rod's surface is an exact circle.",
    "Pick it for arrays of round wires, of perfect or Drude metal, and to see domain decomposition at its plainest. It is second order, and its differences span two cells, so it needs about twice the resolution of a staggered grid.",
  ],
  equations: [
    {
      label: "The leap on a polar grid",
      latex: String.raw`a\,\frac{u^{n+1} - u^{n-1}}{2\Delta t} = -\frac{(\rho w_\rho)_{i+1} - (\rho w_\rho)_{i-1}}{2\rho_i\Delta\rho} - \frac{\partial_\phi w_\phi}{\rho_i} - J`,
    },
    {
      label: "The Fourier derivative on N nodes",
      latex: String.raw`(\partial_\phi f)_j = \sum_{k\ne j}\tfrac12(-1)^{j-k}\cot\frac{(j-k)\pi}{N}\,f_k`,
    },
    { label: "The Drude current", latex: String.raw`J_t + \gamma J = \omega_p^2E` },
  ],
  citations: [
    {
      authors: "J. H. Park and J. C. Strikwerda",
      title:
        "The domain decomposition method for Maxwell's equations in time domain simulations with dispersive metallic media",
      venue: "SIAM J. Sci. Comput. 32 (2010)",
    },
  ],
  reach: [
    "2D scenes in TM, TE or scalar form, with circles and lattices of perfect metal, Drude metal or glass.",
    "Every source and monitor, and open, mirror and periodic sides.",
  ],
  limits: [
    "Rods may not nest or touch. Each needs a gap of 0.41 times its radius, and eleven cells more.",
    "In TE the field jumps at a Drude or glass surface, where the order may fall below 2.",
    "A source is spread over a few cells, unless it lies at a rod's centre.",
    "Editing a rod makes new grids, so the run starts again.",
  ],
  misprints: [
    {
      where: "(4.7) and (4.8c)",
      correction:
        "The centre's flux and source are twice too large, and the conduction term has the wrong dimension.",
    },
    { where: "(4.9b)", correction: "Bz means Bφ." },
    {
      where: "Section 8",
      correction:
        "The printed layout leaves points in no grid. We lay grids out by rule, and check every donor.",
    },
  ],
  ours: [
    "Edges that take every field from their donors, and a stronger dissipation in a form that makes no energy. The paper's rule, which is an option, soon grows.",
    "Li and Trenchea's filter in time, which damps the mode that changes sign every step and keeps the order.",
    "Dropping the finest angular modes near a disc's centre, which lengthens the time step.",
    "The Drude current by the trapezoid rule, under which the leapfrog's computational mode is not driven.",
    "The mean material on a surface's own ring, which is harmonic for the field that crosses it.",
    "One Cartesian grid with holes in place of several rectangles, the absorbing layer, and sources off the centre.",
  ],
  verify: "06",
  preset: "wire-funnel",
};
