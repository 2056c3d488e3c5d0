/** The five integrators that Sármány, Botchev, van der Vegt and Verwer compare. */
import { type DampedSystem, type Stepper, STEPPERS } from "../../numerics/damped-steppers";

/** SSPRK(4,3): four Euler steps of τ/2, with one return towards the start. */
function strongStability(system: DampedSystem): void {
  const [STAGE, SLOPE] = [1, 2];
  [0, 1 / 2, 1, 1 / 2].forEach((time, k) => {
    const from = k === 0 ? 0 : STAGE;
    system.slope(SLOPE, from, time);
    system.blend(k === 3 ? 0 : STAGE, [1, from], [1 / 2, SLOPE]);
    if (k === 2) system.blend(STAGE, [2 / 3, 0], [1 / 3, STAGE]);
  });
}

export const CURL_STEPPERS: Record<string, Stepper> = {
  co2: STEPPERS.co2,
  co4: STEPPERS.co4,
  gex4: STEPPERS.gex4,
  lex4: STEPPERS.lex4,
  ssprk: {
    registers: 3,
    carried: [0],
    evaluations: 4,
    limits: { wave: 2.15, damping: 3 },
    step: strongStability,
  },
};
