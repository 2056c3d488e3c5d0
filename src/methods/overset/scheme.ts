/** The modified-equation scheme (3.3) of Henshaw's overlapping-grid solver, with the dissipation that an overlap needs. */
import { sum } from "../../numerics/scalar";
import { centredForcing, centredOperators, MIDPOINT_POTENTIAL, stepBack } from "../../overlap/centred";
import { courantOf, plainLaplacian, symmetricLaplacian } from "../../overlap/laplacians";
import {
  addTo,
  EVERYWHERE,
  FIRST_OWN_PLANE,
  INCREMENT,
  INTERIOR,
  type Medium,
  type OverlapScheme,
  POTENTIAL,
  SCALAR,
  type Setting,
  STEPPED,
  update,
  WAVE,
  type Zone,
} from "../../overlap/scheme";
import type { Stencil } from "../../overlap/stencil";

/** u before the step, where the walls or interpolation will set it. */
const PREVIOUS = FIRST_OWN_PLANE;

export interface Design {
  order: 2 | 4;
  /** SD operators in place of FD. */
  isSymmetric: boolean;
  /**
   * `scaled` is a difference of two more than the order, where grids overlap, in proportion to the Courant number.
   * `fixed` is (9.9), a fourth difference on every grid.
   */
  damping: "scaled" | "fixed";
  /** For `scaled`, a multiple of the upwind scheme's. For `fixed`, αc² of (9.9). */
  strength: number;
}

/** Waves that cannot leave have time to grow at the overlap, and so need more damping. */
const trappingOf = ({ isSealed, slowness = 1 }: Medium): number => (isSealed ? 3 : Math.min(slowness, 2));

export function centredScheme({ order, isSymmetric, damping, strength }: Design): OverlapScheme {
  const laplacian = isSymmetric ? symmetricLaplacian : plainLaplacian;
  const damped: Zone[] = strength === 0 ? [] : damping === "fixed" ? INTERIOR : ["overlap"];
  const degree = damping === "fixed" ? 2 : order / 2 + 1;
  const upwindWeight = order === 4 ? 5 / 288 : 1 / 8;
  const dissipation = ({ metric, dt, medium }: Setting): Stencil => {
    const weight = strength * trappingOf(medium) * upwindWeight * (-1) ** (degree + 1);
    const { overAxes, times, second } = metric.calculus;
    return overAxes((axis) =>
      damping === "fixed"
        ? times(-strength * dt, second(axis, 2))
        : times(weight, courantOf(metric, axis), second(axis, degree)),
    );
  };

  return {
    order,
    planes: PREVIOUS + 1,
    filled: [{ plane: SCALAR }],
    potential: MIDPOINT_POTENTIAL,
    stableStep(rates, hasOverlap, medium) {
      // The shortest wave is stable while |S| + 2 |dissipation| ≤ 4.
      const perStep =
        damping === "fixed" ? rates.length : hasOverlap ? trappingOf(medium) * upwindWeight * sum(rates) : 0;
      const excess = (dt: number): number => {
        const z = (2 * dt * Math.hypot(...rates)) ** 2;
        return (order === 4 ? (4 * z) / 3 - z ** 2 / 12 : z) + 2 * 4 ** degree * strength * perStep * dt - 4;
      };
      let [low, high] = [0, 1 / Math.hypot(...rates)];
      if (strength * perStep === 0) return high;
      while (high - low > 1e-12 * high)
        [low, high] = excess((low + high) / 2) > 0 ? [low, (low + high) / 2] : [(low + high) / 2, high];
      return low;
    },
    step(setting) {
      const { metric } = setting;
      const { S } = centredOperators(metric, order, laplacian);
      const plain = INTERIOR.filter((zone) => !damped.includes(zone));
      return [
        [
          addTo(EVERYWHERE, POTENTIAL, [SCALAR, 1]),
          update(["set"], PREVIOUS, [SCALAR, 1]),
          update(damped, WAVE, [SCALAR, S], [INCREMENT, dissipation(setting)]),
        ],
        [addTo(plain, INCREMENT, [SCALAR, S]), addTo([...damped, "layer"], INCREMENT, [WAVE, 1])],
        "force",
        [addTo(STEPPED, SCALAR, [INCREMENT, 1])],
        "fill",
        [update(["set"], INCREMENT, [SCALAR, 1], [PREVIOUS, -1])],
      ];
    },
    forcing: ({ metric }) => centredForcing(metric, order, STEPPED, INCREMENT),
    start({ metric }) {
      const [onScalar, onRate] = stepBack(metric, centredOperators(metric, order, laplacian));
      return [
        "fill",
        [update(STEPPED, WAVE, [SCALAR, onScalar], [INCREMENT, onRate])],
        [update(STEPPED, INCREMENT, [WAVE, 1])],
      ];
    },
  };
}
