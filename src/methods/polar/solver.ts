import type { OverlapData } from "../../overlap/data";
import { overlapSteppers } from "../../overlap/steppers";
import type { Solver } from "../../solver/contract";
import { discretise } from "./discretise";

export const solver: Solver<OverlapData> = { discretise, ...overlapSteppers };
