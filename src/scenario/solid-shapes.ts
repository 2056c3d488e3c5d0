/** The kinds of solid. They are apart from the schema so that the solver's worker need not load its checks. */

/** Those that the lab can add without a file. */
export const PRIMITIVES = [
  "sphere",
  "box",
  "cylinder",
  "ellipsoid",
  "torus",
  "extrusion",
  "revolution",
] as const;

export const SOLID_SHAPES = [...PRIMITIVES, "polyhedron"] as const;
