/** Fills the tables of `data.ts`: equations (17), (21) and (22) of Hesthaven and Warburton, and a uniaxial absorber. */
import { dot, norm, unit, type Vector } from "../../../geometry/vectors";
import type { Properties } from "../../../materials/fill";
import { meanOf } from "../../../mesh/solid/mesh";
import { InputError } from "../../../scenario/errors";
import { FIXED_LINKS, NONE, type Operator, REALS, TENSOR_REALS } from "./data";
import { type Elements, tripleProduct } from "./elements";

/** What E and H beyond a wall are, as multiples of those within. */
const MIRRORS = { pec: [-1, 1], pmc: [1, -1], open: [0, 0] };

export interface Absorption {
  thickness: number;
  layers: number;
}

/** A point in an absorber has the material of the nearest point of the domain. */
export function propertiesAt(
  elements: Elements,
  cell: number,
  point = meanOf(elements.cornersOf(cell)),
): Properties {
  const { min, max } = elements.domain;
  const within = point.map((at, axis) => Math.min(Math.max(at, min[axis]), max[axis]));
  return elements.fillOf(cell).at(within, 0.1 * norm(elements.edgesOf(cell)[0]));
}

/** σ is constant in each layer, and rises from one to the next. A wave that crosses them all loses 2 + `layers` nepers. */
function absorberRates(
  { domain: { min, max } }: Elements,
  centre: Vector,
  { thickness, layers }: Absorption,
  speed: number,
): number[] {
  return centre.map((at, axis) => {
    const depth = Math.max(min[axis] - at, at - max[axis]) / thickness;
    return depth > 0
      ? (speed * (2 + layers) * (2 * Math.floor(depth * layers) + 1)) / (layers * thickness)
      : 0;
  });
}

function tensorsOf(elements: Elements, cell: number, bases: number[][]): number[] {
  return bases.flatMap((basis, q) => {
    const {
      columns: [x, y, z],
      determinant,
    } = elements.distortionAt(cell, basis);
    if (!(determinant > 0)) {
      const where = meanOf(elements.cornersOf(cell))
        .map((at) => at.toPrecision(3))
        .join(", ");
      throw InputError.at(
        ["solver", "resolution"],
        `A curved element at (${where}) folds over at this degree. Change the resolution a little, or raise the degree.`,
      );
    }
    const isGraded = elements.fillOf(cell).isGraded;
    const { epsilon, mu } = propertiesAt(
      elements,
      cell,
      isGraded ? elements.pointAt(cell, elements.reference.quadrature.points[q], basis) : undefined,
    );
    const metric = [dot(x, x), dot(y, y), dot(z, z), dot(y, z), dot(z, x), dot(x, y)];
    return [...metric.map((part) => part / determinant), 1 / epsilon, 1 / mu];
  });
}

/** For each node of a face, where the node that it meets lies in the state. At a wall that is itself. */
function neighboursOf(
  elements: Elements,
  cell: number,
  face: number,
  numbers: Map<string, number>,
): number[] {
  const { steps, faceNodes } = elements.reference;
  const beyond = elements.scene.connectivity.beyond[cell][face];
  const shared = elements.sharedVertices(cell, face);
  return faceNodes[face].map((node) => {
    if (typeof beyond === "string") return 6 * (cell * steps.length + node);
    return (
      6 *
      (beyond.cell * steps.length +
        (numbers.get(shared.map((vertex) => steps[node][vertex] ?? 0).join()) ?? 0))
    );
  });
}

export function buildOperator(elements: Elements, upwind: number, absorption: Absorption): Operator {
  const { reference, count } = elements;
  const { beyond } = elements.scene.connectivity;
  const [nodes, faceNodes, points] = [
    reference.nodes.length,
    reference.faceNodes[0].length,
    reference.quadrature.points.length,
  ];
  const cells = [...beyond.keys()];
  const properties = cells.map((cell) => propertiesAt(elements, cell));
  const impedances = properties.map(({ epsilon, mu }) => Math.sqrt(mu / epsilon));
  const speed = properties.reduce(
    (fastest, { epsilon, mu }) => Math.max(fastest, 1 / Math.sqrt(epsilon * mu)),
    0,
  );
  const weighted = cells.filter((cell) => elements.isCurved(cell) || elements.fillOf(cell).isGraded);

  const slopes = reference.slopes.map((matrix) => matrix.to1DArray());
  const matrices = [
    slopes[0].flatMap((_, entry) => slopes.map((matrix) => matrix[entry])),
    reference.lift.to1DArray(),
    reference.toPoints.to1DArray(),
    reference.fromPoints.to1DArray(),
    reference.quadrature.weights,
  ];
  const starts = matrices.reduce(
    (list, { length }) => [...list, list[list.length - 1] + length],
    [count * REALS],
  );
  const reals = new Float64Array(starts[5] + weighted.length * points * TENSOR_REALS);
  matrices.forEach((matrix, i) => reals.set(matrix, starts[i]));
  const stride = FIXED_LINKS + 4 * faceNodes;
  const links = new Int32Array(count * stride + 4 * faceNodes).fill(NONE);
  links.set(reference.faceNodes.flat(), count * stride);

  const numbers = new Map(reference.steps.map((steps, node) => [steps.join(), node]));
  let size = 6 * count * nodes;
  for (const cell of cells) {
    const edges = elements.edgesOf(cell);
    const determinant = tripleProduct(edges);
    const { epsilon, mu, conductivity } = properties[cell];
    const isInside = elements.isInside(cell);
    const rates = isInside
      ? [0, 0, 0]
      : absorberRates(elements, meanOf(elements.cornersOf(cell)), absorption, speed);
    const faces = beyond[cell].flatMap((other, face) => {
      const normal = elements.normalOf(cell, face);
      const scale = norm(normal) / determinant;
      const [inner, outer] = [impedances[cell], impedances[typeof other === "string" ? cell : other.cell]];
      const share = scale / (inner + outer);
      const penalty = other === "open" ? 1 : upwind;
      links.set(neighboursOf(elements, cell, face, numbers), cell * stride + FIXED_LINKS + face * faceNodes);
      return [
        ...unit(normal),
        share * outer,
        -share * inner,
        -penalty * share,
        -penalty * share * inner * outer,
        ...(typeof other === "string" ? MIRRORS[other] : [1, 1]),
      ];
    });
    reals.set(
      [
        ...edges.flat(),
        1 / determinant,
        isInside ? determinant : 0,
        1 / epsilon,
        1 / mu,
        conductivity / epsilon,
        0,
        ...rates,
        ...faces,
      ],
      cell * REALS,
    );
    if (!isInside) links[cell * stride + 1] = (size += 6 * nodes) - 6 * nodes;
  }
  const bases = reference.toPoints.to2DArray();
  weighted.forEach((cell, i) => {
    links[cell * stride] = starts[5] + i * points * TENSOR_REALS;
    reals.set(tensorsOf(elements, cell, bases), links[cell * stride]);
  });

  const [slopesAt, lift, toPoints, fromPoints, weights, tensors] = starts;
  const shape = {
    elements: count,
    nodes,
    faceNodes,
    points,
    toResidual: size,
    toCurl: 2 * size,
    slopes: slopesAt,
    lift,
    toPoints,
    fromPoints,
    weights,
    tensors,
    faceList: count * stride,
  };
  return { shape, reals, links, weighted: Int32Array.from(weighted) };
}
