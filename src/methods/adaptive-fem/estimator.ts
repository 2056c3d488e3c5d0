/** Harutyunyan's implicit estimate: on each element, the error's equation (4.31) is solved in a few bubble functions. */
import { addOuter, evaluate, facePoints } from "../../edge/assembly";
import type { Medium } from "../../edge/medium";
import {
  along,
  difference,
  type Dual,
  type Form,
  lambdasAt,
  mix,
  ONE,
  product,
  toShapes,
} from "../../edge/spaces/dual";
import { mapEdgeShapes, type Space, tabulated } from "../../edge/spaces/space";
import { axisVector, cross, dot, minus, plus, scaled, type Vector } from "../../geometry/vectors";
import { FACES, meanOf, REFERENCE_VERTICES } from "../../mesh/solid/mesh";
import { cellRule } from "../../mesh/solid/quadrature";
import { innerProduct } from "../../numerics/arrays";
import { invertByLu, multiplyDense } from "../../numerics/dense-inverse";

/** (4.13), in the order of the paper's matrices. */
function cubeBubbles(reference: Vector): Form[] {
  const coordinates = reference.map((value, axis): Dual => ({ value, slope: axisVector(axis) }));
  const rest = (t: Dual): Dual => mix(1, ONE, -1, t);
  const bubbles = coordinates.map((t) => product(t, rest(t)));
  const withFactor = (axis: number, factor: Dual): Form =>
    along(product(...bubbles.with(axis, factor)), coordinates[axis]);
  return [
    ...coordinates.flatMap((t, axis) => [withFactor(axis, rest(t)), withFactor(axis, t)]),
    ...bubbles.map((bubble, axis) => withFactor(axis, bubble)),
  ];
}

/** Section 5.3.2: two for each face in turn, with a tangential part on that face alone. */
function faceBubbles(reference: Vector): Form[] {
  const lambda = lambdasAt(reference);
  return FACES.tetrahedron.flatMap((face) => {
    const [i, j, l] = face.map((corner) => lambda[corner]);
    return [along(product(i, l), j), along(product(j, l), i)].map((other) =>
      difference(along(product(i, j), l), other),
    );
  });
}

/** Section 5.7.4, a counter-example: the gradients in it make the estimate grow without bound. */
function enrichedBubbles(reference: Vector): Form[] {
  const lambda = lambdasAt(reference);
  return [
    ...faceBubbles(reference),
    ...lambda.flatMap((a) => lambda.filter((b) => b !== a).map((b) => along(a, b))),
  ];
}

export const BUBBLES = {
  hexahedron: tabulated((reference) => toShapes(cubeBubbles(reference))),
  tetrahedron: tabulated((reference) => toShapes(faceBubbles(reference))),
  enriched: tabulated((reference) => toShapes(enrichedBubbles(reference))),
};

export interface Driven {
  medium: Medium<number>;
  /** k², or −β for the coercive problem. */
  squared: number;
  /** The right side J, where it is spread over the cells. */
  current?: (point: Vector) => Vector;
}

export interface Estimate {
  /** For each cell, the square of the local solution's norm in H(curl). It bounds the true error from below only. */
  squares: number[];
  /** The squares of the plain residual indicator, for comparison. */
  residuals: number[];
}

function addMoments(moments: Float64Array, values: number[], [x, y, z]: Vector): void {
  for (let i = 0; i < moments.length; i++)
    moments[i] += x * values[3 * i] + y * values[3 * i + 1] + z * values[3 * i + 2];
}

/** For lowest-order elements, inside which curl curl E vanishes. `solution` includes the unknowns on metal. */
export function estimate(
  space: Space,
  solution: Float64Array,
  { medium, squared, current }: Driven,
  basis: keyof typeof BUBBLES = space.scene.mesh.shape,
): Estimate {
  const { mesh, connectivity } = space.scene;
  const isTetrahedral = mesh.shape === "tetrahedron";
  const [rule, middle] = [
    cellRule(mesh.shape, isTetrahedral ? 4 : 7),
    meanOf(REFERENCE_VERTICES[mesh.shape]),
  ];
  const count = BUBBLES[basis](middle).values.length / 3;
  const magnetic = space.geometries.map(({ pointAt }, cell) =>
    scaled(evaluate([space, "curls"], solution, cell, middle), medium.inverseMu.at(cell, pointAt(middle))),
  );

  const results = space.geometries.map(({ pointAt, frameAt }, cell) => {
    const [stiffness, mass, right] = [
      new Float64Array(count ** 2),
      new Float64Array(count ** 2),
      new Float64Array(count),
    ];
    const [epsilon, inverseMu] = [medium.epsilon, medium.inverseMu].map((coefficient) =>
      coefficient.at(cell, pointAt(middle)),
    );
    const size = Math.cbrt(frameAt(middle).jacobian);
    let indicator = 0;
    rule.points.forEach((reference, q) => {
      const frame = frameAt(reference);
      const [{ values, curls }, volume] = [
        mapEdgeShapes(BUBBLES[basis](reference), frame),
        rule.weights[q] * frame.jacobian,
      ];
      const residual = plus(
        current?.(pointAt(reference)) ?? [0, 0, 0],
        evaluate([space, "values"], solution, cell, reference),
        squared * epsilon,
      );
      addOuter(stiffness, curls, curls, volume);
      addOuter(mass, values, values, volume);
      addMoments(right, values, scaled(residual, volume));
      indicator += size ** 2 * volume * dot(residual, residual);
    });

    // A cube's bubbles have no tangential part on any face, so only tetrahedra see the jumps.
    const faces = isTetrahedral ? connectivity.beyond[cell] : [];
    faces.forEach((beyond, face) => {
      if (beyond === "pec") return;
      const jump =
        typeof beyond === "string"
          ? magnetic[cell]
          : scaled(minus(magnetic[cell], magnetic[beyond.cell]), 0.5);
      for (const { reference, normal, area } of facePoints(space, cell, face, 2)) {
        const residual = cross(normal, jump);
        addMoments(
          right,
          mapEdgeShapes(BUBBLES[basis](reference), frameAt(reference)).values,
          scaled(residual, area),
        );
        indicator += size * area * dot(residual, residual);
      }
    });

    const isDropped = (i: number): boolean => faces[i >> 1] === "pec";
    const local = stiffness.map((value, at) => {
      const [i, j] = [Math.floor(at / count), at % count];
      return isDropped(i) || isDropped(j)
        ? Number(i === j)
        : inverseMu * value - squared * epsilon * mass[at];
    });
    const [weights, image] = [new Float64Array(count), new Float64Array(count)];
    multiplyDense(
      invertByLu(local, count),
      right.map((value, i) => (isDropped(i) ? 0 : value)),
      weights,
    );
    multiplyDense(
      stiffness.map((value, at) => value + mass[at]),
      weights,
      image,
    );
    return { square: innerProduct(weights, image), indicator };
  });
  return {
    squares: results.map(({ square }) => square),
    residuals: results.map(({ indicator }) => indicator),
  };
}
