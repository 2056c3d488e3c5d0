import type { About } from "../../solver/about";

export const about: About = {
  description: [
    "This method solves diffusion, not waves. The shape is set in a box, where sine transforms invert the fourth-order Laplacian in N log N operations. A far smaller system, for the jumps of the temperature and its derivatives at the wall, then supplies what the box lacks.",
    "Time steps are implicit, so they may be thousands of times longer than an explicit scheme's. Walls may hold a temperature, pass a given flux, or exchange heat with their surroundings, and one shape may have all three.",
  ],
  equations: [
    {
      label: "Heat flow, and the condition at a wall",
      latex: String.raw`\partial_t u = \beta\,\Delta u + f, \qquad \alpha_\Gamma u + \beta_\Gamma\,\partial_n u = \phi`,
    },
    {
      label: "Crank–Nicolson, with κ = 2/(βΔt)",
      latex: String.raw`(\Delta - \kappa)\,u^{n+1} = -(\Delta + \kappa)\,u^n - (f^n + f^{n+1})/\beta`,
    },
    {
      label: "A fictitious value, from a quartic along the normal through four points inside",
      latex: String.raw`\hat u_P = \frac{\phi - \sum_{m=1}^4 c_m\,u(s_m)}{c_P}, \qquad c = \alpha_\Gamma w^{(0)} + \beta_\Gamma w^{(1)}`,
    },
    {
      label: "A difference that reaches across a crossing α is corrected by the jumps there",
      latex: String.raw`u_m \to u_m \mp \sum_{k=0}^4 \frac{(x_m - \alpha)^k}{k!}\,[u^{(k)}]_\alpha`,
    },
    {
      label: "The jumps Q, and then the temperatures U. Sine transforms apply the inverse",
      latex: String.raw`\bigl(I - C(A - \kappa)^{-1}B\bigr)\,Q = \Phi - C(A - \kappa)^{-1}R, \qquad U = (A - \kappa)^{-1}(R - BQ)`,
    },
  ],
  citations: [
    {
      authors: "C. Li, Y. Ren, G. Long, E. Boerman and S. Zhao",
      title:
        "A Fast Sine Transform Accelerated High-Order Finite Difference Method for Parabolic Problems over Irregular Domains",
      venue: "Manuscript, 2022",
    },
  ],
  reach: [
    "Heat flow in 2D and 3D, in any drawn shape, with fixed, flux and exchange walls, heated materials, and point and line sources. Walls and heating may vary in place and time.",
  ],
  limits: [
    "One diffusivity holds for the whole scene, and the grid has at most 1014 cells a side.",
    "The scheme is fourth order in space and second order in time. The edge of a heated material lowers it to second order, and so can a corner, where the solution itself is not smooth.",
    "Heat is conserved to the scheme's accuracy, not exactly. A point source within three cells of a wall is rough, since it is not smooth enough for the wall's stencils.",
    "There is no absorber. An open side is held at 0, and no side can be periodic.",
    "In float32 the error stops falling at about 1e-5 of the temperature.",
  ],
  misprints: [
    {
      where: "Fictitious values at a wall of fixed temperature",
      correction:
        "A ray's first point may lie almost on the wall, which gives huge weights and a scheme that blows up. We pass over points within 0.3 cells of it.",
    },
    {
      where: "Equations (31) and (33)",
      correction: "The wall data have wrong sine and cosine factors. We take them from the exact solution.",
    },
    {
      where: "Equation (32)",
      correction: "Both arcs are upper half circles. As printed they close no shape.",
    },
    { where: "Table 5", correction: "It repeats the errors of Table 9, so only its order can be checked." },
    {
      where: "The cost of the stored factors",
      correction: "Each step's substitutions grow with the square of the wall's unknowns, not in proportion.",
    },
  ],
  ours: [
    "Each crossing has its own fictitious values, so a wall may be thinner than a cell.",
    "Where a ray has no room, or would make the scheme unstable, the wall takes mirror values of low order, and the lab marks the place.",
    "The first two steps, and the two after an edit, are halves of backward Euler (Rannacher's start), so that sharp edges do not flicker.",
    "Each step solves for the change in U and Q, which keeps float32's digits. The jumps are found afresh from U, so the paper's two starts for Q are one, and it needs no compensated sums.",
  ],
  verify: "11",
  preset: "heat-sink",
};
