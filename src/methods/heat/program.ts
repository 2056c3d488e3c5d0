/** Puts the augmented system together, in two dimensions or three, once the walls have their fictitious values. */
import { maxAbs } from "../../numerics/scalar";
import type { Terms } from "../../numerics/sparse";
import { extentsOf } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import { diffusionTime, diffusivityOf, thermalWavelength } from "../../scenario/heat";
import type { Scenario } from "../../scenario/schema";
import type { Program, Settings } from "../../solver/contract";
import { usefulBand } from "../../sources/waveform";
import type { Conductor } from "./body";
import { inverseEigenvalues, nodeCount, scenePlace } from "./box";
import type { HeatData } from "./data";
import type { Fictitious } from "./fictitious";
import { heatingRows, initialTemperatures, type SourceShares } from "./heating";
import { assembleJumps, type ClosedCrossing, type Place } from "./jumps";
import { Levels } from "./levels";
import { planSchurSolve } from "./schur";

const STEPS_A_PERIOD = 48;
/** Four half-steps of backward Euler restore Crank–Nicolson's order on rough data (Rannacher, 1984). */
const SMOOTH_STEPS = 2;
/** In the lab, set-up may take about as long as this many steps. */
const STEPS_BETWEEN_EDITS = 10;

export function buildProgram(
  scenario: Scenario,
  settings: Settings,
  body: Conductor,
  crossings: ClosedCrossing[],
  sharesOf: SourceShares,
): { program: Program<HeatData>; warnings: string[] } {
  const { box } = body;
  const beta = diffusivityOf(scenario);
  const conductance = beta / box.spacing;
  if (crossings.length === 0) {
    throw InputError.at(
      ["objects"],
      "Walls cover every node, so nothing conducts. Draw a shape in a material that is no wall, or raise the resolution.",
    );
  }

  const levels = new Levels();
  const datumOf = ({ wall: { wall, path }, foot, normal }: Fictitious<Place>): Terms => {
    const driver =
      wall.kind === "flux"
        ? levels.driverFor(wall.flux, [...path, "flux"])
        : levels.driverFor(wall.temperature, [...path, "temperature"]);
    return driver(scenePlace(box, foot), normal);
  };
  const values = crossings.flatMap((crossing) => crossing.values);
  const warnings = values.some(({ wall }) => wall.isOpenSide)
    ? [
        'Heat has no absorber, so an open side is held at 0. Make it "pec" to keep that, or "pmc" to insulate it.',
      ]
    : [];
  const jumps = assembleJumps(body, crossings, datumOf);
  const heating = heatingRows(scenario, body, levels, sharesOf, warnings);
  const temperatures = initialTemperatures(scenario, body);
  const initialState = new Float64Array(2 * nodeCount(box));
  initialState.set(temperatures);
  initialState.set(body.areas(), nodeCount(box));

  const dt = chooseStep(scenario, settings, box.spacing);
  const kappa = (2 * box.spacing ** 2) / (beta * dt);
  const factors = inverseEigenvalues(box, kappa);
  const steps = settings.isEditable
    ? STEPS_BETWEEN_EDITS
    : (scenario.solver.until ?? diffusionTime(scenario)) / dt;
  const data: HeatData = {
    ...jumps,
    box,
    initialState,
    factors,
    heating,
    levelCount: levels.count,
    levelRows: { mean: levels.stageAt("mean"), middle: levels.stageAt("middle"), end: levels.stageAt("end") },
    schur: planSchurSolve({ box, factors, ...jumps }, steps, settings),
    smoothSteps: settings.switches.smoothStart ? SMOOTH_STEPS : 0,
    conductance,
  };

  // The index that gives a thermal wave its wavelength, which is what the guards ask of it.
  const frequency = scenario.sources[0]?.waveform.frequency ?? 1;
  const index = 1 / (frequency * thermalWavelength(scenario, frequency));
  const [min, max] = [0, 1].map((end) =>
    scenePlace(
      box,
      box.first.map((first, axis) => first + end * box.count[axis] - 0.5),
    ),
  );
  const program: Program<HeatData> = {
    data,
    dt,
    stableDt: Infinity,
    cells: nodeCount(box),
    indexRange: [index, index],
    crossingTime: diffusionTime(scenario),
    signals: levels.signals,
    drive: levels.count * (maxAbs(jumps.fromWalls.weights) + maxAbs(heating.weights)) * (1 + 2 / kappa),
    raster: {
      width: box.count[0],
      height: box.count[1],
      min: [min[0], min[1]],
      max: [max[0], max[1]],
      ...(box.cells.length === 3 && { layers: { count: box.count[2], min: min[2], max: max[2] } }),
      fluxLag: 0,
      isPositive: levels.isPositive && temperatures.every((value) => value >= 0),
      fluxScale: (6 * beta) / Math.max(...extentsOf(scenario.domain)),
    },
    layoutKey: JSON.stringify(["heat", box]),
  };
  return { program, warnings };
}

/** A whole number of steps reaches the end time, and a source's period has plenty. */
function chooseStep(scenario: Scenario, { options }: Settings, spacing: number): number {
  const { until } = scenario.solver;
  if (options.steps > 0) {
    if (until) return until / options.steps;
    throw InputError.at(
      ["solver", "options", "steps"],
      "Needs an end time to divide. Set solver.until, or give 0.",
    );
  }
  const fastest = Math.max(0, ...scenario.sources.map(({ waveform }) => usefulBand(waveform)[1]));
  const wanted = Math.min(
    (options.spread * spacing) ** 2 / diffusivityOf(scenario),
    1 / (STEPS_A_PERIOD * fastest),
  );
  return until ? until / Math.ceil(until / wanted - 1e-9) : wanted;
}
