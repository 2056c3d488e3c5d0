import type { About } from "../../solver/about";
import { WAVE_SYSTEM } from "../../staggered/about";
import { OUR_BOUNDARIES } from "../../stencil/about";

export const about: About = {
  description: [
    "Centred differences of fourth order, with every field on the same nodes. A flat interface may lie anywhere in a cell. Each side keeps the wave that it brings to the interface, the jump condition gives the waves that leave, and each side then makes ghost values from its own cubic.",
    "This is the upwinding embedded boundary method, or UEBM. Its order and its time step do not depend on where the interfaces fall, which suits stacks of thin films.",
  ],
  equations: [
    WAVE_SYSTEM,
    {
      label: "The difference in the open (2.3)",
      latex: String.raw`\partial_x U_i = \frac{U_{i-2} - 8U_{i-1} + 8U_{i+1} - U_{i+2}}{12h}`,
    },
    {
      label: "The state on an interface, from the two sides' cubics and their admittances Y (3.4)–(3.6)",
      latex: String.raw`u_\ast = \frac{(Y^-\tilde u^- + \tilde w^-) + (Y^+\tilde u^+ - \tilde w^+)}{Y^- + Y^+}, \qquad w_\ast = \tilde w^- + Y^-(\tilde u^- - u_\ast)`,
    },
  ],
  citations: [
    {
      authors: "S. Deng and W. Cai",
      title:
        "A fourth-order upwinding embedded boundary method (UEBM) for Maxwell's equations in media with material interfaces: Part I",
      venue: "Commun. Comput. Phys., 2006",
    },
  ],
  reach: ["Any number of flat layers of glass, conductor or metal, square to an axis, in 1D and 2D."],
  limits: [
    "It has no curved or slanted interfaces, and each layer must be 8 cells thick.",
    "Centred differences carry a sawtooth wave, so a point source leaves ripples a cell long.",
  ],
  misprints: [
    {
      where: "The correction (2.19)",
      correction:
        "It is said to be needed only for an interface close to a node. It is needed at every position, and after every stage.",
    },
    {
      where: "The outer boundary",
      correction: "Setting both fields blows up. Only the incoming wave may be set.",
    },
    {
      where: "Equation (2.12)",
      correction: "It is 0/0 for an interface on a node. Lagrange's weights are not.",
    },
    { where: "Section 4.2", correction: "The frequency is not given. ω = 2π reproduces the table." },
    {
      where: "Section 4.3",
      correction:
        "The outer branches hold for |x| ≥ 1/2, and the walls take exact data, since they are not metal.",
    },
  ],
  ours: [
    "A weak damping, because the paper's interface amplifies a wave slightly at each meeting, and so a cavity blows up. It leaves the few nodes beside an interface at third order. A damping of 0 gives the paper's scheme.",
    "Metal layers, and TE.",
    OUR_BOUNDARIES,
  ],
  verify: "09",
  preset: "thin-films",
};
