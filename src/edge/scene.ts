/** Between a scenario and a space: its mesh, its sources and initial fields, and samples of the solution. */
import { axisVector, type Vector, vectorOf } from "../geometry/vectors";
import { locator, type Place } from "../mesh/solid/locate";
import type { CellShape } from "../mesh/solid/mesh";
import { meshSolidScene, type SolidScene } from "../mesh/solid/scene";
import type { Terms } from "../numerics/sparse";
import { AXIS_NAMES } from "../scenario/domain";
import { InputError } from "../scenario/errors";
import { compileExpression } from "../scenario/expression";
import type { Scenario } from "../scenario/schema";
import type { Settings } from "../solver/contract";
import { dipolesOf } from "../sources/solid-currents";
import type { Field, Side } from "./assembly";
import type { Shapes, Space } from "./spaces/space";
import type { Load } from "./stepping/program";

export interface Meshing {
  shape: CellShape;
  degree: number;
  /** The entries that one cell adds to the largest matrix, which bound the number of cells before any is made. */
  entriesPerCell: number;
  isRefinable?: boolean;
}

/** Set-up holds several matrices of about the largest one's size, in float64. */
const MOST_ENTRIES = 4e7;

export const mostCells = (capacity: number, { entriesPerCell }: Meshing): number =>
  Math.min(capacity / 2, MOST_ENTRIES) / Math.max(entriesPerCell, 100);

export function meshFor(
  scenario: Scenario,
  { resolution, capacity }: Pick<Settings, "resolution" | "capacity">,
  meshing: Meshing,
): SolidScene {
  const { shape, degree, isRefinable } = meshing;
  return meshSolidScene(scenario, {
    shape,
    isRefinable,
    size: degree / resolution,
    // Refinement puts its new vertices on the curves.
    isCurved: shape === "hexahedron" || !!isRefinable,
    mostCells: mostCells(capacity, meshing),
  });
}

export type Locate = (point: Vector) => Place | undefined;

/** It remembers the last point, since each of the six components asks in turn. */
export function locatorOf({ scene, geometries }: Space): Locate {
  const locate = locator(scene.mesh, (cell) => geometries[cell].pointAt);
  let last: { point: Vector; place: Place | undefined } | undefined;
  return (point) => {
    if (!last?.point.every((at, axis) => at === point[axis])) last = { point, place: locate(point) };
    return last.place;
  };
}

/** A field's three components ask for the same functions in turn. */
let latest: { place: Place; space: Space; shapes: Shapes } | undefined;

/** A field's dot product with `along` at a place, as terms in the free unknowns, which start at `offset`. */
export function termsAt([space, part]: Side, place: Place, along: Vector, offset = 0): Terms {
  const { cell, reference } = place;
  if (latest?.place !== place || latest.space !== space)
    latest = { place, space, shapes: space.shapesAt(cell, reference) };
  const parts = latest.shapes[part];
  const terms: Terms = [];
  space.unknowns[cell].forEach((unknown, i) => {
    if (unknown < space.size)
      terms.push([
        offset + unknown,
        along[0] * parts[3 * i] + along[1] * parts[3 * i + 1] + along[2] * parts[3 * i + 2],
      ]);
  });
  return terms;
}

/** jv = −∫ J·w for each source, in phase with its waveform and in quadrature. */
export function sourceLoads(
  scenario: Scenario,
  space: Space,
  locate: Locate,
  resolution: number,
): { loads: Load[]; places: Vector[]; warnings: string[] } {
  const { mesh, fills } = space.scene;
  const mediumAt = (point: Vector): { a: number; b: number } => {
    const { epsilon, mu } = fills[mesh.regions[locate(point)?.cell ?? 0]].at(point, 1 / resolution);
    return { a: epsilon, b: mu };
  };
  const warnings: string[] = [];
  const places: Vector[] = [];
  const loads = scenario.sources.flatMap((source, number): Load[] => {
    if (source.kind === "plane") return [];
    const vectors = [new Float64Array(space.size), new Float64Array(space.size)];
    for (const { at, component, strength } of dipolesOf(source, {
      domain: scenario.domain,
      spacing: 0.25 / resolution,
      mediumAt,
    })) {
      const place = locate(at);
      places.push(at);
      for (const [unknown, weight] of place ? termsAt([space, "values"], place, axisVector(component)) : []) {
        vectors[0][unknown] -= strength.re * weight;
        vectors[1][unknown] -= strength.im * weight;
      }
    }
    const own = vectors
      .map((vector, k): Load => ({ on: "v", signal: { source: number, quadrature: k === 1 }, vector }))
      .filter(({ vector }) => vector.some((value) => value !== 0));
    if (own.length === 0 && source.amplitude !== 0)
      warnings.push(`sources[${number}] lies in metal, so it drives nothing.`);
    return own;
  });
  return { loads, places, warnings };
}

/** The initial E or H, if the scenario gives any part of it. */
export function initialField({ initial = {} }: Scenario, letter: "E" | "H"): Field | undefined {
  const names = AXIS_NAMES.map((axis) => `${letter}${axis}`);
  if (!names.some((name) => initial[name])) return undefined;
  const parts = names.map((name) => compileExpression(String(initial[name] ?? 0), AXIS_NAMES));
  return (point) =>
    vectorOf((axis) => {
      const value = parts[axis]([...point]);
      if (Number.isFinite(value)) return value;
      throw InputError.at(
        ["initial", names[axis]],
        `Is ${value} at (${point.map((at) => at.toPrecision(3)).join(", ")}). It must be finite.`,
      );
    });
}
