/** The transforms and solvers that implicit methods share. */
import { expect, test } from "vitest";
import { tiled } from "../src/numerics/block-sparse";
import { invertByLu, multiplyDense } from "../src/numerics/dense-inverse";
import { biconjugateGradient } from "../src/numerics/krylov/iterations";
import { mapOf, repeatWhile, Workspace } from "../src/numerics/krylov/operations";
import { fastCellCount, SineTransform } from "../src/numerics/sine-transform";
import { sum } from "../src/numerics/scalar";
import { CpuMachine } from "../src/solver/machine/cpu";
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
  const size = 24;
  const random = randomNumbers(1);
  const matrix = Float64Array.from(
    { length: size * size },
    (_, at) => random(-1, 1) + (at % (size + 1) ? 0 : 4),
  );
  matrix[0] = 0;
  const transposed = matrix.map((_, at) => matrix[(at % size) * size + Math.floor(at / size)]);
  const exact = Float64Array.from({ length: size }, () => random(-1e-160, 1e-160));
  const [right, got] = [new Float64Array(size), new Float64Array(size)];
  multiplyDense(matrix, exact, right);

  multiplyDense(invertByLu(matrix.slice(), size), right, got);
  expect(relativeError(got, exact)).toBeLessThan(1e-12);
  const workspace = new Workspace();
  const [apply, applyTransposed] = [matrix, transposed].map((dense) => mapOf(tiled(dense, 8)));
  const bicg = biconjugateGradient(workspace, { size, apply, applyTransposed }, 1e-13);
  const [b, x] = [workspace.vector(right), workspace.vector(size)];
  const machine = new CpuMachine(workspace, {
    solve: [...bicg.start(b, x), repeatWhile(bicg.isRunning, 99, bicg.step(x))],
  });
  machine.run.solve();
  expect(machine.view(bicg.count)[0]).toBeLessThan(2 * size);
  expect(relativeError(machine.view(x), exact)).toBeLessThan(1e-11);
});
