import { nodalSolver } from "../../nodal/solver";
import { SCHEMES } from "./schemes";

export const solver = nodalSolver(({ choices }) => SCHEMES[choices.scheme]);
