import {
  degreeOption,
  edgeDescriptor,
  INTEGRATOR_OPTION,
  potentialObstacle,
  STEP_OPTIONS,
  tetrahedralObstacle,
} from "../../edge/descriptor";
import type { MethodDescriptor } from "../../solver/contract";

export const nedelec: MethodDescriptor = {
  ...edgeDescriptor,
  takesTensors: true,
  id: "nedelec",
  title: "Nédélec elements",
  summary: "Edge elements on tetrahedra. Few unknowns and no false modes, for a mass solve at each step.",
  options: {
    degree: degreeOption(3),
    integrator: INTEGRATOR_OPTION,
    ...STEP_OPTIONS,
    // The paper's own share of the limit. These elements' step is so long that more would let the error in time lead.
    courant: { ...STEP_OPTIONS.courant, default: 0.7 },
  },
  obstacle: (scenario) => potentialObstacle(scenario) ?? tetrahedralObstacle(scenario),
  loadSolid: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
