/**
 * The jump conditions of Zhang et al. along a grid line, for u and for the flux along that line. They follow from
 *
 *   [u] = 0    [∂u/∂n / b] = 0    [w·n] = 0    [b w·τ] = 0    [div w / a] = 0    curl w = 0
 *
 * and from differentiating the conditions on w along the interface, whose curvature the paper leaves out.
 * Below, e is the line's direction and p the other axis, and the normal is (c, s) in those.
 */
import { type Terms, weighTerms } from "../../numerics/sparse";
import type { Jump } from "../../stencil/fictitious";
import { OneSidedFit } from "../../stencil/one-sided-fit";
import type { SchemeContext } from "../../stencil/scheme";
import type { Crossing } from "../../stencil/sites";

const FIT_RADIUS = 3;

export function jumpAt({ sites, stretch }: SchemeContext, plane: number, crossing: Crossing): Jump {
  const { axis, point, below, above } = crossing;
  const [lower, upper] = [below, above].map((region) => sites.material(region));
  // Terms off the line come from the side of lower b. From the other, the system for the ghosts can be singular.
  const isAbove = upper.b === lower.b ? upper.a < lower.a : upper.b < lower.b;
  const [reference, plus, minus, sense] = isAbove ? [above, upper, lower, 1] : [below, lower, upper, -1];
  const [c, s] = [sense * crossing.normal[axis], sense * crossing.normal[1 - axis]];
  const isFlat = sites.axes.length === 1;
  const fit = (fitted: number): OneSidedFit => new OneSidedFit(sites, fitted, reference, point, FIT_RADIUS);

  if (plane === 0) {
    // (3.14) and (3.18)
    const m = minus.b / plus.b;
    const sideways = m === 1 || isFlat ? [] : fit(0).derivative(1 - axis, 1);
    return {
      reference,
      across: ([value, slope]) => [
        value,
        weighTerms([m * c * c + s * s, (m - 1) * s * c], [slope, sideways]),
      ],
    };
  }

  // (3.16) and (3.20)
  const r = plus.b / minus.b;
  const bend = sense * crossing.curvature * (1 - r);
  const other = isFlat ? undefined : fit(2 - axis);
  const wp = other?.value() ?? [];
  const shear = other?.derivative(axis, 1) ?? [];
  const spread = other ? [...other.derivative(1 - axis, 1), ...absorbed()] : [];
  /** An interface may run into an absorber, which stretches the derivative along it. */
  function absorbed(): Terms {
    if (stretch(2 - axis, 1 - axis, point).length === 0) return [];
    return fit(0).value((node) => stretch(2 - axis, 1 - axis, node));
  }
  return {
    reference,
    across([we, slope]) {
      const [normal, tangential] = [weighTerms([c, s], [we, wp]), weighTerms([-s, c], [we, wp])];
      const gradient = [slope, shear, spread];
      // The gradient of w on the far side, in the frame of the interface.
      const tt = weighTerms([r * s * s, -2 * r * s * c, r * c * c, bend], [...gradient, normal]);
      const nt = weighTerms([-s * c, c * c - s * s, s * c, bend], [...gradient, tangential]);
      const nn = weighTerms([minus.a / plus.a, minus.a / plus.a, -1], [slope, spread, tt]);
      return [
        weighTerms([c, -s * r], [normal, tangential]),
        weighTerms([c * c, -2 * s * c, s * s], [nn, nt, tt]),
      ];
    },
  };
}
