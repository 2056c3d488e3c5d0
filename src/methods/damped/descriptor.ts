/** Each stepper for damped systems is a method of its own, on Yee's staircased grid. */
import type { StepperName } from "../../numerics/damped-steppers";
import type { MethodDescriptor } from "../../solver/contract";
import { spongeDescriptor } from "../../staggered/descriptor";
import { stableStep } from "../../staggered/grid";

/** `stretch` is the stepper's largest step over leapfrog's, without damping. */
const describe = (id: StepperName, stretch: number, summary: string): MethodDescriptor => ({
  ...spongeDescriptor,
  id,
  title: `Yee with ${id.toUpperCase()}`,
  summary,
  smallestFeature: 1.5,
  stableStep: (spacings, speed) => stretch * stableStep(spacings, speed),
  schemes: [{ title: `Yee with ${id.toUpperCase()}`, options: {} }],
  load: async () => (await import("./solver")).solverFor(id),
  about: async () => (await import("./about")).aboutStepper(id),
});

export const DAMPED_METHODS = [
  describe("co2", 1, "Leapfrog with trapezoidal damping. Conductivity never limits its step."),
  describe(
    "rk4",
    Math.SQRT2,
    "The classical Runge–Kutta method: fourth order in time, and slightly damping.",
  ),
  describe("co4", 1.5, "Five stages of CO2: fourth order in time, with no damping of its own."),
  describe("gex4", 1, "Two runs of CO2, combined at output: fourth order in time at any conductivity."),
  describe("lex4", 1.425, "CO2 extrapolated at every step: fourth order in time at any conductivity."),
];
