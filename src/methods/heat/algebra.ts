/** The linear algebra of one implicit solve, as operations that either back end replays. */
import { biconjugateGradient } from "../../numerics/krylov/iterations";
import {
  identity,
  type Layout,
  multiply,
  type Operation,
  repeatWhile,
  rowsOf,
  type Scalar,
  slice,
  type Vector,
  Workspace,
} from "../../numerics/krylov/operations";
import type { HeatData } from "./data";
import { schurComplement } from "./schur";

export interface HeatAlgebra {
  layout: Layout;
  /** It starts the memory, so that the level rows can write to it. */
  levels: Vector;
  change: Vector;
  residual: Vector;
  /** The relative residual that the last wall solve left. */
  shortfall: Scalar;
  /** With U in `change`, sets `residual` to BQ + h²f/β, with Q from (21). */
  findSources: Operation[];
  /** With R in both `residual` and `change`, sets `change` to the change in U: (24) and (25). */
  findChange: Operation[];
}

export function heatAlgebra(data: HeatData, precision: "double" | "single"): HeatAlgebra {
  const { schur, fromField, corrections } = data;
  const workspace = new Workspace();
  const levels = workspace.vector(data.levelCount);
  const complement = schurComplement(workspace, data);
  const { size, grid: change, solveBox } = complement;
  const residual = workspace.vector(change.size);
  // The stored inverse is padded to whole tiles.
  const [right, jumps] = workspace
    .vectors(2, "inverse" in schur ? rowsOf(schur.inverse) : size)
    .map((padded) => slice(padded, 0, size));

  const wallSolve = (): [Operation[], Scalar] => {
    if ("inverse" in schur) return [[multiply(schur.inverse, right, jumps)], workspace.vector(1)];
    const { tolerance, mostIterations } = schur[precision];
    const bicg = biconjugateGradient(workspace, complement, tolerance);
    const iterate = repeatWhile(bicg.isRunning, mostIterations, bicg.step(jumps));
    return [[...bicg.start(right, jumps), iterate], bicg.residual];
  };
  const [solveWalls, shortfall] = wallSolve();
  return {
    layout: workspace,
    levels,
    change,
    residual,
    shortfall,
    findSources: [
      multiply(data.fromWalls, levels, jumps),
      multiply(fromField, change, jumps, { keep: 1 }),
      multiply(data.heating, levels, residual),
      multiply(corrections, jumps, residual, { keep: 1 }),
    ],
    findChange: [
      ...solveBox,
      multiply(fromField, change, right),
      ...solveWalls,
      ...identity(residual, change),
      multiply(corrections, jumps, change, { keep: 1, factor: -1 }),
      ...solveBox,
    ],
  };
}
