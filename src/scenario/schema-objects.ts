/** The shapes of a scenario's objects. */
import * as z from "zod/mini";
import {
  angle,
  count,
  extents,
  name,
  nodeNumbers,
  nonNegative,
  number,
  points,
  positive,
  record,
  vector,
} from "./schema-parts";

const placed = { center: vector, angle };

/** The flat shapes, each with the `extra` keys. An object adds a material, and a solid's profile adds nothing. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the list itself
function flatShapes<Extra extends z.core.$ZodLooseShape>(extra: Extra) {
  const shape = <Keys extends z.core.$ZodLooseShape>(
    keys: Keys,
  ): z.ZodMiniObject<Keys & Extra, z.core.$strict> => record({ ...keys, ...extra });
  return [
    shape({ shape: z.literal("circle"), center: vector, radius: positive }),
    shape({ shape: z.literal("ellipse"), center: vector, size: extents, angle }),
    shape({ shape: z.literal("rectangle"), center: vector, size: extents, angle }),
    shape({
      shape: z.literal("polygon"),
      points: points(3),
      holes: z.optional(z.array(points(3))),
    }),
    shape({ shape: z.literal("curve"), points: points(3) }),
    shape({
      shape: z.literal("wall"),
      points: points(2),
      thickness: positive,
      closed: z._default(z.boolean(), false),
      rounded: z.optional(z.boolean()),
    }),
    shape({
      shape: z.literal("lens"),
      aperture: positive,
      thickness: positive,
      edge: z._default(nonNegative, 0),
      flatBack: z._default(z.boolean(), false),
      ...placed,
    }),
    shape({
      shape: z.literal("mirror"),
      focalLength: positive,
      aperture: positive,
      thickness: positive,
      ...placed,
    }),
    shape({
      shape: z.literal("slits"),
      count: count(1000),
      width: positive,
      spacing: positive,
      length: positive,
      thickness: positive,
      ...placed,
    }),
    shape({
      shape: z.literal("grating"),
      count: count(1000),
      width: positive,
      spacing: positive,
      thickness: positive,
      ...placed,
    }),
    shape({
      shape: z.literal("lattice"),
      columns: count(64),
      rows: count(64),
      spacing: positive,
      radius: positive,
      layout: z._default(z.enum(["square", "triangular"]), "square"),
      ...placed,
    }),
  ] as const;
}

export const profile = z.discriminatedUnion("shape", flatShapes({}));

/** A solid is turned about x, then y, then z, by `rotation` in degrees. Then its origin moves to `center`. */
const posed = { center: vector, rotation: z.optional(vector), material: name };

export const object = z.discriminatedUnion("shape", [
  ...flatShapes({ material: name }),
  record({ shape: z.literal("sphere"), center: vector, radius: positive, material: name }),
  record({ shape: z.literal("box"), size: extents, rounding: z.optional(nonNegative), ...posed }),
  record({ shape: z.literal("cylinder"), radius: positive, height: positive, ...posed }),
  record({ shape: z.literal("ellipsoid"), size: extents, ...posed }),
  record({ shape: z.literal("torus"), radius: positive, tube: positive, ...posed }),
  record({ shape: z.literal("extrusion"), profile, height: positive, ...posed }),
  record({ shape: z.literal("revolution"), profile, ...posed }),
  record({
    shape: z.literal("polyhedron"),
    vertices: z.array(number).check(z.minLength(12)),
    triangles: nodeNumbers.check(z.minLength(12)),
    scale: z.optional(positive),
    ...posed,
  }),
]);
