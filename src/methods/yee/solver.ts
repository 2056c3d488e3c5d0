import { staggeredSolver } from "../../staggered/solver";
import { staircase } from "../../staggered/staircase";

export const solver = staggeredSolver(staircase);
