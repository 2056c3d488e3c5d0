import type { Scenario } from "../scenario/schema";
import type { Program } from "../solver/contract";
import { StaggeredCpuStepper } from "./cpu-stepper";
import type { StaggeredData } from "./data";
import { sampleInitialFields } from "./initial-fields";
import type { Medium } from "./medium";
import type { Patch } from "./patch";
import { depolarize } from "./polarization";

/** The state for the scenario's initial fields: u at time 0, and the flux half a step earlier. */
export function initialState(
  scenario: Scenario,
  program: Program<StaggeredData>,
  patch: Patch,
  medium: Medium,
): Float64Array {
  const given = sampleInitialFields(scenario, patch, medium, program.data.stateSize);

  // Starting the flux at time 0 would cost an order of accuracy, so it goes back by half of its first change.
  const stepper = new StaggeredCpuStepper(program);
  stepper.takeOver(given);
  depolarize(program.data.polarization, stepper.state);
  const start = stepper.state.slice();
  stepper.advanceFlux();
  return start.map((value, i) => (program.data.gain[i] === 0 ? 0 : value - (stepper.state[i] - value) / 2));
}
