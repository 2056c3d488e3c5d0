/**
 * The hybrid system (5) of Nguyen and Zhao: a wave equation for u, with V = ∂u/∂t, beside first-order ones for w.
 *
 *   ∂V/∂t = −γV + (Δu / b − ω₁² u − γ div w) / a
 *
 * An electric current J drives u directly, and a magnetic one M drives w and, by its divergence, V.
 */
import { flatLayersOf } from "../../geometry/flat-layers";
import type { Point } from "../../geometry/rings";
import { sumTerms, type Terms, weighTerms } from "../../numerics/sparse";
import type { Scenario } from "../../scenario/schema";
import { MatchedLines } from "../../stencil/fictitious";
import { OneSidedFit } from "../../stencil/one-sided-fit";
import {
  applyDifference,
  centredDifference,
  type Currents,
  firstOrderRate,
  plainGain,
  type Scheme,
  type SchemeContext,
  type SchemeKind,
} from "../../stencil/scheme";
import type { Sites } from "../../stencil/sites";
import { stencilSolver } from "../../stencil/solver";
import { FlatLines } from "./flat";
import { collisionRate, jumpAt, type OneSided, plasmaSquared, RATE } from "./jumps";

const FIT_RADIUS = 3.5;

/** Those of the centred second difference of each order. */
const ORDERS = {
  2: { order: 2, lag: 1 / 24, bandwidth: 2, reach: 1 },
  4: { order: 4, lag: 1 / 180, bandwidth: Math.sqrt(16 / 3), reach: 6 },
  6: { order: 6, lag: 1 / 1120, bandwidth: Math.sqrt(272 / 45), reach: 10 },
} as const;

type Lines = Pick<MatchedLines, "slope" | "curvature">;

/** `scheme` is one of the descriptor's choices. */
export function drudeKind(scenario: Scenario, scheme: string): SchemeKind {
  const traits = scheme === "order6" ? ORDERS[6] : scheme === "order4" ? ORDERS[4] : ORDERS[2];
  const linesFor = (context: SchemeContext): Lines => {
    if (scheme === "plain") return plainLines(context.sites);
    return traits.order > 2 ? new FlatLines(context, traits.order) : curvedLines(context);
  };
  return {
    ...traits,
    planes: 4,
    isCollocated: false,
    layers: traits.order > 2 ? flatLayersOf(scenario) : undefined,
    create: (context) => createScheme(context, traits.order, linesFor(context)),
  };
}

export const solver = stencilSolver((scenario, { choices }) => drudeKind(scenario, choices.scheme));

function createScheme({ sites, stretch, isDamped }: SchemeContext, order: number, lines: Lines): Scheme {
  const collisions = collisionRate(sites);
  const staggered = centredDifference(1, order);
  const slope: Scheme["slope"] = (plane, axis, point) => lines.slope(plane, axis, point);

  /** The derivative of ∂u/∂x + M along an axis. */
  const stiffness = (axis: number, node: Point, currents: Currents): Terms => {
    // An absorber stretches two first differences in turn, which above order 2 are not the second difference.
    const isStretched = stretch(1 + axis, axis, node).length > 0;
    const onFace = (face: Point): Terms => [
      ...currents(1 + axis, face),
      ...(isStretched ? slope(0, axis, face) : []),
    ];
    const driven = applyDifference(sites, staggered, axis, node, onFace);
    return isStretched ? driven : [...driven, ...lines.curvature(0, axis, node)];
  };

  return {
    gain: (plane, point) => plainGain(sites, plane, sites.regionAt(point)),
    slope,
    rate(plane, point, currents) {
      const region = sites.regionAt(point);
      const { a, b } = sites.material(region);
      if (plane === 0) return weighTerms([1, -1 / a], [sites.value(RATE, point), currents(0, point)]);
      if (plane !== RATE) return firstOrderRate(sites, slope, [plane, point, currents]);
      // Outside metal the two terms in γ cancel. The paper keeps them, which slows every cell.
      const gamma = isDamped && plasmaSquared(sites, region) === 0 ? 0 : collisions;
      return sumTerms([
        [-gamma, sites.value(RATE, point)],
        [-plasmaSquared(sites, region) / a, sites.value(0, point)],
        ...sites.axes.flatMap((axis) => [
          [1 / (a * b), stiffness(axis, point, currents)] as const,
          [-gamma / a, slope(1 + axis, axis, point)] as const,
        ]),
      ]);
    },
  };
}

function curvedLines(context: SchemeContext): Lines {
  const { sites } = context;
  const fieldsAt = (region: number, point: Point): OneSided => {
    const fit = (plane: number): OneSidedFit => new OneSidedFit(sites, plane, region, point, FIT_RADIUS);
    const u = fit(0);
    return {
      value: u.value(),
      rate: u.value((node) => sites.value(RATE, node)),
      laplacian: sites.axes.flatMap((axis) => u.derivative(axis, 2)),
      divergence: sites.axes.flatMap((axis) => fit(1 + axis).derivative(axis, 1)),
    };
  };
  return new MatchedLines(context, (plane, crossing) =>
    jumpAt(context, plane, crossing, (region) => fieldsAt(region, crossing.point)),
  );
}

/** The paper's baseline, which differences straight across interfaces. */
function plainLines(sites: Sites): Lines {
  const [slope, curvature] = [centredDifference(1, 2), centredDifference(2, 3)].map(
    (difference): Scheme["slope"] =>
      (plane, axis, point) =>
        applyDifference(sites, difference, axis, point, (site) => sites.value(plane, site)),
  );
  return { slope, curvature };
}
