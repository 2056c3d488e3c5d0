import { NO_WAVES, POTENTIAL, SOURCES } from "../../edge/about";
import type { About } from "../../solver/about";
import type { Filter } from "./descriptor";

const OWN: Record<Filter, { description: string; latex: string; limits: string[] }> = {
  gautschi: {
    description:
      "Leapfrog with its acceleration filtered by a function of the matrix, which makes every free mode turn at exactly its own frequency. No step is too long. The function comes from a few Lanczos vectors, each costing a mass solve, so it pays where a few tiny cells would set leapfrog's step.",
    latex: String.raw`a = \psi(\tau^2 M^{-1}A)\,M^{-1} r, \qquad \psi(x^2) = \Big(\frac{\sin(x/2)}{x/2}\Big)^2`,
    limits: [
      "Sources are followed to second order only.",
      "It is stable only while ψ is accurate. Too small a fixed dimension stops the run, and says so.",
    ],
  },
  leapfrog: {
    description:
      "The plain explicit step on the same elements as Gautschi's scheme. On an even mesh it is the cheapest of the three. Its waves run fast, in space and in time alike.",
    latex: String.raw`a = M^{-1} r`,
    limits: ["The smallest cell sets the step."],
  },
  newmark: {
    description:
      "Newmark's implicit step with β = ¼, on the same elements as Gautschi's scheme. It is stable at any length. It slows waves, where the elements speed them up, and at one step the two errors cancel.",
    latex: String.raw`a = \big(M + \tfrac{\tau^2}{4}A\big)^{-1} r`,
    limits: ["Its solve takes more iterations as the step grows."],
  },
};

export const aboutFilter = (id: Filter): About => ({
  description: [OWN[id].description],
  equations: [
    {
      label: "The step, with r = j − Ae",
      latex: String.raw`u \mathrel{+}= \tau a, \qquad e \mathrel{+}= \tau u`,
    },
    { label: "The acceleration", latex: OWN[id].latex },
  ],
  citations: [
    {
      authors: "M. A. Botchev, D. Harutyunyan and J. J. W. van der Vegt",
      title:
        "The Gautschi time stepping scheme for edge finite element discretizations of the Maxwell equations",
      venue: "J. Comput. Phys. (2006)",
    },
  ],
  reach: [
    "Any closed 3D drawing or Gmsh mesh without loss, on hexahedra or tetrahedra of the lowest order.",
    `${SOURCES} Resonances, and an initial E.`,
  ],
  limits: [
    ...OWN[id].limits,
    "E is reported as its mean over a step, so it reads low when there are few steps to a period.",
    NO_WAVES,
  ],
  misprints: [
    {
      where: "Section 3.5",
      correction:
        "Gautschi's start is exact only from rest. Ours passes the velocity through sinc(τ√Ã) first.",
    },
  ],
  ours: [
    "The default process: Lanczos' recurrence in the mass matrix's inner product, stopped by a ratio of norms. The paper's is an option.",
    "The stiffness is applied as CᵀC, which stays semidefinite in float32.",
    POTENTIAL,
  ],
  verify: "19",
  preset: "thin-window",
});
