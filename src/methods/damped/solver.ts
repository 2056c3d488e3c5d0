/** Yee's staircased grid, under one of the steppers for damped systems. */
import { type Stepper, type StepperName, STEPPERS } from "../../numerics/damped-steppers";
import { largestStableStep } from "../../numerics/damped-systems";
import { maxAbs, roundTo, sum } from "../../numerics/scalar";
import type { Scenario } from "../../scenario/schema";
import type { Discretisation, Program, Settings, Solver } from "../../solver/contract";
import { largestDrive } from "../../solver/rows";
import { writeRegular } from "../../staggered/coefficients";
import { addCurrents } from "../../staggered/currents";
import { latticeOf } from "../../staggered/grid";
import { leadTime } from "../../staggered/incident-line";
import { sampleInitialFields } from "../../staggered/initial-fields";
import { stableStepOf } from "../../staggered/medium";
import { createObservers, rasterOf, rasterStrideOf } from "../../staggered/observers";
import { addPlaneWave } from "../../staggered/plane-wave";
import { Sampler } from "../../staggered/sampler";
import { layOutWithSponge, type SpongeRate } from "../../staggered/sponge";
import { DampedCpuStepper } from "./cpu-stepper";
import type { DampedData } from "./data";
import { createGpuStepper } from "./gpu-stepper";
import { RateAssembly, Recorder } from "./recorder";

export const solverFor = (name: StepperName): Solver<DampedData> => ({
  discretise: (scenario, settings) => discretise(scenario, settings, name),
  createCpu: (program) => new DampedCpuStepper(program),
  createGpu: createGpuStepper,
});

function discretise(scenario: Scenario, settings: Settings, name: StepperName): Discretisation<DampedData> {
  const stepper: Stepper = STEPPERS[name];
  const { grid, patch, medium, indexRange, sponge, warnings } = layOutWithSponge(
    scenario,
    settings,
    3.1 * stepper.registers,
  );
  const assembly = new RateAssembly(grid);
  writeRegular(assembly, patch, medium);
  const conduction = maxAbs(assembly.loss);
  addSponge(assembly, sponge.rateAt);

  // Leapfrog's limit is 2 over the grid's highest angular frequency.
  const highestFrequency = 2 / stableStepOf(patch);
  const stableDt = largestStableStep(stepper, highestFrequency, maxAbs(assembly.loss));
  const dt = settings.options.courant * stableDt;
  const slowdown = stepper.limits.wave / (highestFrequency * stableDt);
  if (slowdown > 2 && conduction > 0)
    warnings.push(
      `Conduction makes the step of "${name}" ${roundTo(slowdown, 2)} times shorter. It does not limit "co2" or "gex4".`,
    );

  const incidentLines = scenario.sources.flatMap((source, i) =>
    source.kind === "plane" ? [addPlaneWave(assembly, patch, medium, source, i)] : [],
  );
  const sampler = new Sampler(assembly, patch, medium);
  addCurrents(assembly, sampler, scenario);

  const recorder = new Recorder(assembly, incidentLines, patch.metalPins ? "scalar" : "flux", dt);
  const operations = recorder.record((system) => stepper.step(system));
  const registerSize = assembly.stateSize;
  const copies = [...new Set([0, ...stepper.carried])];
  // (3.13), which CO2 conserves exactly. The magnetic field is the flux in TM, and the scalar in TE.
  const correction = name === "co2" ? dt ** 2 / 4 : 0;
  const data: DampedData = {
    grid,
    incidentLines,
    rasterStride: rasterStrideOf(grid),
    registerSize,
    stateSize: stepper.registers * registerSize,
    gain: assembly.gain,
    rate: assembly.loss,
    operations,
    clearing: recorder.record(() => copies.forEach((register) => recorder.clear(register))),
    energyCorrection: patch.metalPins ? [0, correction] : [correction, 0],
    initialState: undefined,
  };
  if (scenario.initial) {
    const given = sampleInitialFields(scenario, patch, medium, registerSize).map((value, i) =>
      assembly.gain[i] > 0 ? value : 0,
    );
    data.initialState = new Float64Array(data.stateSize);
    for (const register of copies) data.initialState.set(given, register * registerSize);
  }

  const lattice = latticeOf(grid);
  const program: Program<DampedData> = {
    data,
    dt,
    stableDt,
    cells: assembly.cells,
    indexRange,
    signals: recorder.signals,
    drive: sum(
      operations.map((operation) => (operation.kind === "update" ? largestDrive(operation.rows) : 0)),
    ),
    raster: rasterOf(grid, 0),
    planeLead: incidentLines[0] && leadTime(incidentLines[0], grid),
    layoutKey: JSON.stringify([name, scenario.physics, grid, incidentLines]),
    lattice: {
      ...lattice,
      unknowns: lattice.unknowns.map(([start]) => copies.map((register) => register * registerSize + start)),
      work: lattice.work * stepper.evaluations,
    },
  };
  return {
    program,
    warnings: [...warnings, ...assembly.warnings],
    ...createObservers(
      { assembly, patch, medium, sampler, incidentLines, highestIndex: indexRange[1] },
      ({ terms }) => ({ terms, timeOffset: 0 }),
    ),
  };
}

/** Equal rates on the scalar and the flux leave the impedance as it is. */
function addSponge({ grid, loss, gain }: RateAssembly, rateAt: SpongeRate): void {
  for (let component = 0, index = 0; component < 3; component++) {
    const [columns, rows] = grid.map(({ size }, axis) =>
      Array.from({ length: size }, (_, cell) => rateAt(axis, cell + (component === 1 + axis ? 0 : 0.5))),
    );
    for (const row of rows) {
      for (let i = 0; i < columns.length; i++, index++) if (gain[index] > 0) loss[index] += row + columns[i];
    }
  }
}
