import type { StepperName } from "../../numerics/damped-steppers";
import type { About } from "../../solver/about";
import { SPONGE_LIMITS, YEE_PAPER } from "../../staggered/about";

type Equation = About["equations"][number];

const CO2: Equation = {
  label: "CO2, without sources",
  latex: String.raw`\begin{aligned} u_{n+\frac12} &= u_n - \tfrac{\tau}{2} M_u^{-1} K v_n \\ \left(M_v + \tfrac{\tau}{2} S\right)(v_{n+1} - v_n) &= \tau\left(K^{\mathsf T} u_{n+\frac12} - S v_n\right) \\ u_{n+1} &= u_{n+\frac12} - \tfrac{\tau}{2} M_u^{-1} K v_{n+1} \end{aligned}`,
};

const ORDER_REDUCTION = "Boundary data that change with time can reduce it to second order.";

const OWN: Record<StepperName, { description: string; equations: Equation[]; limits: string[] }> = {
  co2: {
    description:
      "CO2 is leapfrog with the conduction term taken by the trapezoidal rule. It is second order, and conductivity never limits its step.",
    equations: [
      CO2,
      {
        label: "Its energy, which the energy monitor halves and shows, with v̄ the mean of v over the step",
        latex: String.raw`W = u^{\mathsf T} M_u u + v^{\mathsf T} M_v v - \tfrac{\tau^2}{4}(Kv)^{\mathsf T} M_u^{-1} K v, \qquad W_{n+1} - W_n = -2\tau\,\bar v^{\mathsf T} S\,\bar v`,
      },
    ],
    limits: [
      "Stable for τs < 2. In a very good conductor the field decays slowly, changing sign at each step.",
    ],
  },
  rk4: {
    description:
      "RK4 is the classical Runge–Kutta method, with conduction explicit. It damps the shortest waves a little.",
    equations: [
      {
        label: "RK4, for y = (u, v)",
        latex: String.raw`\begin{gathered} k_1 = f(y_n), \quad k_2 = f\left(y_n + \tfrac{\tau}{2} k_1\right), \quad k_3 = f\left(y_n + \tfrac{\tau}{2} k_2\right), \quad k_4 = f(y_n + \tau k_3) \\ y_{n+1} = y_n + \tfrac{\tau}{6}(k_1 + 2k_2 + 2k_3 + k_4) \end{gathered}`,
      },
    ],
    limits: ["Stable for τs ≤ 2√2 and τσ/ε ≤ 2.78, so a good conductor shortens the step.", ORDER_REDUCTION],
  },
  co4: {
    description:
      "CO4 is a symmetric composition of five stages like CO2, some of which run backwards. It adds no damping of its own.",
    equations: [
      {
        label: "Stage k of five, without sources. A last kick of α₅ on u ends the step",
        latex: String.raw`\begin{aligned} u &\leftarrow u - (\beta_k + \alpha_{k-1})\,\tau M_u^{-1} K v \\ (M_v + \alpha_k \tau S)\,\Delta v &= (\alpha_k + \beta_k)\,\tau\left(K^{\mathsf T} u - S v\right) \end{aligned}`,
      },
      {
        label: "The weights, with r = √19, α₀ = 0, and the α the β in reverse",
        latex: String.raw`\beta = \left(\tfrac{14 - r}{108},\ \tfrac{-23 - 20r}{270},\ \tfrac15,\ \tfrac{-2 + 10r}{135},\ \tfrac{146 + 5r}{540}\right)`,
      },
    ],
    limits: ["Stable for τs ≤ 3 and τσ/ε ≤ 2.4, so a good conductor shortens the step.", ORDER_REDUCTION],
  },
  gex4: {
    description:
      "GEX4 runs CO2 twice, with steps τ and τ/2, and combines the two only for output. Alone of the fourth-order steppers, it keeps its order under boundary data that change with time.",
    equations: [
      CO2,
      { label: "The output", latex: String.raw`y = \tfrac13\left(4\,y_{\tau/2} - y_{\tau}\right)` },
    ],
    limits: [
      "Stable for τs < 2, at any conductivity.",
      "The two runs drift apart in phase, so without damping its error grows faster than the others'. Its dispersion curves describe the start of a run.",
    ],
  },
  lex4: {
    description:
      "LEX4 takes one step of CO2 and three steps a third as long, and goes on from their extrapolation.",
    equations: [
      CO2,
      { label: "Each step", latex: String.raw`y_{n+1} = \tfrac18\left(9\,y_{\tau/3} - y_{\tau}\right)` },
    ],
    limits: ["Stable for τs ≤ 2.85, at any conductivity.", ORDER_REDUCTION],
  },
};

export function aboutStepper(name: StepperName): About {
  const { description, equations, limits } = OWN[name];
  return {
    description: [
      description,
      "It is one of five steppers for Maxwell's equations with conduction, which work with any discretisation in space. Here that is Yee's grid. Run one scene with several steppers to see the error in time apart from the error in space.",
    ],
    equations: [
      {
        label:
          "The system, with u magnetic, v electric, K the curl and S the conduction. Its highest angular frequency is s",
        latex: String.raw`M_u\,u' = -K v + j_u(t), \qquad M_v\,v' = K^{\mathsf T} u - S v + j_v(t)`,
      },
      ...equations,
    ],
    citations: [
      {
        authors: "M. A. Botchev and J. G. Verwer",
        title: "Numerical integration of damped Maxwell equations",
        venue: "SIAM Journal on Scientific Computing 31(2), 2009",
      },
      YEE_PAPER,
    ],
    reach: ["Scalar, TM and TE scenes in 1D and 2D, with metal, and with conducting and graded materials."],
    limits: [
      ...limits,
      "The grid is second order in space, and staircased. Leapfrog's error in time partly cancels that, so a better stepper can give a worse answer.",
      "No dispersive materials.",
      ...SPONGE_LIMITS,
    ],
    misprints: [
      {
        where: "Section 5.5",
        correction: "The errors given for GEX4 come from steps τ and τ/3, not τ and τ/2. We reproduce both.",
      },
      {
        where: "CO4's damping limit",
        correction: "It is printed as about 2.5, but there is a pole at 2.45. We use 2.4.",
      },
      { where: "Equation (5.8)", correction: "The last two lines lie outside the loop over stages." },
    ],
    ours: ["The use of Yee's grid, with its sources, plane waves and absorbing sponge."],
    verify: "16",
    preset: "conducting-wall",
  };
}
