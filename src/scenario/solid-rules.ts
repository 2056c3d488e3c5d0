/** The rules that only 3D scenes have. */
import type { Path, Problem } from "./errors";
import type { SceneObject, SolidObject, Source, SourceOf } from "./schema";
import { SOLID_SHAPES } from "./solid-shapes";

type Problems = Generator<Problem, void, undefined>;

export const isSolid = (object: SceneObject): object is SolidObject =>
  (SOLID_SHAPES as readonly string[]).includes(object.shape);

/** How many axes a plane wave's direction has a part along. */
export const planeAxes = ({ angle, direction }: SourceOf<"plane">): number =>
  direction ? direction.filter((part) => part !== 0).length : angle % 90 === 0 ? 1 : 2;

function* checkTriples(item: object, keys: string[], path: Path): Problems {
  for (const [key, value] of Object.entries(item)) {
    if (keys.includes(key) && Array.isArray(value) && value.length !== 3)
      yield { path: [...path, key], message: `Give 3 numbers for a 3D domain, not ${value.length}.` };
  }
}

export function* checkSolid(object: SolidObject, path: Path): Problems {
  yield* checkTriples(object, ["center", "size", "rotation"], path);
  if (object.shape === "box" && 2 * (object.rounding ?? 0) > Math.min(...object.size)) {
    const message = `Must be at most half the shortest side, which is ${Math.min(...object.size) / 2}.`;
    yield { path: [...path, "rounding"], message };
  }
  if (object.shape === "torus" && object.tube >= object.radius) {
    const message = `Must be less than the ring's radius, which is ${object.radius}.`;
    yield { path: [...path, "tube"], message };
  }
  if (object.shape !== "polyhedron") return;
  const { vertices, triangles } = object;
  for (const key of ["vertices", "triangles"] as const) {
    if (object[key].length % 3 !== 0)
      yield { path: [...path, key], message: "Must hold a multiple of 3 numbers." };
  }
  const count = Math.floor(vertices.length / 3);
  const stray = triangles.findIndex((vertex) => vertex >= count);
  if (stray >= 0) {
    yield {
      path: [...path, "triangles", stray],
      message: `The vertices are numbered from 0 to ${count - 1}.`,
    };
  } else if (triangles.length % 3 === 0) {
    const leak = describeLeak(vertices, triangles);
    if (leak) yield { path: [...path, "triangles"], message: leak };
  }
}

/** A surface is closed if an even number of triangles meets at every edge. */
export function describeLeak(vertices: readonly number[], triangles: readonly number[]): string | undefined {
  const unpaired = new Set<number>();
  triangles.forEach((from, corner) => {
    const to = triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
    const edge = Math.min(from, to) * vertices.length + Math.max(from, to);
    if (from !== to && !unpaired.delete(edge)) unpaired.add(edge);
  });
  const [first] = unpaired;
  if (first === undefined) return undefined;
  const vertex = first % vertices.length;
  const where = vertices.slice(3 * vertex, 3 * vertex + 3).map((value) => Number(value.toPrecision(4)));
  return (
    `The surface is not closed, so it has no inside: ${unpaired.size} edges border a hole, one of them at ` +
    `(${where.join(", ")}). Fill the holes in the program that made it.`
  );
}

export function* checkSolidSource(source: Source, path: Path): Problems {
  const faults = [...checkTriples(source, ["direction", "polarization"], path)];
  const direction = "direction" in source ? source.direction : undefined;
  const { polarization } = source;
  for (const [key, vector] of Object.entries({ direction, polarization })) {
    if (vector?.every((part) => part === 0))
      faults.push({ path: [...path, key], message: "Must not be all zeros." });
  }
  yield* faults;
  if (faults.length > 0 || !polarization || !("angle" in source)) return;
  const turn = (source.angle * Math.PI) / 180;
  const heading = direction ?? [Math.cos(turn), Math.sin(turn), 0];
  const along = heading.reduce((total, part, axis) => total + part * polarization[axis], 0);
  if (Math.abs(along) > (1 - 1e-6) * Math.hypot(...heading) * Math.hypot(...polarization)) {
    const message = "Lies along the direction of travel. A wave's electric field must point across it.";
    yield { path: [...path, "polarization"], message };
  }
}
