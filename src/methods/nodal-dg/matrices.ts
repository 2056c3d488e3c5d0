/** An element's matrices. Straight elements share the reference triangle's, and only curved ones have their own. */
import { inverse, Matrix } from "ml-matrix";
import type { Point } from "../../geometry/rings";
import type { Elements, SidePoint } from "../../mesh/elements";
import { formatPoint } from "../../mesh/generate";
import { applyTo, type ReferenceTriangle, weightedProduct } from "../../mesh/reference";
import { bendOf, centroidOf, cornersOf } from "../../mesh/triangles";
import { InputError } from "../../scenario/errors";

/** The reference triangle's quadrature, carried onto an element. */
export interface Quadrature {
  points: Point[];
  /** They sum to the element's area. */
  weights: number[];
  /** x_r, x_s, y_r and y_s at each point. */
  metric: number[][];
}

export function quadratureOn(elements: Elements, triangle: number): Quadrature {
  const { values, alongR, alongS, weights } = elements.reference.quadrature;
  const nodes = elements.nodesOf(triangle);
  const [across, up] = [0, 1].map((axis) => nodes.map((node) => node[axis]));
  const metric = [across, up].flatMap((coordinates) => [
    applyTo(alongR, coordinates),
    applyTo(alongS, coordinates),
  ]);
  const [xr, xs, yr, ys] = metric;
  const jacobians = weights.map((_, q) => xr[q] * ys[q] - xs[q] * yr[q]);
  if (Math.min(...jacobians) <= 0) {
    const place = formatPoint(centroidOf(cornersOf(elements.mesh, triangle)));
    throw new InputError(`The curved triangle at ${place} folds over itself. Use a finer mesh there.`);
  }
  const heights = applyTo(values, up);
  return {
    points: applyTo(values, across).map((x, q) => [x, heights[q]]),
    weights: weights.map((weight, q) => weight * jacobians[q]),
    metric,
  };
}

/** ∫ density · Li Lj over an element, with the density given at its quadrature's points. */
export function massMatrix(
  { quadrature }: ReferenceTriangle,
  { weights }: Quadrature,
  density?: number[],
): Matrix {
  const weighted = weights.map((weight, q) => weight * (density?.[q] ?? 1));
  return weightedProduct(quadrature.values, weighted, quadrature.values);
}

/** Spreads each side's matrix, whose rows are that side's nodes, over the element's nodes, side by side. */
function spreadSides({ nodes, sideNodes }: ReferenceTriangle, bySide: Matrix[]): Matrix {
  const width = sideNodes[0].length;
  const spread = Matrix.zeros(nodes.length, 3 * width);
  bySide.forEach((matrix, side) =>
    sideNodes[side].forEach((node, row) => spread.setSubMatrix([matrix.getRow(row)], node, side * width)),
  );
  return spread;
}

/** Dr, Ds and the lift. */
export function sharedMatrices(reference: ReferenceTriangle): Matrix[] {
  const { slopes, inverseMass, sideMass } = reference;
  return [
    slopes.alongR,
    slopes.alongS,
    inverseMass.mmul(spreadSides(reference, [sideMass, sideMass, sideMass])),
  ];
}

/**
 * Dx, Dy and the lift. The lift takes a curved side's flux at its Gauss points, and a straight side's at its nodes.
 * ∫ Li ∂Lj is replaced by its skew part plus half the sides' own integral. The two agree where quadrature is exact,
 * but this form cannot make energy where it is not.
 */
export function curvedMatrices(
  elements: Elements,
  triangle: number,
  quadrature: Quadrature,
  mass: Matrix,
): Matrix[] {
  const { reference, mesh } = elements;
  const { values, alongR, alongS, weights } = reference.quadrature;
  const { toGauss, sideNodes } = reference;
  const inverseMass = inverse(mass);
  const sides = [0, 1, 2].map((side) => elements.pointsOnSide(3 * triangle + side));
  const onSide = (points: SidePoint[], factor: (point: SidePoint) => number): Matrix =>
    weightedProduct(
      toGauss,
      points.map((point) => point.length * factor(point)),
      toGauss,
    );

  // J ∂/∂x = y_s ∂/∂r − y_r ∂/∂s, and J ∂/∂y = x_r ∂/∂s − x_s ∂/∂r.
  const [xr, xs, yr, ys] = quadrature.metric.map((part) => part.map((value, q) => value * weights[q]));
  const stiffnesses = [
    weightedProduct(values, ys, alongR).sub(weightedProduct(values, yr, alongS)),
    weightedProduct(values, xr, alongS).sub(weightedProduct(values, xs, alongR)),
  ];
  const derivatives = stiffnesses.map((stiffness, axis) => {
    const twice = Matrix.sub(stiffness, stiffness.transpose());
    sides.forEach((points, side) => {
      const boundary = onSide(points, ({ normal }) => normal[axis]);
      sideNodes[side].forEach((row, i) =>
        sideNodes[side].forEach((column, j) =>
          twice.set(row, column, twice.get(row, column) + boundary.get(i, j)),
        ),
      );
    });
    return inverseMass.mmul(twice).div(2);
  });
  const lifts = sides.map((points, side) =>
    bendOf(mesh, 3 * triangle + side)
      ? toGauss.transpose().mulRowVector(points.map(({ length }) => length))
      : onSide(points, () => 1),
  );
  return [...derivatives, inverseMass.mmul(spreadSides(reference, lifts))];
}
