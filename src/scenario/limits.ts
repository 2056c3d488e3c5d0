/** Limits far above real use, which keep a hostile file or link from exhausting time or memory. */
import { sum } from "../numerics/scalar";
import { InputError } from "./errors";
import type { Profile, Scenario, SceneObject } from "./schema";

const DEEPEST = 32;
/** The most entries under each of these keys. */
const MOST_ENTRIES = { parameters: 1000, materials: 10_000, objects: 10_000 };
const MOST_POLES = 5000;
const MOST_VERTICES = 1_000_000;
/** What a curved shape counts as. */
const VERTICES_PER_CURVE = 16;

/** For data that has not been checked yet, and so may have any form. */
export function checkRawSize(data: unknown): void {
  const isDeep = (node: unknown, depth: number): boolean =>
    typeof node === "object" &&
    node !== null &&
    (depth === DEEPEST || Object.values(node).some((child) => isDeep(child, depth + 1)));
  if (isDeep(data, 0))
    throw new InputError(`Brackets are nested more than ${DEEPEST} deep, which no scene needs.`);
  for (const [key, most] of Object.entries(MOST_ENTRIES)) {
    const entries = (data as Record<string, unknown> | null)?.[key];
    const count = typeof entries === "object" && entries ? Object.keys(entries).length : 0;
    if (count > most) throw InputError.at([key], `Must hold at most ${most} values, not ${count}.`);
  }
}

export function vertexCount(object: SceneObject | Profile): number {
  if ("profile" in object) return vertexCount(object.profile);
  if (object.shape === "polygon")
    return sum([object.points, ...(object.holes ?? [])].map(({ length }) => length));
  if ("points" in object) return object.points.length;
  if (object.shape === "lattice") return VERTICES_PER_CURVE * object.columns * object.rows;
  if (object.shape === "polyhedron") return object.vertices.length / 3;
  return "count" in object ? 4 * object.count : VERTICES_PER_CURVE;
}

export function checkSize({ objects, materials }: Scenario): void {
  const vertices = sum(objects.map(vertexCount));
  if (vertices > MOST_VERTICES)
    throw InputError.at(
      ["objects"],
      `They have ${vertices} vertices in all, and the limit is ${MOST_VERTICES}.`,
    );
  const poles = sum(Object.values(materials).map((material) => material.poles?.length ?? 0));
  if (poles > MOST_POLES)
    throw InputError.at(["materials"], `They have ${poles} poles in all, and the limit is ${MOST_POLES}.`);
}
