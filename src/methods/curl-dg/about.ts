import { CURL_CURL, FACETS, FIRST_ORDER_ABSORBER, NO_WAVES, POTENTIAL } from "../../edge/about";
import type { About } from "../../solver/about";

export const about: About = {
  ...CURL_CURL,
  description: [
    "The same polynomials as Nédélec's elements, but neighbours share nothing. A penalty on the jump of the tangential field ties them together. The mass matrix is then diagonal, and a step is one product with dense blocks.",
    "Pick it over Nédélec's elements from degree 2 up, where their mass solve costs more than its shorter step does.",
  ],
  equations: [
    ...CURL_CURL.equations,
    {
      label:
        "The stiffness, with jumps [·], means {·} and the lifting R of a jump into the elements at its face",
      latex: String.raw`S(u,\phi) = (\nabla\!\times u, \nabla\!\times\phi) - \sum_F \int_F \big([u]\!\cdot\!\{\nabla\!\times\phi\} + \{\nabla\!\times u\}\!\cdot\![\phi]\big) + 4\sum_F (R_F[u], R_F[\phi])`,
    },
  ],
  limits: ["Each element takes the material at its centre.", FACETS, FIRST_ORDER_ABSORBER, NO_WAVES],
  misprints: [...CURL_CURL.misprints, { where: "(10)", correction: "Its face terms lack 1/μ." }],
  ours: [
    "The penalty's constant, 4, which the paper does not give and which reproduces its Table X.",
    "On the GPU every ω² is raised by 10⁻⁷ of the largest, so that rounding cannot make gradient fields grow.",
    POTENTIAL,
  ],
};
