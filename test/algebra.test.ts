/** The transforms and solvers that implicit methods share. */
import { expect, test } from "vitest";
import { Bicg } from "../src/numerics/bicg";
import { invertByLu, multiplyDense } from "../src/numerics/dense-inverse";
import { fastCellCount, SineTransform } from "../src/numerics/sine-transform";
import { sum } from "../src/numerics/scalar";
import { randomNumbers, relativeError } from "./support/scenes";

test.each([4, 12, 20, 32, 40, 96])("the sine transform of %i cells is its defining sum", (cells) => {
  expect(fastCellCount(cells)).toBe(cells);
  const random = randomNumbers(cells);
  const values = Float64Array.from({ length: 4 * cells }, () => random(-1, 1));
  const exact = values.map((own, at) => {
    const [start, k] = [at - (at % cells), at % cells];
    const line = values.slice(start, start + cells);
    return start > 0 && k > 0
      ? sum(line.map((value, l) => value * Math.sin((Math.PI * k * l) / cells)))
      : own;
  });
  new SineTransform({ cells, count: 3, stride: 1, lineStride: cells }).apply(values);
  expect(relativeError(values, exact)).toBeLessThan(1e-13);
});

test("LU and BiCG solve a system that is not symmetric, and that needs pivoting", () => {
  const size = 23;
  const random = randomNumbers(1);
  const matrix = Float64Array.from(
    { length: size * size },
    (_, at) => random(-1, 1) + (at % (size + 1) ? 0 : 4),
  );
  matrix[0] = 0;
  const transposed = matrix.map((_, at) => matrix[(at % size) * size + Math.floor(at / size)]);
  const exact = Float64Array.from({ length: size }, () => random(-1e-200, 1e-200));
  const [right, got] = [new Float64Array(size), new Float64Array(size)];
  multiplyDense(matrix, exact, right);

  multiplyDense(invertByLu(matrix.slice(), size), right, got);
  expect(relativeError(got, exact)).toBeLessThan(1e-12);
  const bicg = new Bicg({
    size,
    apply: (input, output) => multiplyDense(matrix, input, output),
    applyTransposed: (input, output) => multiplyDense(transposed, input, output),
  });
  expect(bicg.solve(right, got, { tolerance: 1e-13, mostIterations: 99 }).iterations).toBeLessThan(2 * size);
  expect(relativeError(got, exact)).toBeLessThan(1e-11);
});
