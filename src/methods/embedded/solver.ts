/** Yee's differences, with short one-sided ones at the unknowns within half a cell of a wall or an interface. */
import type { Point } from "../../geometry/rings";
import {
  firstOrderRate,
  plainGain,
  type Scheme,
  type SchemeContext,
  type SchemeKind,
  YEE_KIND,
} from "../../stencil/scheme";
import { dampingShare } from "../../stencil/descriptor";
import { DrawnShapes } from "../../stencil/shapes";
import { stencilSolver } from "../../stencil/solver";
import { FLUX_CONTRAST } from "./descriptor";
import { dielectricSlope } from "./dielectric";
import { freeWalls } from "./free-walls";
import { pinnedWalls } from "./pinned-walls";
import type { Walls } from "./walls";

function wallsOf(context: SchemeContext): Walls | undefined {
  const { patch, shapes } = context.sites;
  const metal = patch.regions.findIndex(({ fill }) => fill.isMetal);
  if (metal < 0 || !(shapes instanceof DrawnShapes)) return undefined;
  return (patch.metalPins ? pinnedWalls : freeWalls)(context, shapes, metal);
}

export const embeddedKind = (tilt: number): SchemeKind => ({
  ...YEE_KIND,
  reach: 3,
  create(context) {
    const { sites } = context;
    const walls = wallsOf(context);
    const regionOf = (plane: number, point: Point): number => {
      const own = sites.regionAt(point);
      if (!sites.isMetal(own)) return own;
      return walls?.regionFor(plane, point) ?? sites.patch.regions.findIndex(({ fill }) => !fill.isMetal);
    };
    const gain: Scheme["gain"] = (plane, point) => {
      const share = walls?.share(plane, point) ?? 1;
      return share > 0 ? plainGain(sites, plane, regionOf(plane, point)) / share : 0;
    };
    const inDielectric = dielectricSlope(context, gain, sites.axes.length === 1 ? tilt : 0);
    const slope: Scheme["slope"] = (...site) => walls?.slope(...site) ?? inDielectric(...site);
    return {
      gain,
      slope,
      rate: (plane, point, currents) =>
        firstOrderRate(sites, slope, [plane, point, currents], regionOf(plane, point)),
      constraint: (plane, point) => (plane === 0 ? walls?.follower(point) : undefined),
    };
  },
});

export const solver = stencilSolver((scenario, { options }) => ({
  ...embeddedKind(options.tilt),
  dampingShare: dampingShare(scenario, FLUX_CONTRAST),
}));
