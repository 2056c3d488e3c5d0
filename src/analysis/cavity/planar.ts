/** The modes of a closed 2D scene: −∇·(∇u / b) = ω²·a·u, on curved Lagrange triangles of degree 3. */
import type { Point } from "../../geometry/rings";
import { toFileMesh } from "../../mesh/exchange";
import { elementsOf, triangleSteps } from "../../mesh/mesh";
import { meshScene } from "../../mesh/scene";
import { faceRule } from "../../mesh/solid/quadrature";
import { maxAbs } from "../../numerics/scalar";
import type { SparseMatrix } from "../../numerics/sparse";
import { type Patch, sumPatches } from "../../numerics/sparse-algebra";
import { fieldNames } from "../../scenario/fields";
import type { Scenario } from "../../scenario/schema";
import type { Picture, Tile } from "./picture";

const DEGREE = 3;
const STEPS = triangleSteps(DEGREE);
const MOST_TRIANGLES = 20_000;

/** Each node's polynomial at a point of the reference triangle, and its slopes along r and s. */
function shapesAt(r: number, s: number): number[][] {
  const rising = (count: number, x: number): [value: number, slope: number] => {
    if (count === 0) return [1, 0];
    const [[value, slope], factor] = [rising(count - 1, x), (DEGREE * x - count + 1) / count];
    return [value * factor, slope * factor + (value * DEGREE) / count];
  };
  return STEPS.map((step) => {
    const [[a, da], [b, db], [c, dc]] = [1 - r - s, r, s].map((weight, k) => rising(step[k], weight));
    return [a * b * c, (a * db - da * b) * c, (a * dc - da * c) * b];
  });
}

const combine = (shapes: number[][], part: number, values: number[]): number =>
  shapes.reduce((total, shape, i) => total + shape[part] * values[i], 0);

export interface PlanarCavity {
  mass: SparseMatrix;
  stiffness: SparseMatrix;
  pictureOf: (mode: Float64Array) => Picture;
}

export function planarCavity(scenario: Scenario, resolution: number): PlanarCavity {
  const meshed = meshScene(scenario, {
    size: DEGREE / resolution,
    grading: 2,
    isCurved: true,
    mostTriangles: MOST_TRIANGLES,
  });
  const { points, regions, boundaries } = toFileMesh(scenario, meshed, DEGREE);
  const isTe = scenario.physics === "te";
  const fixed = new Set(
    boundaries.filter(({ name }) => (name === "pmc") === isTe).flatMap(({ nodes }) => nodes),
  );
  const used = new Set(regions.flatMap(({ nodes }) => nodes));
  const free = [...used].filter((node) => !fixed.has(node));
  const numbers = new Int32Array(points.length / 3).fill(free.length);
  free.forEach((node, number) => (numbers[node] = number));

  const rule = faceRule("tetrahedron", 3, 2 * DEGREE + 2);
  const tables = rule.points.map(([r, s]) => shapesAt(r, s));
  // The file's groups gather the triangles by their material's name, and keep their order within each.
  const elements = regions.flatMap((group) => {
    const fills = meshed.mesh.regions
      .map((region) => meshed.fills[region])
      .filter(({ name }) => name === group.name);
    return elementsOf(group).map((nodes, k) => ({
      fill: fills[k],
      unknowns: nodes.map((node) => numbers[node]),
      xs: nodes.map((node) => points[3 * node]),
      ys: nodes.map((node) => points[3 * node + 1]),
    }));
  });
  const patches = elements.map(({ fill, unknowns, xs, ys }): Patch[] => {
    const [mass, stiffness] = [new Float64Array(STEPS.length ** 2), new Float64Array(STEPS.length ** 2)];
    tables.forEach((shapes, q) => {
      const [[x, xr, xt], [y, yr, yt]] = [xs, ys].map((values) =>
        [0, 1, 2].map((part) => combine(shapes, part, values)),
      );
      const jacobian = xr * yt - xt * yr;
      const { epsilon, mu } = fill.at([x, y], 0.1 / resolution);
      const [a, b] = isTe ? [mu, epsilon] : [epsilon, mu];
      const slopes = shapes.map(([, r, s]) => [yt * r - yr * s, xr * s - xt * r]);
      for (let at = 0; at < mass.length; at++) {
        const [i, j] = [Math.floor(at / STEPS.length), at % STEPS.length];
        mass[at] += rule.weights[q] * jacobian * a * shapes[i][0] * shapes[j][0];
        stiffness[at] +=
          (rule.weights[q] * (slopes[i][0] * slopes[j][0] + slopes[i][1] * slopes[j][1])) / (jacobian * b);
      }
    });
    return [mass, stiffness].map((values) => ({ rows: unknowns, columns: unknowns, values }));
  });
  const [mass, stiffness] = [0, 1].map((k) =>
    sumPatches(
      patches.map((pair) => pair[k]),
      [free.length, free.length],
    ),
  );

  const pieces = subTriangles(Math.min(Math.ceil(Math.sqrt(16_000 / elements.length)), 16));
  const pictureOf = (mode: Float64Array): Picture => {
    const top = maxAbs(mode);
    const tiles = elements.flatMap(({ unknowns, xs, ys }) => {
      const values = unknowns.map((unknown) => (mode[unknown] ?? 0) / top);
      return pieces.map(({ corners, middle }): Tile => ({
        outline: corners.map((shapes): Point => [combine(shapes, 0, xs), combine(shapes, 0, ys)]),
        value: combine(middle, 0, values),
      }));
    });
    const { min, max } = scenario.domain;
    const label = fieldNames(scenario.physics)[0];
    return {
      min: [min[0], min[1]],
      max: [max[0], max[1]],
      label,
      ends: ["−", "+"],
      isSigned: true,
      isMesh: false,
      tiles,
      arrows: [],
    };
  };
  return { mass, stiffness, pictureOf };
}

/** The reference triangle cut into count² alike, with the polynomials at each one's corners and middle. */
function subTriangles(count: number): { corners: number[][][]; middle: number[][] }[] {
  const pieces = [];
  for (let j = 0; j < count; j++) {
    for (let i = 0; i + j < count; i++) {
      for (const flip of i + j + 1 < count ? [0, 1] : [0]) {
        const corners = [
          [i + flip, j + flip],
          [i + 1, j],
          [i, j + 1],
        ].map(([r, s]) => shapesAt(r / count, s / count));
        pieces.push({
          corners,
          middle: shapesAt((i + (1 + flip) / 3) / count, (j + (1 + flip) / 3) / count),
        });
      }
    }
  }
  return pieces;
}
