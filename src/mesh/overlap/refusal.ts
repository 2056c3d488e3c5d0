/** Says where grids cannot be built, and what would help. */
import { distance, type Point } from "../../geometry/rings";
import { atLeast } from "../../numerics/scalar";
import { InputError, isInputError } from "../../scenario/errors";
import { formatPoint } from "../generate";
import type { Squeeze } from "./room";

const CAUSES: Record<Squeeze["kind"], string> = {
  bend: "An outline bends too tightly",
  gap: "A gap or a body is too narrow",
  side: "A body lies too close to the domain's side",
  donor: "The grids cannot overlap enough",
};

/** Beyond this factor in resolution, outlines are taken to touch. */
const MOST_REFINEMENT = 24;
const MOST_TRIES = 8;
const MOST_MARKED = 40;

const worstOf = (squeezes: Squeeze[]): Squeeze => squeezes.reduce((a, b) => (b.factor > a.factor ? b : a));

/** The first resolution at which `squeezesAt` finds nothing, going up from one that has these squeezes. */
function roomyResolution(
  resolution: number,
  squeezes: Squeeze[],
  squeezesAt: (resolution: number) => Squeeze[],
): number | undefined {
  let [candidate, left] = [resolution, squeezes];
  for (let tries = 0; tries < MOST_TRIES && left.length > 0; tries++) {
    // A coarse wall's curvature is only a rough guide.
    candidate = atLeast(candidate * Math.min(1.02 * worstOf(left).factor, 3));
    if (candidate > MOST_REFINEMENT * resolution) return undefined;
    try {
      left = squeezesAt(candidate);
    } catch (error) {
      if (isInputError(error)) return undefined;
      throw error;
    }
  }
  return left.length === 0 ? candidate : undefined;
}

export function refusal(
  resolution: number,
  squeezes: Squeeze[],
  squeezesAt: (resolution: number) => Squeeze[],
  limit = "outlines may not touch or come to a point",
): InputError {
  const { kind, at } = worstOf(squeezes);
  const enough = roomyResolution(resolution, squeezes, squeezesAt);
  const cure = enough
    ? `A resolution of ${enough} would do, or`
    : `No resolution within reach would do: ${limit}. Change the drawing there, or`;
  const marks: Point[] = [];
  for (const squeeze of squeezes.toSorted((a, b) => b.factor - a.factor)) {
    if (marks.length < MOST_MARKED && marks.every((mark) => distance(mark, squeeze.at) > 6 / resolution))
      marks.push(squeeze.at);
  }
  const error = InputError.at(
    ["solver", "resolution"],
    `${CAUSES[kind]} near ${formatPoint(at)} for overlapping grids at resolution ${resolution}. ` +
      `${cure} use "nodal-dg" or "conformal", which take any shape.`,
  );
  error.remedy = { at: marks, resolution: enough, method: "nodal-dg" };
  return error;
}
