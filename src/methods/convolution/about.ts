import type { About } from "../../solver/about";
import { SPONGE_LIMITS } from "../../staggered/about";

export const about: About = {
  description: [
    "A wave equation for the electric field alone, in which a Drude metal is an integral over the field's past. The kernel is an exponential, so each step updates the integral from its last value.",
    "In TE, jump conditions on ghost points keep the full order across a flat interface, which gives clean surface plasmons. Order 2 has a slow spurious growth, and order 4 has none: a lesson in what stable means.",
  ],
  equations: [
    {
      label: "The wave and its memory, with W = ωp²/ε∞",
      latex: String.raw`E_{tt} = \mathcal A E = c^2\Delta E - W(E - \Psi), \qquad \Psi = \gamma\int_0^\infty e^{-\gamma\tau}E(t-\tau)\,d\tau`,
    },
    {
      label: "Order 4",
      latex: String.raw`E^{n+1} - 2E^n + E^{n-1} = \Delta t^2\,\mathcal A E^n + \frac{\Delta t^4}{12}\,\mathcal A^2E^n`,
    },
    {
      label: "The memory at order 4, with Γ = γΔt and q = exp(−Γ)",
      latex: String.raw`\Psi^{n+1} = q\Psi^n + \frac\Gamma3E^{n+1} + \frac{\Gamma q}{24}\left(23E^n - 11qE^{n-1} + 5q^2E^{n-2} - q^3E^{n-3}\right)`,
    },
    {
      label: "The jumps at an interface. Order 4 adds the second time derivative of each",
      latex: String.raw`[\nabla\cdot\mathbf E] = [\mu^{-1}\nabla\times\mathbf E] = [\mu^{-1}\Delta E_x] = [\mathcal A E_y] = 0`,
    },
  ],
  citations: [
    {
      authors: "M. J. Jenkinson and J. W. Banks",
      title:
        "High-order accurate FDTD schemes for dispersive Maxwell's equations in second-order form using recursive convolutions",
      venue: "J. Comput. Appl. Math. 336 (2018)",
    },
  ],
  reach: [
    "Materials that are plain or have one Drude pole, in 1D and 2D.",
    "In scalar and TM scenes, any shapes.",
    "In TE with a Drude metal, upright layers of any thickness, with x open, and y open or periodic.",
  ],
  limits: [
    "Order 2 multiplies a constant field by about 1 + Γ³/12 at every step.",
    "In scalar and TM scenes interfaces are second order, and perfect metal is staircased. Sources and fluxes are second order everywhere.",
    "In layered TE scenes a source must keep five cells from an interface, and a layer thinner than a cell shortens the step.",
    "The energy monitor leaves out the electrons' motion.",
    "Changing the drawing restarts the run.",
    ...SPONGE_LIMITS,
  ],
  misprints: [
    { where: "(51a) and (52a)", correction: "+Eⁿ⁻¹ must be −Eⁿ⁻¹." },
    { where: "(42b)", correction: "The last term has ωp⁴." },
    { where: "(66h)", correction: "It lacks the factor (ε₀εᵣμ)⁻²." },
    {
      where: "(68)",
      correction:
        "As printed it has a growing root: ωp²/εᵣ must multiply s. The root that the text quotes is ω, not s.",
    },
    { where: "(69), (79) and (88)", correction: "The Drude term has the wrong sign." },
    { where: "(59)", correction: "It does not follow from (56a), which we solve instead." },
  ],
  ours: [
    "The solve for the ghost points, as one short convolution along the interface.",
    "A spacing for each layer, so that every interface lies on a line of nodes.",
    "Curved interfaces in TM, where each node takes the mean material of its cell.",
    "Sources, plane waves and the absorbing sponge.",
  ],
  verify: "05",
  preset: "flat-plasmon",
};
