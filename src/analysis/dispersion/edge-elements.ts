/** The dispersion of the 3D edge-element methods: in space from their own matrices, and in time from their own steppers. */
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { cellMatrices } from "../../edge/assembly";
import { uniform } from "../../edge/medium";
import { frequenciesBelow } from "../../edge/modes";
import { curlCurlMatrix, type Penalty } from "../../edge/penalty";
import { discontinuousSpace } from "../../edge/spaces/discontinuous";
import { HexahedralSpace } from "../../edge/spaces/hexahedral";
import { geometriesOf } from "../../edge/spaces/space";
import { dot, minus, type Vector } from "../../geometry/vectors";
import { evenLines, hexahedralLattice, tetrahedralLattice } from "../../mesh/solid/lattice";
import { weighted } from "../../mesh/solid/mesh";
import { vacuumScene } from "../../mesh/solid/scene";
import { PENALTY } from "../../methods/curl-dg/solver";
import { TAU } from "../../numerics/scalar";
import { blockAt, BlockMatrixBuilder } from "../../numerics/block-sparse";
import { type Complex, complex } from "../../numerics/complex";
import type { Stepper } from "../../numerics/damped-steppers";
import { Oscillator } from "../../numerics/damped-systems";
import { identity, mapOf, rowsOf } from "../../numerics/krylov/operations";

/**
 * The two angular frequencies of lowest-order edge elements on a lattice of equal parallelepipeds, by the 3 × 3
 * eigenproblem (5.12) of Botchev, Harutyunyan and van der Vegt. `sides` are a cell's three edges.
 */
export function latticeFrequencies(sides: Vector[], wavevector: Vector): number[] {
  const cube = hexahedralLattice(evenLines(1));
  const mesh = { ...cube, points: cube.points.map((point) => weighted(sides, point)) };
  const space = new HexahedralSpace(vacuumScene(mesh, "pmc"), geometriesOf(mesh), 1, 1);
  // Phases count from the edges' middles, about which the lattice is symmetric, so the sums are real.
  const middles = space.referenceNodes();
  const [mass, stiffness] = (["values", "curls"] as const).map((part) => {
    const [block] = cellMatrices([space, part], [space, part], uniform(1));
    const sum = Matrix.zeros(3, 3);
    block.forEach((value, at) => {
      const [a, b] = [middles[Math.floor(at / 12)], middles[at % 12]];
      const [i, j] = [a, b].map((middle) => middle.findIndex((t) => Math.abs(t - 0.5) < 0.1));
      sum.set(i, j, sum.get(i, j) + value * Math.cos(dot(wavevector, weighted(sides, minus(a, b)))));
    });
    return sum;
  });
  const squares = new EigenvalueDecomposition(solve(mass, stiffness)).realEigenvalues.sort((a, b) => a - b);
  return squares.slice(1).map((square) => Math.sqrt(Math.max(square, 0)));
}

/** What each of that paper's steppers makes of a frequency. NaN where leapfrog is unstable. */
export const FILTERED_FREQUENCY = {
  gautschi: (omega: number): number => omega,
  leapfrog: (omega: number, dt: number): number => (2 / dt) * Math.asin((omega * dt) / 2),
  newmark: (omega: number, dt: number): number => (2 / dt) * Math.atan((omega * dt) / 2),
};

/** The same for a stepper, from its own step. The imaginary part is negative where it damps. */
export function steppedFrequency(stepper: Stepper, omega: number, dt: number): Complex {
  const [[a, c], [b, d]] = [
    [1, 0],
    [0, 1],
  ].map((initial) => {
    const mode = new Oscillator(dt, omega, 0);
    mode.begin(stepper, initial);
    return mode.advance(stepper, 1);
  });
  const turn = Math.atan2(Math.sqrt(-b * c - ((a - d) / 2) ** 2), (a + d) / 2);
  return complex(turn / dt, Math.log(a * d - b * c) / (2 * dt));
}

/**
 * The angular frequencies below `highest` of curl-curl DG on cubes of this side, cut in five. The mesh repeats after two
 * cubes, so 40 tetrahedra with Bloch's phases on their wrapped faces stand for all of it.
 */
export function blochFrequencies(
  degree: number,
  penalty: Penalty,
  side: number,
  wavevector: Vector,
  highest: number,
  tolerance = 1e-7,
): number[] {
  const scene = vacuumScene(tetrahedralLattice(evenLines(2, 0, 2 * side), "five"), "periodic");
  const real = curlCurlMatrix({
    space: discontinuousSpace(scene, degree),
    penalty,
    inverseMu: scene.mesh.cells.map(() => 1),
  });
  // Real and imaginary parts take alternate block rows.
  const builder = new BlockMatrixBuilder(real.blockSize);
  scene.connectivity.beyond.forEach((faces, cell) => {
    const phases = [
      0,
      ...faces.map((beyond) => (typeof beyond === "string" ? 0 : dot(wavevector, beyond.shift))),
    ];
    for (const part of [0, 1]) {
      const row = phases.flatMap((phase, k) => {
        const entry = real.offsets[cell] + k;
        const factors = part === 0 ? [Math.cos(phase), -Math.sin(phase)] : [Math.sin(phase), Math.cos(phase)];
        return factors.flatMap((factor, other): [number, Float64Array][] =>
          Math.abs(factor) < 1e-14
            ? []
            : [[2 * real.entries[2 * entry] + other, blockAt(real, entry).map((value) => factor * value)]],
        );
      });
      builder.addRow(row);
    }
  });
  const matrix = builder.build();
  return frequenciesBelow(
    () => ({ size: rowsOf(matrix), stiffness: mapOf(matrix), mass: identity, inverseMass: identity }),
    highest,
    tolerance,
  );
}

/** The relative error in the phase speed of curl-curl DG's better wave, which travels at an angle in a plane of the lattice. */
export function curlDgError(degree: number, angle: number, points: number): number {
  const k = (TAU * degree) / points;
  const found = blochFrequencies(
    degree,
    PENALTY,
    1,
    [k * Math.cos(angle), k * Math.sin(angle), 0],
    1.12 * k,
    1e-4,
  );
  // On coarse elements the block's other waves fold into the same band, so the nearest is taken.
  return Math.min(...found.map((omega) => Math.abs(omega / k - 1)));
}
