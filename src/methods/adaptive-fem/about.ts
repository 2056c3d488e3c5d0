import { FACETS, NO_WAVES, SOURCES, TETRAHEDRA, THESIS } from "../../edge/about";
import type { About } from "../../solver/about";

export const about: About = {
  description: [
    "It solves for a cavity's steady field on the lowest edge elements. Then a tiny problem on each element estimates the error there, and the worst elements are halved. Cycle by cycle, the mesh closes in on the metal's sharp edges, where the field is singular.",
    "The estimate ranks the elements well, but it bounds the error from below only. It is nearly blind to error without curl, and at a Fichera corner it sees under a quarter of the whole. It is no error bar.",
  ],
  equations: [
    {
      label: "The form",
      latex: String.raw`B(u,v) = (\mu^{-1}\nabla\!\times u, \nabla\!\times v) - k^2(\varepsilon u, v)`,
    },
    {
      label: "The local problem, for each bubble φ",
      latex: String.raw`B_K(\hat e,\phi) = (J + k^2\varepsilon E_h, \phi)_K + \tfrac12\big(\nu\times[\mu^{-1}\nabla\!\times E_h], \phi\big)_{\partial K}`,
    },
  ],
  citations: [THESIS],
  reach: [
    TETRAHEDRA,
    "Any ε and μ, without loss.",
    `${SOURCES} All sources are continuous, at one frequency.`,
  ],
  limits: [
    "In the lab, the cycles run on the CPU during set-up, and the last solve on the back end. In the Cavity view, solves and estimates all run on the back end.",
    FACETS,
    NO_WAVES,
  ],
  misprints: [
    {
      where: "Algorithm 1",
      correction: "A new sphere is made only where a centre misses all the others, not any one.",
    },
    { where: "Section 5.7.2", correction: "The Fichera field's exponent is 2/3, not 4/3." },
    {
      where: "Table 5.4",
      correction:
        "The text calls its effectivity constant. It falls from 0.20 to 0.066, so stopping on the estimate is unsafe.",
    },
  ],
  ours: [
    "Bisection at the longest edge, in place of a commercial mesher. New vertices move onto curved surfaces.",
    "Elements round a source are refined only twice, since its error is infinite on any mesh.",
    "Materials other than vacuum.",
  ],
  verify: "18",
  preset: "fichera-corner",
};
