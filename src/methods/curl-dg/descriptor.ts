import {
  degreeOption,
  edgeDescriptor,
  INTEGRATOR_OPTION,
  potentialObstacle,
  STEP_OPTIONS,
  tetrahedralObstacle,
} from "../../edge/descriptor";
import type { MethodDescriptor } from "../../solver/contract";

export const curlDg: MethodDescriptor = {
  ...edgeDescriptor,
  id: "curl-dg",
  title: "Curl-curl DG",
  summary: "Nédélec's polynomials, cut loose at every face. More unknowns and shorter steps, but no solve.",
  options: { degree: degreeOption(3), integrator: INTEGRATOR_OPTION, courant: STEP_OPTIONS.courant },
  obstacle: (scenario) => potentialObstacle(scenario) ?? tetrahedralObstacle(scenario),
  loadSolid: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
