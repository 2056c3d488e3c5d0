import { NODAL_ADDITIONS, NODAL_LIMITS, NODAL_REACH } from "../../nodal/about";
import type { About } from "../../solver/about";

export const about: About = {
  description: [
    "These schemes step u and its rate of change together. The flux through each face comes from d'Alembert's solution, which adds a term in the jump of the rate across the face.",
    "That term damps waves of a few cells' length, with nothing to tune and no loss of order. Pick it for sharp fronts, where a centred scheme rings. HR2 limits its slopes to ring less still, and C2 is the centred scheme for comparison.",
  ],
  equations: [
    {
      label: "The upwind flux, with v = ∂u/∂t",
      latex: String.raw`F = \partial_x u + \frac{v_{\text{right}} - v_{\text{left}}}{2c}`,
    },
    {
      label: "Notation, with X and Y the second differences, λ = cΔt/h and w = Δt v",
      latex: String.raw`P = \lambda_x^2 X + \lambda_y^2 Y, \qquad Q_k = \lambda_x X^k + \lambda_y Y^k, \qquad N = \lambda_x\lambda_y(\lambda_y - \lambda_x)XY(X - Y)`,
    },
    {
      label: "Orders 1 and 2",
      latex: String.raw`\begin{gathered} w' = w + g, \qquad u' = u + w + \tfrac12 g \\ g_1 = Pu + \tfrac12 Q_1 w, \qquad g_2 = P\left(u + \tfrac12 w\right) + \tfrac14 Q_1 P u - \tfrac18 Q_2 w \end{gathered}`,
    },
    {
      label: "Order 4, where P₄ is P to fourth order",
      latex: String.raw`\begin{aligned} T_0 &= P_4 u + \tfrac{5}{288} Q_3 w & T_1 &= P_4 w - \tfrac18 Q_2 P u + \tfrac{1}{24} N u \\ T_2 &= \tfrac12 P^2 u - \tfrac{1}{12} Q_2 P w + \tfrac{1}{48} N w & T_3 &= \tfrac16 P^2 w + \tfrac{1}{12} Q_1 P^2 u \\ w' &= w + T_0 + \tfrac12 T_1 + \tfrac13 T_2 + \tfrac14 T_3 & u' &= u + w + \tfrac12 T_0 + \tfrac16 T_1 + \tfrac{1}{12} T_2 + \tfrac{1}{18} T_3 \end{aligned}`,
    },
    {
      label: "Phase error and damping at order p, for small ξ = kh",
      latex: String.raw`\frac{\omega}{ck} \approx 1 + \tfrac12 M_p(\lambda)\,(i\xi)^p, \qquad |z|^2 \approx 1 + \lambda\,C_p(\lambda)\,(i\xi)^{p+2}`,
    },
  ],
  citations: [
    {
      authors: "J. W. Banks and W. D. Henshaw",
      title: "Upwind schemes for the wave equation in second-order form",
      venue: "Journal of Computational Physics 231(17), 2012",
    },
  ],
  reach: [NODAL_REACH],
  limits: [
    "UW1a and UW6 are for 1D only.",
    "Damping gives every resonance a finite Q, and shows up as absorption.",
    "HR2 is not linear, so its spectra depend on the waveform. It may still overshoot a little.",
    "The paper's Robin wall runs in its test case, but is not a boundary that a scene can have.",
    ...NODAL_LIMITS,
  ],
  misprints: [
    {
      where: "Equation (107)",
      correction:
        "As printed it allows λ = 0.673 on square cells, where the limit is 0.366. We solve the inequality in the paper's own proof.",
    },
    { where: "M₄ in (77) and Figure 13", correction: "The denominator is 2160, not 2600." },
    {
      where: "M₆ in (80) and Figure 13",
      correction: "It ends in 700λ⁵ − 197λ⁶, not −197λ⁵, and the sign before it in (80) is plus.",
    },
    { where: "Section 3.4", correction: "The Gauss nodes are ½(1 ∓ 1/√3)." },
    {
      where: "Appendix A",
      correction:
        "Several rows are repeated or lost, and 1/444 stands for 1/144. We rebuilt the sixth-order scheme from the rest.",
    },
    { where: "Equation (129)", correction: "The spacing is that along y." },
  ],
  ours: [
    ...NODAL_ADDITIONS,
    "Beside objects, UW4 and UW6 have a little more damping, and in a scene with objects a step 20% shorter. Without both they can be unstable.",
  ],
  verify: "01",
  preset: "upwind-top-hat",
};
