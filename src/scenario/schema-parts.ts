/** The pieces that the scenario's schema is built from. */
import * as z from "zod/mini";
import { suggest } from "./errors";

// A strict content security policy forbids the code that zod would otherwise generate.
z.config({ jitless: true });

/** An object that refuses unknown keys, so that a misspelt one is never ignored. */
export function record<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
): z.ZodMiniObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `"${issue.keys[0]}" is not a known key. ${suggest(issue.keys[0], Object.keys(shape))}`
        : undefined,
  });
}

export const number = z.number();
export const positive = number.check(z.positive());
export const nonNegative = number.check(z.nonnegative());
export const name = z.string().check(z.minLength(1), z.maxLength(200));
export const vector = z.array(number).check(z.minLength(1), z.maxLength(3));
export const extents = z.array(positive).check(z.minLength(1), z.maxLength(3));
export const points = (fewest: number): z.ZodMiniArray<typeof vector> =>
  z.array(vector).check(z.minLength(fewest), z.maxLength(100_000));
export const angle = z._default(number, 0);
export const count = (most: number): z.ZodMiniInt => z.int().check(z.gte(1), z.lte(most));
export const nodeNumbers = z.array(z.int().check(z.gte(0)));
