import { edgeDescriptor, edgeObstacle, STEP_OPTIONS, tetrahedralObstacle } from "../../edge/descriptor";
import type { MethodDescriptor } from "../../solver/contract";

export const edgeLeapfrog: MethodDescriptor = {
  ...edgeDescriptor,
  takesTensors: true,
  id: "edge-leapfrog",
  title: "E and H on edges (teaching)",
  summary:
    "It conserves energy exactly, and rings at frequencies that do not exist. Its false modes are the lesson.",
  options: STEP_OPTIONS,
  obstacle: (scenario) => edgeObstacle(scenario) ?? tetrahedralObstacle(scenario),
  loadSolid: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
