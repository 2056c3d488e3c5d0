/** Vector polynomials on each tetrahedron, with no continuity. They are orthonormal, so the plain mass matrix is the identity. */
import type { Vector } from "../../geometry/vectors";
import { compositions } from "../../mesh/reference";
import { cellRule } from "../../mesh/solid/quadrature";
import type { SolidScene } from "../../mesh/solid/scene";
import { type Dual, lambdasAt, mix, ONE, product, scaledJacobi } from "./dual";
import { combineAlong, geometriesOf, type Space, tabulated } from "./space";

/** The scalar polynomials q_i at a point: their values, and x, y and z of each one's gradient. */
export interface Modes {
  values: number[];
  gradients: number[];
}

/** Unknown 3i + c of a cell goes with q_i along axis c. */
export interface DiscontinuousSpace extends Space {
  modesAt(cell: number, reference: Vector): Modes;
}

/** Dubiner's orthogonal polynomials. */
function dubiner(degrees: number[][], reference: Vector): Dual[] {
  const [a, b, c, d] = lambdasAt(reference);
  const edge = mix(1, a, 1, b);
  const face = mix(1, edge, 1, c);
  return degrees.map(([, i, j, k]) =>
    product(
      scaledJacobi(i, 0, mix(1, b, -1, a), edge),
      scaledJacobi(j, 2 * i + 1, mix(1, c, -1, edge), face),
      scaledJacobi(k, 2 * (i + j + 1), mix(1, d, -1, face), ONE),
    ),
  );
}

export function discontinuousSpace(scene: SolidScene, degree: number): DiscontinuousSpace {
  const degrees = compositions(degree, 4);
  const rule = cellRule("tetrahedron", 2 * degree);
  const samples = rule.points.map((point) => dubiner(degrees, point));
  const norms = degrees.map((_, i) =>
    Math.sqrt(samples.reduce((total, modes, q) => total + rule.weights[q] * modes[i].value ** 2, 0)),
  );
  const table = tabulated((reference): Modes => {
    const modes = dubiner(degrees, reference);
    return {
      values: modes.map(({ value }, i) => value / norms[i]),
      gradients: modes.flatMap(({ slope }, i) => slope.map((part) => part / norms[i])),
    };
  });

  const geometries = geometriesOf(scene.mesh);
  const modesAt = (cell: number, reference: Vector): Modes => {
    const [{ values, gradients }, frame] = [table(reference), geometries[cell].frameAt(reference)];
    const scale = 1 / Math.sqrt(frame.jacobian);
    return {
      values: values.map((value) => value * scale),
      gradients: combineAlong(gradients, frame.gradients, scale),
    };
  };
  const perCell = 3 * degrees.length;
  const zeros = new Array<number>(3 * perCell).fill(0);
  const unknowns = geometries.map((_, cell) => new Int32Array(perCell).map((_zero, i) => cell * perCell + i));
  return {
    scene,
    degree,
    size: perCell * unknowns.length,
    total: perCell * unknowns.length,
    unknowns,
    geometries,
    groups: unknowns,
    modesAt,
    variantOf: () => "",
    shapesAt(cell, reference) {
      const modes = modesAt(cell, reference);
      const [values, curls] = [zeros.slice(), zeros.slice()];
      for (let unknown = 0; unknown < perCell; unknown++) {
        const [first, c] = [unknown - (unknown % 3), unknown % 3];
        values[3 * unknown + c] = modes.values[first / 3];
        curls[3 * unknown + ((c + 1) % 3)] = modes.gradients[first + ((c + 2) % 3)];
        curls[3 * unknown + ((c + 2) % 3)] = -modes.gradients[first + ((c + 1) % 3)];
      }
      return { values, curls };
    },
  };
}
