/** Refusing a grid that is too large, before anything is allocated. */
import { roundTo } from "../numerics/scalar";
import { InputError } from "../scenario/errors";

/** Names the largest resolution, to three digits, that `fits`. `sizes` are the cells asked for along each axis. */
export function gridTooLarge(
  resolution: number,
  sizes: number[],
  fits: (resolution: number) => boolean,
): InputError {
  let largest = roundTo(Math.min(resolution, 1e300), 3);
  while (largest > 1e-300 && !fits(largest)) largest = roundTo(0.994 * largest, 3);
  const advice =
    largest > 1e-300 ? `Use ${largest} or less.` : "Make the domain smaller, or the absorbers thinner.";
  return InputError.at(
    ["solver", "resolution"],
    `${resolution} needs ${sizes.join(" × ")} cells, more than this back end can hold. ${advice}`,
  );
}
