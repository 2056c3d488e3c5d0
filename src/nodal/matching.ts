/**
 * Matches the sponge at normal incidence. Damping u and w alike gives (∂t + σ)²u = c²u_xx, where a perfectly matched
 * layer has a further term σ′F/a in the flux F. Without it the longest waves come back whole. The term needs a row for
 * each node of the sponge, so it is added only where one axis alone is open, as in 1D. It would amplify
 * a flux that has poles, so a side where any of `parts` lies goes without.
 */
import type { Terms } from "../numerics/sparse";
import { AXES, oriented } from "../staggered/grid";
import type { SpongeRate } from "../staggered/sponge";
import type { NodalBuilder } from "./builder";
import type { Face } from "./faces";

export function matchSponge(builder: NodalBuilder, rateAt: SpongeRate, parts: readonly Face[] = []): void {
  const { assembly, network, finish } = builder;
  const open = AXES.filter((axis) => assembly.grid[axis].sides.includes("open"));
  if (open.length !== 1) return;
  const [axis] = open;
  const { size, spacing } = assembly.grid[axis];
  const decayAt = (position: number): number => Math.exp(-rateAt(axis, position) * assembly.dt);

  const isHigh = (position: number): boolean => position > size / 2;
  const unmatched = new Set(
    parts.filter(({ cell }) => rateAt(axis, cell[axis]) > 0).map(({ cell }) => isHigh(cell[axis])),
  );

  for (let across = 0; across < assembly.grid[1 - axis].size; across++) {
    const nodeAt = (along: number): number => network.nodeAt(...oriented(axis, along, across));
    for (let face = 1; face < size; face++) {
      const sides = [face - 1, face].filter(
        (along) =>
          decayAt(along + 0.5) !== decayAt(face) && !network.isFrozen(...oriented(axis, along, across)),
      );
      if (sides.length === 0 || unmatched.has(isHigh(face))) continue;
      const flux = assembly.allocate();
      const gain = network.faceGainAt(...oriented(axis, face, across), 2 * axis) / spacing;
      const slope: Terms = [
        [nodeAt(face), -gain],
        [nodeAt(face - 1), gain],
      ];
      finish.add(flux, slope, decayAt(face));
      for (const along of sides) {
        const excess = decayAt(face) / decayAt(along + 0.5) - 1;
        const inward = along === face ? 1 : -1;
        builder.addForce(nodeAt(along), [[flux, (inward * excess * assembly.gain[nodeAt(along)]) / spacing]]);
      }
    }
  }
}
