/** Algorithm 1 of Rieben, Rodrigue and White, with the coefficients of their Table 2. */
import type { Stepper } from "../../numerics/damped-steppers";

/** Each stage moves E for a time β, with the loss taken by the trapezoidal rule, and then B for a time α. */
function symplectic(alphas: number[], betas: number[], limits: Stepper["limits"]): Stepper {
  return {
    registers: 1,
    carried: [0],
    evaluations: betas.filter((beta) => beta !== 0).length,
    limits,
    step(system) {
      // Each field's source is read on the other's clock.
      let [electric, magnetic] = [0, 0];
      betas.forEach((beta, m) => {
        const stage = { a: beta / 2, b: beta / 2, start: magnetic, end: magnetic };
        if (beta !== 0) system.kickV(0, { ...stage, boundaryTimes: [magnetic, magnetic] });
        electric += beta;
        system.kickU(0, alphas[m], electric);
        magnetic += alphas[m];
      });
    },
  };
}

const ROOT = Math.cbrt(2);
const [OUTER, INNER] = [(2 + ROOT + 1 / ROOT) / 6, (1 - ROOT - 1 / ROOT) / 6];

/** By order. The limits on waves are the true ones, where the paper's (55) is unstable. A stage that runs backwards limits the loss. */
export const SYMPLECTIC: Record<number, Stepper> = {
  1: symplectic([1], [1], { wave: 2, damping: Infinity }),
  2: symplectic([1 / 2, 1 / 2], [0, 1], { wave: 2, damping: Infinity }),
  3: symplectic([2 / 3, -2 / 3, 1], [7 / 24, 3 / 4, -1 / 24], { wave: 2.507, damping: 0.2 }),
  4: symplectic([OUTER, INNER, INNER, OUTER], [0, 1 / (2 - ROOT), 1 / (1 - ROOT ** 2), 1 / (2 - ROOT)], {
    wave: 1.573,
    damping: 0.2,
  }),
};
