/**
 * The symmetric DG form of curl μ⁻¹ curl, with a lifting or an interior penalty (Sármány, Izsák and van der Vegt,
 * Appendix B). Each vector block is a scalar matrix times a 3 × 3 one, so only scalar integrals are taken.
 */
import { axisVector, cross, dot, minus, norm, plus, type Vector, vectorOf } from "../geometry/vectors";
import { FACES } from "../mesh/solid/mesh";
import { type BlockMatrix, BlockMatrixBuilder } from "../numerics/block-sparse";
import { addOuter, type FacePoint, facePoints, type Field, ruleFor } from "./assembly";
import type { DiscontinuousSpace, Modes } from "./spaces/discontinuous";
import { outlineKey, type Space, tripleAt } from "./spaces/space";

export interface Penalty {
  flux: "lifting" | "interior";
  /** It multiplies the product of the lifted jumps, or (p + 1)² / h times that of the jumps. */
  constant: number;
}

export interface CurlCurl {
  space: DiscontinuousSpace;
  penalty: Penalty;
  /** For each cell. */
  inverseMu: number[];
}

/** One side of a face: its polynomials at the face's points, and its 1/μ. */
interface Trace {
  modes: Modes[];
  inverseMu: number;
}

/** The place in a cell of a point that has been shifted alongside it. */
export function referenceOf({ geometries }: Space, cell: number, point: Vector): Vector {
  const { nodes, frameAt } = geometries[cell];
  return vectorOf((axis) => dot(frameAt(point).gradients[axis], minus(point, nodes[0])));
}

export function faceDiameter({ geometries }: Space, cell: number, face: number): number {
  const corners = FACES.tetrahedron[face].map((corner) => geometries[cell].nodes[corner]);
  return Math.max(...corners.map((corner, i) => norm(minus(corner, corners[(i + 1) % 3]))));
}

/** ∫ left_i · q_j over the face, row by row, where `left` is the other side's values or gradients. */
function faceProducts(points: FacePoint[], left: Trace, part: keyof Modes, right: Trace): Float64Array {
  const [height, width] = [left.modes[0][part].length, right.modes[0].values.length];
  const products = new Float64Array(height * width);
  points.forEach(({ area }, q) => {
    const [own, { values }] = [left.modes[q][part], right.modes[q]];
    for (let i = 0; i < height; i++)
      for (let j = 0; j < width; j++) products[i * width + j] += area * own[i] * values[j];
  });
  return products;
}

/** The scalar part of the penalty between the first side and side b. */
function penaltyBetween(
  { space, penalty }: CurlCurl,
  points: FacePoint[],
  sides: Trace[],
  b: Trace,
  diameter: number,
): Float64Array {
  const [a] = sides;
  if (penalty.flux === "interior") {
    const tau =
      (penalty.constant * (space.degree + 1) ** 2 * Math.max(...sides.map((side) => side.inverseMu))) /
      diameter;
    return faceProducts(points, a, "values", b).map((value) => tau * value);
  }
  const count = a.modes[0].values.length;
  const total = new Float64Array(count ** 2);
  for (const c of sides) {
    const [first, second] = [faceProducts(points, a, "values", c), faceProducts(points, c, "values", b)];
    const weight = (penalty.constant * c.inverseMu) / sides.length ** 2;
    for (let i = 0; i < count; i++) {
      for (let m = 0; m < count; m++) {
        for (let j = 0; j < count; j++)
          total[i * count + j] += weight * first[i * count + m] * second[m * count + j];
      }
    }
  }
  return total;
}

/** Adds a face's terms between the first side and side b to a block, which is stored by columns. */
function addFace(
  block: Float64Array,
  form: CurlCurl,
  points: FacePoint[],
  sides: Trace[],
  b: Trace,
  diameter: number,
): void {
  const [[a], n] = [sides, points[0].normal];
  const count = a.modes[0].values.length;
  const [theta, sense] = [1 / sides.length, a === b ? 1 : -1];
  const [ofA, ofB] = [faceProducts(points, a, "gradients", b), faceProducts(points, b, "gradients", a)];
  const penalty = penaltyBetween(form, points, sides, b, diameter);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) {
      // (∇q × e_c)·(n × e_d) = (∇q·n) δ_cd − n_c ∂_d q
      const g = vectorOf((axis) => sense * theta * a.inverseMu * ofA[(3 * i + axis) * count + j]);
      const h = vectorOf((axis) => theta * b.inverseMu * ofB[(3 * j + axis) * count + i]);
      const p = sense * penalty[i * count + j];
      for (let c = 0; c < 3; c++) {
        for (let d = 0; d < 3; d++) {
          const diagonal = c === d ? p - dot(g, n) - dot(h, n) : 0;
          block[(3 * j + d) * 3 * count + 3 * i + c] +=
            diagonal + n[c] * g[d] + n[d] * h[c] - p * n[c] * n[d];
        }
      }
    }
  }
}

/** The cell's own block, and then one for each neighbour, in the order of the faces. */
function rowBlocks(form: CurlCurl, cell: number, shift: number): Float64Array[] {
  const { space, inverseMu } = form;
  const size = space.unknowns[cell].length;
  const own = new Float64Array(size ** 2);
  const rule = ruleFor(space, -2);
  rule.points.forEach((reference, q) => {
    const { curls } = space.shapesAt(cell, reference);
    addOuter(
      own,
      curls,
      curls,
      inverseMu[cell] * rule.weights[q] * space.geometries[cell].frameAt(reference).jacobian,
    );
  });
  for (let i = 0; i < size; i++) own[i * (size + 1)] += shift;

  const others = space.scene.connectivity.beyond[cell].flatMap((beyond, face) => {
    if (beyond === "pmc" || beyond === "open") return [];
    const [points, diameter] = [
      facePoints(space, cell, face, 2 * space.degree),
      faceDiameter(space, cell, face),
    ];
    const sides = [
      { modes: points.map(({ reference }) => space.modesAt(cell, reference)), inverseMu: inverseMu[cell] },
    ];
    if (beyond !== "pec") {
      const modes = points.map(({ point }) =>
        space.modesAt(beyond.cell, referenceOf(space, beyond.cell, minus(point, beyond.shift))),
      );
      sides.push({ modes, inverseMu: inverseMu[beyond.cell] });
    }
    const blocks = sides.map((_, side) => (side === 0 ? own : new Float64Array(size ** 2)));
    sides.forEach((side, k) => addFace(blocks[k], form, points, sides, side, diameter));
    return blocks.slice(1);
  });
  return [own, ...others];
}

/** The form's matrix, with `shiftOf` times the identity added to each cell's own block, which is first in its row. */
export function curlCurlMatrix(form: CurlCurl, shiftOf: (cell: number) => number = () => 0): BlockMatrix {
  const { space, inverseMu } = form;
  const builder = new BlockMatrixBuilder(space.unknowns[0].length);
  const known = new Map<string, Float64Array[]>();
  space.scene.connectivity.beyond.forEach((faces, cell) => {
    const neighbours = faces.filter((beyond) => typeof beyond !== "string");
    const around = neighbours.flatMap((other) =>
      space.geometries[other.cell].nodes.map((node) => plus(node, other.shift)),
    );
    const kinds = faces.map((beyond) => (typeof beyond === "string" ? beyond : inverseMu[beyond.cell]));
    const key = `${outlineKey([...space.geometries[cell].nodes, ...around])} ${kinds.join()} ${inverseMu[cell]} ${shiftOf(cell)}`;
    const blocks = known.get(key) ?? rowBlocks(form, cell, shiftOf(cell));
    known.set(key, blocks);
    builder.addRow(blocks.map((block, k) => [k === 0 ? cell : neighbours[k - 1].cell, block]));
  });
  return builder.build();
}

/** The load by which the metal faces take the tangential part of a given field, in place of zero. */
export function boundaryLoad({ space, penalty, inverseMu }: CurlCurl, field: Field): Float64Array {
  const load = new Float64Array(space.size);
  for (const [cell, face] of space.scene.connectivity.facesOn("pec")) {
    const points = facePoints(space, cell, face, 2 * space.degree + 6);
    const modes = points.map(({ reference }) => space.modesAt(cell, reference));
    const given = points.map(({ point, normal }) => cross(normal, field(point)));
    const moments = Array.from(modes[0].values, (_, m) =>
      given.reduce((total, g, q) => plus(total, g, points[q].area * modes[q].values[m]), [0, 0, 0]),
    );
    const tau = (space.degree + 1) ** 2 / faceDiameter(space, cell, face);
    points.forEach(({ normal, area }, q) => {
      const { values, gradients } = modes[q];
      const penalised =
        penalty.flux === "interior"
          ? vectorOf((axis) => tau * given[q][axis])
          : moments.reduce((total, moment, m) => plus(total, moment, values[m]), [0, 0, 0]);
      space.unknowns[cell].forEach((unknown, k) => {
        const [i, direction] = [Math.floor(k / 3), axisVector(k % 3)];
        const term =
          penalty.constant * values[i] * dot(penalised, cross(normal, direction)) -
          dot(given[q], cross(tripleAt(gradients, i), direction));
        load[unknown] += area * inverseMu[cell] * term;
      });
    });
  }
  return load;
}
