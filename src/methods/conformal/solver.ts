import { closeSides, type Medium, stableStepOf } from "../../staggered/medium";
import type { Patch } from "../../staggered/patch";
import { staggeredSolver } from "../../staggered/solver";
import { cutApertures } from "./apertures";
import { averageCells } from "../../staggered/cell-average";
import { averageFaces } from "../../staggered/averaging/face-average";
import { repairMasses } from "../../staggered/averaging/mass-repair";
import { pinToMetal } from "./pinning";

function conformalMedium(patch: Patch, courant: number): Medium {
  const { network, openArea } = averageCells(patch);
  if (patch.metalPins) pinToMetal(patch, network, openArea);
  else cutApertures(patch, network, openArea);
  closeSides(patch, network);

  const { faces, ceilings } = averageFaces(patch, network.openings);
  // A step over the limit is the user's experiment, so it is left to blow up.
  repairMasses(patch, network, ceilings, Math.min(courant, 1) * stableStepOf(patch));
  return { ...network, faces };
}

export const solver = staggeredSolver(conformalMedium);
