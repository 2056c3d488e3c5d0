/** The biconjugate gradient method (Fletcher, 1976). The twin of `shaders/algebra/bicg.wgsl`. */
import { maxAbs } from "./scalar";

export interface LinearOperator {
  size: number;
  apply(input: Float64Array, output: Float64Array): void;
  applyTransposed(input: Float64Array, output: Float64Array): void;
}

export interface IterationLimits {
  /** Of the residual's length, relative to the right side's. */
  tolerance: number;
  mostIterations: number;
}

export interface Convergence {
  iterations: number;
  /** Relative to the right side. */
  residual: number;
}

/** Below this share of the residual's square, the two residuals are as good as orthogonal, and the method restarts. */
const BREAKDOWN = 1e-8;

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** It keeps its work vectors, so that a solve allocates nothing. */
export class Bicg {
  private readonly vectors: Float64Array[];

  constructor(private readonly operator: LinearOperator) {
    this.vectors = Array.from({ length: 6 }, () => new Float64Array(operator.size));
  }

  /** Starts from zero. Each shadow vector follows the transposed system. */
  solve(right: Float64Array, solution: Float64Array, limits: IterationLimits): Convergence {
    const [residual, shadowResidual, direction, shadowDirection, image, shadowImage] = this.vectors;
    solution.fill(0);
    // Scaling keeps the products of a decayed field from underflowing.
    const scale = maxAbs(right);
    if (scale < 1e-280) return { iterations: 0, residual: 0 };
    for (let i = 0; i < right.length; i++) residual[i] = right[i] / scale;
    for (const vector of [shadowResidual, direction, shadowDirection]) vector.set(residual);

    const initialSquare = dot(residual, residual);
    let [square, rho, iterations] = [initialSquare, initialSquare, 0];
    for (
      ;
      square > limits.tolerance ** 2 * initialSquare && iterations < limits.mostIterations;
      iterations++
    ) {
      this.operator.apply(direction, image);
      this.operator.applyTransposed(shadowDirection, shadowImage);
      const alpha = rho / dot(shadowDirection, image);
      for (let i = 0; i < right.length; i++) {
        solution[i] += alpha * scale * direction[i];
        residual[i] -= alpha * image[i];
        shadowResidual[i] -= alpha * shadowImage[i];
      }
      square = dot(residual, residual);
      const overlap = dot(shadowResidual, residual);
      const restarts = Math.abs(overlap) < BREAKDOWN * square;
      if (restarts) shadowResidual.set(residual);
      const beta = restarts ? 0 : overlap / rho;
      rho = restarts ? square : overlap;
      for (let i = 0; i < right.length; i++) {
        direction[i] = residual[i] + beta * direction[i];
        shadowDirection[i] = shadowResidual[i] + beta * shadowDirection[i];
      }
    }
    return { iterations, residual: Math.sqrt(square / initialSquare) };
  }
}
