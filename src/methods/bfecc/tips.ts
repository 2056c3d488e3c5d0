/**
 * At a convex corner of metal the magnetic field is singular. The paper's mean and its odd image both smooth that
 * away, which absorbs power at a rate that falls more slowly than h. So the flux is spared both close to a corner.
 */
import { distance, type Point } from "../../geometry/rings";
import { sum, TAU } from "../../numerics/scalar";
import type { DrawnShapes } from "../../stencil/shapes";
import type { Sites } from "../../stencil/sites";

/** In cells. */
const UNAVERAGED_RADIUS = 2.6;
const OWN_FLUX_RADIUS = 2;
/** A convex bend of a smaller radius counts as a corner. */
const TIGHTEST_BEND = 1.5;

/** The share of the mean that is left there. With none, a ripple can grow slowly. */
export const TIP_AVERAGING = 0.2;
/** Without the mean, a step is stable only up to λ = √1.5. Beyond this share of the usual limit, tips are not spared. */
export const LONGEST_TIP_STEP = 0.8;

/** Sets of nodes, by the index of u. */
export interface Tips {
  /** The flux is hardly averaged along the grid lines that end at these. */
  unaveraged: Set<number>;
  /** If these are on the rim, they keep their own flux. */
  keepingFlux: Set<number>;
}

export const NO_TIPS: Tips = { unaveraged: new Set(), keepingFlux: new Set() };

export function findTips(sites: Sites, shapes: DrawnShapes): Tips {
  const { boundaries, toGrid } = shapes.outlines();
  const boundary = boundaries.find((_, region) => sites.isMetal(region));
  if (!boundary) return NO_TIPS;
  const step = shapes.scale / 20;
  const isConvex = ([x, y]: Point): boolean => {
    const around = Array.from({ length: 12 }, (_, k): Point => {
      return [x + step * Math.cos((TAU * k) / 12), y + step * Math.sin((TAU * k) / 12)];
    });
    return sum(around.map((point) => boundary.nearest(point, 2 * step)?.distance ?? 0)) > 0;
  };
  const bends = boundary
    .walk(shapes.scale)
    .flat()
    .filter(({ curvature }) => curvature * shapes.scale * TIGHTEST_BEND > 1);
  const tips = [...boundary.corners.filter(isConvex), ...bends.map(({ point }) => point)]
    .map(toGrid)
    .filter((tip) =>
      sites.grid.every(({ first, count }, axis) => tip[axis] >= first && tip[axis] <= first + count),
    );

  const nodesWithin = (radius: number): Set<number> => {
    const steps = Array.from({ length: 2 * Math.ceil(radius) + 1 }, (_, k) => k - Math.ceil(radius));
    const nodes = tips.flatMap((tip) =>
      steps
        .flatMap((j) => steps.map((i) => sites.pointOf(0, Math.floor(tip[0]) + i, Math.floor(tip[1]) + j)))
        .filter((node) => distance(node, tip) < radius),
    );
    return new Set(nodes.map((node) => sites.index(0, node)));
  };
  return { unaveraged: nodesWithin(UNAVERAGED_RADIUS), keepingFlux: nodesWithin(OWN_FLUX_RADIUS) };
}
