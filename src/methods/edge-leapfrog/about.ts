import { FIRST_ORDER_ABSORBER, NO_WAVES, SOURCES, TETRAHEDRA, THESIS } from "../../edge/about";
import type { About } from "../../solver/about";

export const about: About = {
  description: [
    "A teaching method. E and H both live on the edges of tetrahedra, and leapfrog past each other. A discrete energy is conserved to the last digit, which looks like a guarantee.",
    "It is none. The curl of an edge element is not an edge element, and projecting it back loses some fields almost entirely. Those ring as spurious modes, among the true ones and on some meshes below the lowest, and refining the mesh does not remove them.",
  ],
  equations: [
    {
      label: "The step",
      latex: String.raw`M_\mu\,(h^{n+\frac12} - h^{n-\frac12}) = -\Delta t\,K e^n, \qquad M_\varepsilon\,(e^{n+1} - e^n) = \Delta t\,(K^{\mathsf T} h^{n+\frac12} - j)`,
    },
    {
      label: "Its invariant",
      latex: String.raw`e^{n\mathsf T} M_\varepsilon\,e^n + h^{n-\frac12\,\mathsf T} M_\mu\,h^{n+\frac12}`,
    },
  ],
  citations: [THESIS],
  reach: [TETRAHEDRA, `${SOURCES} Resonances, and initial fields.`],
  limits: [
    "Its list of resonances holds false ones.",
    "It is of first order, and noisy.",
    FIRST_ORDER_ABSORBER,
    NO_WAVES,
  ],
  misprints: [
    { where: "(6.45)", correction: "K is printed transposed." },
    { where: "Section 6.10", correction: "It claims second order, which these elements cannot reach." },
  ],
  ours: ["The start, the removal of E's edges on metal, and loss."],
  verify: "18",
  preset: "metal-box",
};
