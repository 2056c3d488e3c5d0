/** The Krylov layer on a second difference, whose spectrum is known in closed form. */
import { describe, expect, test } from "vitest";
import { Readback } from "../src/gpu/readback";
import { GpuResources } from "../src/gpu/resources";
import { BlockMatrixBuilder } from "../src/numerics/block-sparse";
import { conjugateGradient, minres } from "../src/numerics/krylov/iterations";
import { matrixFunction } from "../src/numerics/krylov/lanczos";
import { identity, mapOf, Workspace } from "../src/numerics/krylov/operations";
import { packRows } from "../src/numerics/sparse";
import { multiplySparse } from "../src/numerics/sparse-product";
import { CpuMachine } from "../src/solver/machine/cpu";
import { GpuMachine } from "../src/solver/machine/gpu";
import { solveSystem } from "../src/solver/machine/solve";
import { noise, Recurrence, topEigenvalue } from "../src/solver/machine/spectrum";
import { relativeError, testGpu } from "./support/scenes";

const SIZE = 63;
const entry = (i, j, shift) => (i === j ? 2 - shift : Math.abs(i - j) === 1 ? -1 : 0);
const range = (count) => Array.from({ length: count }, (_, i) => i);
const difference = (shift = 0) =>
  packRows(range(SIZE).map((i) => range(SIZE).map((j) => [j, entry(i, j, shift)])));
const eigenvalue = (k) => 4 * Math.sin((Math.PI * k) / (2 * SIZE + 2)) ** 2;
const mode = (k) => Float64Array.from(range(SIZE), (i) => Math.sin((Math.PI * k * (i + 1)) / (SIZE + 1)));
const pencil = () => ({ size: SIZE, stiffness: mapOf(difference()), mass: identity, inverseMass: identity });
const jacobi = mapOf(packRows(range(SIZE).map((i) => [[i, 1 + (i % 3) / 4]])));
const deviceFor = async (backend) => (backend === "gpu" ? (await testGpu()).device : undefined);

function inBlocks(shift, size = 7) {
  const builder = new BlockMatrixBuilder(size);
  const block = (row, column) =>
    Float64Array.from(range(size * size), (at) =>
      entry(size * row + (at % size), size * column + Math.floor(at / size), shift),
    );
  for (const row of range(SIZE / size)) {
    const columns = range(SIZE / size).filter((column) => Math.abs(column - row) < 2);
    builder.addRow(columns.map((column) => [column, block(row, column)]));
  }
  return builder.build();
}

test("equal blocks are stored once", () => {
  expect(inBlocks(0).blocks.length).toBe(3 * 49);
});

describe.each(["cpu", "gpu"])("on the %s", (backend) => {
  test.each([
    ["CG", conjugateGradient, 0, difference],
    ["MINRES, indefinite and in blocks,", minres, 0.3, inBlocks],
  ])("%s reaches a true residual far below float32's", async (_, krylov, shift, build) => {
    const [exact, right] = [noise(SIZE).map((value) => 1e-30 * value), new Float64Array(SIZE)];
    multiplySparse(difference(shift), exact, right);
    const system = { size: SIZE, apply: mapOf(build(shift)), precondition: jacobi };
    const limits = { tolerance: 1e-12, mostIterations: 2000 };
    const solution = await solveSystem(krylov, system, right, limits, { device: await deviceFor(backend) });
    expect(relativeError(solution.values, exact)).toBeLessThan(1e-9);
    expect(solution.readbacks).toBeLessThan(solution.iterations / 10);
  });

  test("a singular system is reported with the residual reached", async () => {
    const system = { size: SIZE, apply: mapOf(difference(eigenvalue(5))), precondition: identity };
    const limits = { tolerance: 1e-8, mostIterations: 50 };
    const solving = solveSystem(minres, system, noise(SIZE), limits, { device: await deviceFor(backend) });
    await expect(solving).rejects.toThrow(/stalled at a residual of 0\.\d/);
  });

  test("a function of the matrix acts on each mode as it does on the eigenvalue", async () => {
    const f = (value) => Math.cos(4 * Math.sqrt(value));
    const [input, exact] = [new Float64Array(SIZE), new Float64Array(SIZE)];
    noise(SIZE).forEach((weight, k) =>
      mode(k + 1).forEach((value, i) => {
        input[i] += weight * value;
        exact[i] += f(eigenvalue(k + 1)) * weight * value;
      }),
    );
    const workspace = new Workspace();
    const [from, to] = [workspace.vector(input), workspace.vector(SIZE)];
    const { apply, dimension } = matrixFunction(workspace, pencil(), f, {
      top: 4,
      mostVectors: 24,
      tolerance: 1e-10,
    });
    const operations = apply(from, to);
    let memory;
    if (backend === "cpu") {
      const machine = new CpuMachine(workspace, { operations });
      machine.run.operations();
      memory = machine.memory;
    } else {
      const resources = new GpuResources(await deviceFor(backend));
      const machine = new GpuMachine(resources, workspace);
      const encoder = resources.device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      machine.compile(operations)(pass);
      pass.end();
      [memory] = await new Readback(resources).submit(encoder, [
        { buffer: machine.memory, words: workspace.size },
      ]);
      resources.destroy();
    }
    expect(relativeError(memory.slice(to.at, to.at + SIZE), exact)).toBeLessThan(
      backend === "cpu" ? 1e-10 : 1e-5,
    );
    expect(memory[dimension.at]).toBeLessThan(18);
  });
});

test("a solve can be cancelled", async () => {
  const controller = new AbortController();
  const system = { size: SIZE, apply: mapOf(difference()), precondition: identity };
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  const solving = solveSystem(
    minres,
    system,
    noise(SIZE),
    { tolerance: 1e-12, mostIterations: 999 },
    options,
  );
  await expect(solving).rejects.toMatchObject({ name: "AbortError" });
});

test("Lanczos bounds the top eigenvalue closely from above, and finds the lowest modes", () => {
  const excess = topEigenvalue(pencil) / eigenvalue(SIZE) - 1;
  expect(excess).toBeGreaterThan(-1e-12);
  expect(excess).toBeLessThan(3e-3);

  const recurrence = new Recurrence(pencil).extend(SIZE);
  const pairs = recurrence.pairsBetween(0, 0.015);
  expect(
    relativeError(
      pairs.map(({ value }) => value),
      [1, 2].map(eigenvalue),
    ),
  ).toBeLessThan(1e-10);
  const finding = recurrence.vectorsOf(pairs);
  let next = finding.next();
  while (!next.done) next = finding.next();
  const [lowest] = next.value;
  expect(
    relativeError(
      lowest.map((value) => value / lowest[31]),
      mode(1),
    ),
  ).toBeLessThan(1e-7);
});
