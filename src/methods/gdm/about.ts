import { SOLID_LIMITS, SOLID_OURS } from "../../overlap/about";
import type { About } from "../../solver/about";
import { SPONGE_LIMITS } from "../../staggered/about";

export const about: About = {
  description: [
    "A three-level scheme for the electric field and any number of polarizations, each a damped oscillator that the field drives. Four numbers for each pole cover Drude, Lorentz, Debye, Sellmeier, critical-point and conducting media.",
    "Order 4 takes order 2 as a predictor. It needs no global solve and keeps the ordinary time step, so it suits pulses that travel far through a dispersive medium.",
  ],
  equations: [
    {
      label: "The wave and its poles",
      latex: String.raw`E_{tt} = c^2\Delta E - \sum_m P_{m,tt}, \qquad P_{m,tt} + b_1 P_{m,t} + b_0 P_m = a_0 E + a_1 E_t`,
    },
    {
      label: "The dispersion relation, for fields that go as exp(st + ik·x)",
      latex: String.raw`s^2\left(1 + \sum_m \frac{a_0 + a_1 s}{b_0 + b_1 s + s^2}\right) + c^2k^2 = 0`,
    },
    {
      label: "Order 4. The star marks the prediction of order 2",
      latex: String.raw`D_+D_-\Big(E + \sum_m P_m\Big) = c^2\Delta_4 E + \frac{\Delta t^2}{12}\,c^2\Delta_2\,(D_+D_-E)^*`,
    },
    {
      label: "The optional dissipation, added after a step of order 4",
      latex: String.raw`E^{n+1} \mathrel{+}= \frac{5}{576}\sum_l \frac{c\,\Delta t}{h_l}\,(\delta_l^2)^3\left(E^{n+1} - E^{n-1}\right)`,
    },
    {
      label: "The time step",
      latex: String.raw`\Delta t^2\Big(c^2\sum_l h_l^{-2} + \tfrac14\sum_m (|a_0| + b_0)\Big) < 1`,
    },
  ],
  citations: [
    {
      authors:
        "J. B. Angel, J. W. Banks, W. D. Henshaw, M. J. Jenkinson, A. V. Kildishev, G. Kovačič, L. Prokopeva and D. W. Schwendeman",
      title:
        "A High-order Accurate Scheme for Maxwell's Equations with a Generalized Dispersive Material Model",
    },
  ],
  reach: [
    "Scalar, TM and TE scenes in 1D and 2D, with any shapes, and any poles or conductivity in uniform materials.",
    "With overlapping grids: smooth metal bodies in one dispersive medium, at the scheme's full order, as in the paper.",
    "3D scenes, on overlapping grids: spheres, cylinders and rounded boxes of metal in one dispersive medium, or of glass in a clear one.",
  ],
  limits: [
    ...SOLID_LIMITS,
    "On overlapping grids a dispersive medium may meet only perfect metal, and takes no plane wave. The limits below are the Cartesian grid's.",
    "Interfaces, sources and fluxes are second order. Perfect metal is staircased, and so is first order where it curves.",
    "In TE, a curved metal is first order near its surface resonance, as in conformal, and initial fields start to second order.",
    "In TM, a source inside a conductor or a Debye medium is first order in time.",
    "At order 4 a fast damping rate shortens the step.",
    "The energy monitor leaves out what the poles store.",
    "Changing the drawing restarts the run.",
    ...SPONGE_LIMITS,
  ],
  misprints: [
    {
      where: "Algorithm 2",
      correction:
        "Several powers of Δt and one coefficient are wrong. We follow (32) and (35), which are right.",
    },
    {
      where: "The start-up of both algorithms",
      correction: "Each is one Taylor term short, and loses an order.",
    },
    { where: "The corrector after (44)", correction: "Its factor is Δt², not Δt." },
    { where: "(38c)", correction: "The last term is +Eⁿ⁻¹." },
    {
      where: "Table 3, the square's fast root",
      correction: "Its imaginary part is 17.79957293694, printed ten times too small.",
    },
    { where: "Table 6, the cylinder", correction: "These are not roots of (11). We recompute them." },
    {
      where: "Figure 4, the resonant wave",
      correction: "The scheme as printed gives errors 2 to 8 times larger, at the same order.",
    },
  ],
  ours: [
    "Interfaces: in TM each node takes the mean material of its cell. In TE the faces take conformal's tensor mean.",
    "The form for TE, where Ex and Ey lie on faces and Hz carries their curl. Inside a material it is the paper's scheme.",
    "The dissipation at order 2, for which the paper gives no coefficient.",
    "The form in increments, which keeps a resonant polarization accurate in float32.",
    "On overlapping grids the polarizations take the field's own wall conditions, where the paper extrapolates them. The corrector is up to twice as strong in dense bodies.",
    ...SOLID_OURS,
    "Walls, sources, plane waves and the absorbing sponge.",
  ],
  verify: "03",
  preset: "dispersed-pulse",
};
