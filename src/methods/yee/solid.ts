import { placeOf, type Site } from "../../staggered/solid/grid";
import type { Materials, Matter, SolidMedium } from "../../staggered/solid/matter";
import { solidSolver } from "../../staggered/solid/solver";

/** Each unknown takes the material at its own position. H in metal needs no rule, since the E round it is zero. */
function staircase(materials: Materials): SolidMedium {
  const matterAt = (component: number, site: Site): Matter | undefined => {
    const place = placeOf(component, site);
    return materials.of(materials.scene.bodyAt(site, place), site, place);
  };
  return {
    edge(axis, site) {
      const matter = matterAt(axis, site);
      return matter && { opening: 1, matter };
    },
    faceMass: (axis, site) => matterAt(3 + axis, site)?.mu ?? materials.extremes.mu,
    warnings: [],
  };
}

export const solver = solidSolver(staircase);
