import { namesInUse } from "../../materials/fill";
import { dimensionOf } from "../../scenario/domain";
import { PEC } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import type { MethodDescriptor } from "../../solver/contract";
import { staggeredDescriptor } from "../../staggered/descriptor";
import { obstacleWithout } from "../../stencil/descriptor";

function obstacle(scenario: Scenario): string | undefined {
  const general = obstacleWithout(scenario, "graded", "poles", "loss");
  if (general) return general;
  if (dimensionOf(scenario.domain) !== 2) return "It solves 2D scenes, and this one is 1D.";
  const names = namesInUse(scenario);
  const media = names.filter((name) => name !== PEC);
  if (media.length > 1)
    return `It has metal in one medium, and no interface between "${media[0]}" and "${media[1]}".`;
  if (scenario.physics === "te" && names.includes(PEC))
    return "Its metal is for TM and scalar waves, not TE.";
  return undefined;
}

/**
 * A step multiplies a mode by g(3 − |g|²)/2, so |g| may reach 2. With c the cosine of the phase from node to node,
 * the worst mode of a square grid has |g|² = (1 + 4c)²/25 + 2λ²(1 − c²), which gives λ = 1.4057.
 */
const SQUARE_LIMIT = Math.sqrt((4.6 + Math.sqrt(4.6 ** 2 - 4 * 2.56)) / 4);

export const bfecc: MethodDescriptor = {
  id: "bfecc",
  title: "Ghost points with BFECC",
  summary: "Metal of any shape from its signed distance alone, at second order.",
  options: {
    courant: {
      ...staggeredDescriptor.options.courant,
      help: "The time step as a fraction of the stability limit. Waves are damped least at 0.45, and the paper takes 0.71.",
      default: 0.45,
    },
    absorberCells: { ...staggeredDescriptor.options.absorberCells, default: 16 },
    curvature: {
      label: "Curved images",
      help: "Lets the image of the magnetic field follow the metal's curvature. Without it, as in the paper, long waves converge at first order.",
      default: true,
    },
    corners: {
      label: "Spare corners",
      help: "Leaves the magnetic field unsmoothed within three cells of a sharp tip. Without it, as in the paper, tips absorb.",
      default: true,
    },
  },
  smallestFeature: 2,
  obstacle,
  stableStep: (spacings, speed) => (SQUARE_LIMIT * Math.min(...spacings)) / speed,
  schemes: [{ title: "BFECC", options: {} }],
  load: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
