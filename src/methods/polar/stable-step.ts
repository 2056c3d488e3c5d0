import type { Block } from "../../mesh/overlap/grids";
import { abs, complex } from "../../numerics/complex";
import { eigenvalues } from "../../numerics/eigenvalues";
import { linspace } from "../../numerics/scalar";
import { radiusOf, type Round } from "./layout";
import { highestMode, materialOn, type Recipe } from "./leapfrog";

/** Section 5, with the true size of the Fourier derivative on each ring, and the plasma frequency. */
export function stableStepOf({ spacings }: Block, rounds: Round[], recipe: Recipe): number {
  const { a, b } = recipe.ambient;
  const rates = rounds.flatMap((round) =>
    Array.from({ length: round.rings }, (_, ring) => {
      if (radiusOf(round, ring) === 0) return 0;
      const { inertias, plasma } = materialOn(round, ring, recipe);
      // Beside a surface, a node of one material leaps over its neighbour to one of the other.
      const least = (part: number): number =>
        Math.min(...[-1, 0, 1].map((by) => materialOn(round, ring + by, recipe).inertias[part]));
      const squares =
        1.25 / round.step ** 2 + (highestMode(round, ring, recipe) / radiusOf(round, ring)) ** 2;
      return Math.sqrt(squares / (least(0) * least(1)) + plasma / Math.min(...inertias));
    }),
  );
  const diagonalWaves = linspace(1.3, 2.3, 51).map((kh) => ({
    slope: Math.sin(kh),
    loss: (recipe.dissipation * (1 - Math.cos(kh)) ** 2) / 2,
  }));
  const onBlock = courantLimit(diagonalWaves, recipe.filter);
  // No dissipation acts round a ring.
  const onRounds = Math.min(onBlock, courantLimit([{ slope: 1, loss: 0 }], recipe.filter));
  return Math.min(
    (onBlock * Math.sqrt(a * b)) / Math.hypot(1 / spacings[0], 1 / spacings[1]),
    onRounds / Math.max(0, ...rates),
  );
}

/** A wave with ωΔt = `slope` times the Courant number, which loses the share `loss` in each leap. */
interface GridWave {
  slope: number;
  loss: number;
}

function courantLimit(waves: GridWave[], filter: number): number {
  const half = filter / 2;
  const grows = ({ slope, loss }: GridWave, courant: number): boolean => {
    const turn = 2 * slope * courant;
    const [fromNow, fromOld] = [complex(1 - 3 * half, half * turn), half * (4 - loss)];
    // One step, on the levels now, a step ago and two steps ago.
    const step = [
      [complex(0, turn), complex(1 - loss), complex(0)],
      [fromNow, complex(fromOld), complex(-half)],
      [complex(0), complex(1), complex(0)],
    ];
    return eigenvalues(step).some((factor) => abs(factor) > 1 + 1e-9);
  };
  let limit = 1;
  for (const wave of waves) {
    let stable = grows(wave, limit) ? 0 : limit;
    while (limit - stable > 1e-6) {
      const middle = (stable + limit) / 2;
      if (grows(wave, middle)) limit = middle;
      else stable = middle;
    }
    limit = stable;
  }
  return limit;
}
