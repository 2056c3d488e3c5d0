import type { NodalData } from "../../nodal/data";
import { nodalSolver } from "../../nodal/solver";
import type { Program, Solver } from "../../solver/contract";
import { needsLayers } from "./descriptor";
import { kernels } from "./kernels";
import type { LayeredData } from "./layered/data";
import { discretiseLayers } from "./layered/discretise";
import { createLayeredCpu, createLayeredGpu } from "./layered/steppers";
import { schemeFor } from "./scheme";

/** In TM the field is one scalar, which is continuous. TE steps (Ex, Ey), with ghost points at each interface. */
const scalar = nodalSolver(schemeFor, kernels);

const isLayered = (program: Program<NodalData>): program is Program<LayeredData> => "layers" in program.data;

export const solver: Solver<NodalData> = {
  discretise: (scenario, settings) =>
    needsLayers(scenario) ? discretiseLayers(scenario, settings) : scalar.discretise(scenario, settings),
  createCpu: (program) => (isLayered(program) ? createLayeredCpu(program) : scalar.createCpu(program)),
  createGpu: (program, context) =>
    isLayered(program) ? createLayeredGpu(program, context) : scalar.createGpu(program, context),
};
