/** How monitors and the painter see the tetrahedra. */
import {
  axisVector,
  blockAround,
  cross,
  dot,
  minus,
  norm,
  plus,
  toVector,
  type Vector,
  vectorOf,
} from "../../../geometry/vectors";
import { indicesBelow } from "../../../mesh/solid/lattice";
import { dualBasis } from "../../../mesh/solid/locate";
import { barycentric, weighted } from "../../../mesh/solid/mesh";
import { faceRule } from "../../../mesh/solid/quadrature";
import { scaleTerms, type Terms } from "../../../numerics/sparse";
import type { Part, Raster, Sample } from "../../../solver/contract";
import type { OpenSides, SurfacePiece } from "../../../solver/solid-contract";
import { voxelCentre, voxelCount } from "../../../solver/voxels";
import { NONE, type Picture } from "./data";
import type { Elements } from "./elements";
import { propertiesAt } from "./operator";
import { type RimFace, surroundingOf, type Wave } from "./sources";

/** E for field 0, or H for 1, along a direction, where the nodes' polynomials have these values. */
export function fieldTerms(
  elements: Elements,
  cell: number,
  basis: number[],
  field: number,
  direction: Vector,
): Terms {
  const parts = elements.distortionAt(cell, basis).duals.map((dual) => dot(dual, direction));
  const terms = basis.flatMap((value, node): Terms =>
    parts.map((part, axis) => [6 * (cell * basis.length + node) + 2 * axis + field, value * part]),
  );
  return terms.filter(([, weight]) => Math.abs(weight) > 1e-13);
}

const incidentTerms = (waves: Wave[], at: Vector, field: number, direction: Vector): Terms =>
  waves.flatMap(({ delays, fields }) =>
    dot(fields[field], direction) === 0 ? [] : delays.recorded(at, dot(fields[field], direction)),
  );

export const openSides = (elements: Elements, rim: RimFace[], waves: Wave[]): OpenSides => ({
  sampleIncident: (at) => ({
    sample: { terms: waves[0].delays.recorded(at, 1), timeOffset: 0 },
    medium: waves[0].medium,
  }),
  surface: () => rim.flatMap((face) => piecesOn(elements, face, waves)),
  surrounding: () => surroundingOf(elements, rim),
});

/** The pieces read the upwind state, which is what the scheme itself passes through the face. */
function piecesOn(elements: Elements, rimFace: RimFace, waves: Wave[]): SurfacePiece[] {
  const { cell, face, axis, end } = rimFace;
  const { reference } = elements;
  const normal = axisVector(axis, 2 * end - 1);
  const beyond = elements.scene.connectivity.beyond[cell][face];
  const shared = elements.sharedVertices(cell, face);
  const entering = waves.filter(({ portals }) => portals.has(rimFace));
  const { epsilon, mu } = propertiesAt(elements, cell);
  const impedance = Math.sqrt(mu / epsilon);
  const { points, weights } = faceRule("tetrahedron", face, 2 * reference.degree - 1);

  return points.flatMap((point, q) => {
    const basis = reference.basisAt(point);
    const outerBasis =
      shared.length > 0
        ? reference.basisAt(toVector(shared.slice(1).map((vertex) => barycentric(point)[vertex] ?? 0)))
        : [];
    const at = elements.pointAt(cell, point, basis);
    const { duals, determinant } = elements.distortionAt(cell, basis);
    const area = weights[q] * determinant * norm(weighted(duals, elements.normalOf(cell, face)));
    return [1, 2].map((turn): SurfacePiece => {
      const along = axisVector((axis + turn) % 3);
      const directions = [along, cross(normal, along)];
      const inner = directions.map((direction, field) => fieldTerms(elements, cell, basis, field, direction));
      const outer = directions.map((direction, field) => [
        ...(typeof beyond === "string"
          ? []
          : fieldTerms(elements, beyond.cell, outerBasis, field, direction)),
        ...incidentTerms(entering, at, field, direction),
      ]);
      const [electric, magnetic] = [impedance, 1 / impedance].map((ratio, field): Record<Part, Sample> => {
        const terms = scaleTerms(
          [
            ...inner[field],
            ...outer[field],
            ...scaleTerms(inner[1 - field], ratio),
            ...scaleTerms(outer[1 - field], -ratio),
          ],
          0.5,
        );
        return {
          total: { terms, timeOffset: 0 },
          incident: { terms: incidentTerms(waves, at, field, directions[field]), timeOffset: 0 },
        };
      });
      return { at, normal, along, area, electric, magnetic };
    });
  });
}

/** Each element claims the voxels in it. A curved one finds them by a few rounds of correction to the straight guess. */
export function pictureOf(elements: Elements, raster: Raster, waves: Wave[]): Picture {
  const { reference } = elements;
  const { width, height, layers } = raster;
  const counts: Vector = [width, height, layers?.count ?? 1];
  const first = voxelCentre(raster, 0);
  const spacing = vectorOf((axis) => (elements.domain.max[axis] - elements.domain.min[axis]) / counts[axis]);
  const owners = new Int32Array(voxelCount(raster)).fill(NONE);
  const stride = 9 + reference.nodes.length;
  const weights = new Float32Array(owners.length * stride);
  const excessOf = ([x, y, z]: Vector): number => -Math.min(x, y, z, 1 - x - y - z);

  // The straight elements go first, which leaves the curved ones few voxels to try.
  const cells = [...elements.scene.mesh.cells.keys()].filter((cell) => elements.isInside(cell));
  for (const cell of cells.sort((a, b) => Number(elements.isCurved(a)) - Number(elements.isCurved(b)))) {
    const corners = elements.cornersOf(cell);
    const gradients = dualBasis(elements.edgesOf(cell));
    const toReference = (offset: Vector): Vector => vectorOf((axis) => dot(gradients[axis], offset));
    const isCurved = elements.isCurved(cell);
    const { min, max } = blockAround(corners.flat());
    const [low, high] = [min, max].map((corner, side) =>
      vectorOf((axis) =>
        Math.min(
          Math.max(
            Math.round((corner[axis] - first[axis]) / spacing[axis]) + (2 * side - 1) * Number(isCurved),
            0,
          ),
          counts[axis] - 1,
        ),
      ),
    );
    for (const offset of indicesBelow(plus(minus(high, low), [1, 1, 1]))) {
      const [i, j, k] = plus(low, offset);
      const voxel = i + width * (j + height * k);
      if (owners[voxel] !== NONE) continue;
      const point = voxelCentre(raster, voxel);
      let place = toReference(minus(point, corners[0]));
      for (let round = 0; isCurved && round < 3 && excessOf(place) < 0.3 / (1 + 2 * round); round++)
        place = plus(place, toReference(minus(point, elements.pointAt(cell, place))));
      if (excessOf(place) > (isCurved ? 0.02 : 1e-9)) continue;
      const basis = reference.basisAt(place);
      owners[voxel] = cell;
      weights.set([...elements.distortionAt(cell, basis).duals.flat(), ...basis], voxel * stride);
    }
  }
  const painted = waves.map(({ delays, fields: [electric, magnetic] }) => ({
    start: delays.start,
    slope: vectorOf((axis) => delays.slope[axis] * spacing[axis]),
    offset: dot(delays.slope, first) + delays.offset,
    electric,
    magnetic,
  }));
  return { elements: owners, weights, waves: painted };
}
