/** Yee's differences, with fictitious values wherever one would reach across an interface. */
import { dampingShare } from "../../stencil/descriptor";
import { MatchedLines } from "../../stencil/fictitious";
import { firstOrderRate, plainGain, type Scheme, type SchemeKind, YEE_KIND } from "../../stencil/scheme";
import { stencilSolver } from "../../stencil/solver";
import { jumpAt } from "./jumps";

export const mibKind: SchemeKind = {
  ...YEE_KIND,
  reach: 1,
  create(context) {
    const { sites } = context;
    const lines = new MatchedLines(context, (plane, crossing) => jumpAt(context, plane, crossing));
    const slope: Scheme["slope"] = (plane, axis, point) => lines.slope(plane, axis, point);
    return {
      gain: (plane, point) => plainGain(sites, plane, sites.regionAt(point)),
      slope,
      rate: (...site) => firstOrderRate(sites, slope, site),
    };
  },
};

export const solver = stencilSolver((scenario) => ({ ...mibKind, dampingShare: dampingShare(scenario) }));
