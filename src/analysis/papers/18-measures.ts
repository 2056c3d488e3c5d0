/** Harutyunyan's test fields, and his measures of an estimate's quality. */
import { type Field, loadOf, massMatrix, squaredErrors, stiffnessMatrix } from "../../edge/assembly";
import { solveHarmonic } from "../../edge/harmonic";
import { uniform } from "../../edge/medium";
import { HexahedralSpace } from "../../edge/spaces/hexahedral";
import { geometriesOf } from "../../edge/spaces/space";
import { edgeIntegrals, lineIntegral, tetrahedralSpace } from "../../edge/spaces/tetrahedral";
import { axisVector, minus, norm, plus, scaled, type Vector, vectorOf } from "../../geometry/vectors";
import { evenLines, tetrahedralLattice } from "../../mesh/solid/lattice";
import { type CellMap, centreOfCell, keepCells, pointIn } from "../../mesh/solid/mesh";
import { cellRule } from "../../mesh/solid/quadrature";
import { type SolidScene, vacuumScene } from "../../mesh/solid/scene";
import { type BUBBLES, estimate } from "../../methods/adaptive-fem/estimator";
import { estimateOnGpu } from "../../methods/adaptive-fem/gpu-estimator";
import { conformingHarmonic } from "../../methods/adaptive-fem/solver";
import { linspace, sum } from "../../numerics/scalar";
import { applySparse } from "../../numerics/sparse-algebra";
import type { CaseContext } from "../checks";
import { rootOfSum, times, vacuum } from "./edge-runs";

export interface Example {
  exact: Field;
  curl: Field;
  current: Field;
  /** k², which is 1 unless given. */
  squared?: number;
  /** Set if the walls take the exact field's tangential part, in place of zero. */
  hasWallData?: boolean;
}

export const gradientField = (exact: Field, hasWallData = true): Example => ({
  exact,
  curl: () => [0, 0, 0],
  current: times(exact, -1),
  hasWallData,
});

export const ficheraField: Field = (point) => {
  const [[x, y, z], rho] = [point, norm(point)];
  const cosine = Math.max(Math.min((x * y * z) / rho, 1), -1);
  const angle = (2 / 3) * Math.acos(cosine);
  const ofCosine = plus(scaled([y * z, x * z, x * y], 1 / rho), point, -cosine / rho ** 2);
  const turn = (-(2 / 3) * rho ** (2 / 3) * Math.cos(angle)) / Math.sqrt(1 - cosine ** 2);
  return plus(scaled(point, (2 / 3) * rho ** (-4 / 3) * Math.sin(angle)), ofCosine, turn);
};

/** w = r^(2/3) sin(2φ/3), with the cut in the middle of the missing quadrant. */
function wedge([x, y]: Vector): { w: number; slope: Vector } {
  const [r, phi] = [Math.max(Math.hypot(x, y), 1e-300), Math.atan2(-x - y, y - x) + (3 * Math.PI) / 4];
  return {
    w: r ** (2 / 3) * Math.sin((2 * phi) / 3),
    slope: scaled([-Math.sin(phi / 3), Math.cos(phi / 3), 0], (2 / 3) * r ** (-1 / 3)),
  };
}

/** (5.38): E = Z(z)·R(r)·∇w, with Z = z(1 − z) and R = 1 − r². */
export const wedgeInMetal: Example = {
  exact: (point) =>
    scaled(wedge(point).slope, point[2] * (1 - point[2]) * (1 - point[0] ** 2 - point[1] ** 2)),
  curl(point) {
    const [[x, y, z], [wx, wy]] = [point, wedge(point).slope];
    const rise = (1 - 2 * z) * (1 - x * x - y * y);
    return [-rise * wy, rise * wx, -2 * z * (1 - z) * (x * wy - y * wx)];
  },
  // ∇(div E) − ΔE − E, where div E = −(4/3)·Z·w and (x·∇)∇w = −∇w / 3.
  current(point) {
    const [[x, y, z], { w, slope }] = [point, wedge(point)];
    const [height, radial] = [z * (1 - z), 1 - x * x - y * y];
    return plus(scaled(slope, (4 / 3) * height + 2 * radial - height * radial), [
      0,
      0,
      -(4 / 3) * (1 - 2 * z) * w,
    ]);
  },
};

/** (5.39): E = z∇w, whose curl curl vanishes. */
export const wedgeWithData: Example = {
  ...gradientField((point) => scaled(wedge(point).slope, point[2])),
  curl: (point) => [-wedge(point).slope[1], wedge(point).slope[0], 0],
};

/** Three quarters of the unit cylinder: Kuhn's cubes, drawn in towards the circle. */
export function threeQuarters(cubes: number): SolidScene {
  const square = tetrahedralLattice(evenLines(2 * cubes, -1, 1).with(2, linspace(0, 1, cubes + 1)), "six");
  const mesh = keepCells(
    square,
    (cell) => centreOfCell(square, cell)[0] < 0 || centreOfCell(square, cell)[1] > 0,
  );
  const drawnIn = ([x, y, z]: Vector): Vector => {
    const shrink = Math.max(Math.abs(x), Math.abs(y)) / Math.hypot(x, y) || 1;
    return [shrink * x, shrink * y, z];
  };
  // Refinement follows the same map, so its new vertices reach the round wall.
  const curves = new Map(
    mesh.cells.map((_, cell): [number, CellMap] => [
      cell,
      (reference) => drawnIn(pointIn(mesh, cell, reference)),
    ]),
  );
  return vacuumScene({ ...mesh, points: mesh.points.map(drawnIn), curves });
}

export interface Measures {
  edges: number;
  /** The true error δ and the estimate δ_h, in H(curl). */
  error: number;
  estimated: number;
  effectivity: number;
  correlation: number;
  /** The same for the plain residual indicator. */
  residualCorrelation: number;
  /** The share of the cells that the estimate marks otherwise than the true error would. */
  wrongMarks: number;
  squares: number[];
}

function correlationOf(firstSquares: number[], secondSquares: number[]): number {
  const [a, b] = [firstSquares, secondSquares].map((squares) => {
    const mean = sum(squares.map(Math.sqrt)) / squares.length;
    return squares.map((square) => Math.sqrt(square) - mean);
  });
  return (
    sum(a.map((value, i) => value * b[i])) /
    (rootOfSum(a.map((value) => value ** 2)) * rootOfSum(b.map((value) => value ** 2)))
  );
}

export async function measure(
  example: Example,
  scene: SolidScene,
  { gpu, pause }: CaseContext,
  basis?: keyof typeof BUBBLES,
): Promise<Measures> {
  await pause();
  const { exact, curl, current, squared = 1 } = example;
  const { mesh } = scene;
  const space =
    mesh.shape === "tetrahedron"
      ? tetrahedralSpace(scene, "whitney")
      : new HexahedralSpace(scene, geometriesOf(mesh), 1, 1);
  const rule = cellRule(mesh.shape, mesh.shape === "tetrahedron" ? 4 : 7);

  let solution: Float64Array = new Float64Array(space.total);
  if (example.hasWallData && space instanceof HexahedralSpace) {
    const side = norm(minus(mesh.points[mesh.cells[0][1]], mesh.points[mesh.cells[0][0]]));
    const meanAlong = (point: Vector, half: Vector): number =>
      lineIntegral(exact, minus(point, half), plus(point, half)) / side || 0;
    solution = space.interpolate((point) => vectorOf((axis) => meanAlong(point, axisVector(axis, side / 2))));
  } else if (example.hasWallData) solution = edgeIntegrals(space, exact);
  solution.fill(0, 0, space.size);
  const [force, inertia] = [stiffnessMatrix, massMatrix].map((matrix) =>
    applySparse(matrix(space, uniform(1), "total"), solution),
  );
  const right = loadOf(space, current, rule).map((value, i) => value - force[i] + squared * inertia[i]);
  solution.set(
    (await solveHarmonic(conformingHarmonic(space, vacuum(), squared), right, 1e-6, { device: gpu?.device }))
      .values,
  );

  const ofCurls = squaredErrors([space, "curls"], solution, curl, rule);
  const errors = squaredErrors([space, "values"], solution, exact, rule).map(
    (square, cell) => square + ofCurls[cell],
  );
  const driven = { medium: vacuum(), squared, current };
  const { residuals, ...onCpu } = estimate(space, solution, driven, basis);
  const hasKernel = mesh.shape === "tetrahedron" && !basis;
  const squares = gpu && hasKernel ? await estimateOnGpu(gpu.device, space, solution, driven) : onCpu.squares;
  const [error, estimated] = [rootOfSum(errors), rootOfSum(squares)];
  const isMarked = (square: number, total: number): boolean => square > (0.95 * total ** 2) / squares.length;
  return {
    edges: space.total,
    error,
    estimated,
    effectivity: estimated / error,
    correlation: correlationOf(squares, errors),
    residualCorrelation: correlationOf(residuals, errors),
    wrongMarks:
      squares.filter((square, cell) => isMarked(square, estimated) !== isMarked(errors[cell], error)).length /
      squares.length,
    squares,
  };
}
