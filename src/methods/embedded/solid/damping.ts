/**
 * One-sided rows conserve no energy. In 3D they also spoil div curl = 0, so fields that should be static beside a surface
 * grow, within tens of steps. A loss of δ (c/h) DᵀD on both E and H holds them down, where D takes second differences.
 */
import { sumTerms, type Terms, weighTerms } from "../../../numerics/sparse";
import { AXES, COMPONENTS, stepped } from "../../../staggered/solid/grid";
import type { SolidRows } from "../../../staggered/solid/matter";
import { isAlike, type SolidSites } from "./sites";
import type { SolidWalls } from "./walls";

export function addDamping(
  { assembly, scatter }: SolidRows,
  sites: SolidSites,
  walls: SolidWalls,
  strength: number,
): void {
  const losses = new Map<number, [weight: number, bend: Terms][]>();
  sites.forEachNear(COMPONENTS, (component, { place }) => {
    const matter = sites.matterAt(component, place);
    if (!matter) return;
    for (const axis of AXES) {
      const window = [-1, 0, 1].map((by) => stepped(place, axis, by));
      const staysInMedium = window.every(
        (site) =>
          walls.isStepped(component, site) && isAlike(sites.matterAt(component, site) ?? matter, matter),
      );
      if (!staysInMedium) continue;
      const bend = weighTerms(
        [1, -2, 1],
        window.map((site) => sites.value(component, site)),
      );
      const crossing = sites.scene.grid[axis].spacing * Math.sqrt(matter.epsilon * matter.mu);
      for (const [index, weight] of bend) {
        if (!losses.has(index)) losses.set(index, []);
        losses.get(index)?.push([(-strength * assembly.dt * weight) / crossing, bend]);
      }
    }
  });
  // No row may read another's target, so each loss is first set aside.
  for (const [index, parts] of losses) {
    const loss = assembly.allocate();
    assembly.gather.add(loss, sumTerms(parts), 0);
    scatter.add(index, [[loss, 1]]);
  }
}
