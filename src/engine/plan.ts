/** Set-up: from a scenario to the plain data that either back end can run. */
import { highestIndexOf } from "../materials/dispersion";
import { materialNamed, namesInUse } from "../materials/fill";
import { AUTO, chooseMethod, loadSolver, METHODS, resolveOptions } from "../methods/registry";
import { clamp, roundTo } from "../numerics/scalar";
import { packRows, type SparseMatrix } from "../numerics/sparse";
import { extentsOf, isInSpace } from "../scenario/domain";
import { InputError } from "../scenario/errors";
import { thermalWavelength } from "../scenario/heat";
import { frequenciesOf } from "../scenario/monitors";
import type { Scenario } from "../scenario/schema";
import type { Discretisation, MethodDescriptor, Program, Sample, Settings } from "../solver/contract";
import type { SolidDiscretisation, Watch } from "../solver/solid-contract";
import { spectralCeiling } from "../sources/waveform";
import { AMPLE_POINTS, highestFrequency, type Warning, warningsFor } from "./guards";
import { resolutionForSkin } from "./material-guards";
import { kindOf, type MonitorLayout } from "./monitors";
import { observersOf } from "./monitors/observers";

export interface Plan {
  scenario: Scenario;
  method: string;
  resolution: number;
  program: Program;
  warnings: Warning[];
  /** The time that a wave takes to cross the domain at its slowest. */
  crossingTime: number;
  layouts: MonitorLayout[];
  /** Every monitor's traces. */
  traces: SparseMatrix;
  /** For each monitor, the samples to transform. */
  spectra: { samples: SparseMatrix; frequencies: number[] }[];
  /** Spectra take a sample, and surveys a look, once in this many steps. */
  spectrumStride: number;
  surveyStride: number;
}

/** The most values in one array on the CPU back end: 1 GiB, of the 4 that WebAssembly can address. */
export const CPU_CAPACITY = 2 ** 27;
const MOST_SPECTRUM_VALUES = 2 ** 23;

export const prepare = (scenario: Scenario, capacity = CPU_CAPACITY, hasBanks = false): Promise<Plan> =>
  new Planner().prepare(scenario, capacity, false, hasBanks);

export function settingsFor(
  scenario: Scenario,
  capacity: number,
  isEditable = false,
): { method: MethodDescriptor; settings: Settings } {
  const method = chooseMethod(scenario);
  const resolution = scenario.solver.resolution ?? defaultResolution(scenario);
  return { method, settings: { ...resolveOptions(method, scenario), resolution, capacity, isEditable } };
}

/** Remembers its last set-up, so that an edit rebuilds only what it changes. */
export class Planner {
  private last: { key: string; discretisation: Discretisation | SolidDiscretisation } | undefined;

  constructor(private readonly isEditable = false) {}

  /** With `mayRevise`, the plan may be a revision of the last one, which must then be the one that is running. */
  async prepare(
    scenario: Scenario,
    capacity: number,
    mayRevise: boolean,
    hasBanks = false,
    watch?: Watch,
  ): Promise<Plan> {
    const { method, settings } = settingsFor(scenario, capacity, this.isEditable);
    settings.hasBanks = hasBanks;
    const solver = await loadSolver(method, scenario);
    const key = JSON.stringify([method.id, settings]);
    const { last } = this;
    // A set-up that fails half-way leaves nothing to build on.
    this.last = undefined;
    const earlier = mayRevise && last?.key === key ? last.discretisation : undefined;
    const revised = earlier && "revise" in earlier ? earlier.revise?.(scenario) : undefined;
    const adapted = "adapt" in solver ? await solver.adapt?.(scenario, settings, watch) : undefined;
    const discretisation = revised ?? adapted ?? solver.discretise(scenario, settings);
    const plan = planFor(scenario, method, settings.resolution, discretisation);
    this.last = { key, discretisation };
    return plan;
  }
}

export function planFor(
  scenario: Scenario,
  method: MethodDescriptor,
  resolution: number,
  discretisation: Discretisation | SolidDiscretisation,
): Plan {
  const { program } = discretisation;

  const traces: Sample[] = [];
  const layouts: MonitorLayout[] = [];
  const warnings: Warning[] = [
    ...discretisation.warnings.map((message) => ({ message })),
    ...(discretisation.spots ?? []),
  ];
  const spectra = scenario.monitors.map((monitor, number) => {
    const request = kindOf(monitor).request(monitor, scenario, observersOf(scenario, discretisation));
    const [traced, transformed] = [request.traces ?? [], request.spectra ?? []];
    const frequencies = frequenciesOf(monitor);
    if (transformed.length * frequencies.length > MOST_SPECTRUM_VALUES) {
      const most = Math.floor(MOST_SPECTRUM_VALUES / transformed.length);
      throw InputError.at(
        ["monitors", number, "frequencies"],
        `Too many for this grid. Give at most ${most}.`,
      );
    }
    if ("at" in monitor && (traced[0] ?? transformed[0]).terms.length === 0) {
      const solid = scenario.physics === "heat" ? "a wall" : "metal";
      warnings.push({ message: `"${monitor.id}" lies inside ${solid}, where there is no field.` });
    }
    layouts.push({
      firstTrace: traces.length,
      traceOffsets: traced.map(({ timeOffset }) => timeOffset),
      spectrumOffsets: transformed.map(({ timeOffset }) => timeOffset),
      facts: request.facts ?? {},
    });
    traces.push(...traced);
    return { samples: packRows(transformed.map(({ terms }) => terms)), frequencies };
  });

  return {
    scenario,
    method: method.id,
    resolution,
    program,
    warnings: [...warningsFor(scenario, method, resolution, program), ...warnings],
    crossingTime: program.crossingTime ?? Math.hypot(...extentsOf(scenario.domain)) * program.indexRange[1],
    layouts,
    traces: packRows(traces.map(({ terms }) => terms)),
    spectra,
    spectrumStride: spectrumStride(scenario, program),
    surveyStride: surveyStride(scenario, program),
  };
}

/** The method's own choice, or ample points per wavelength in the densest uniform material and at least 100 cells across, or 32 in 3D. */
export function defaultResolution(scenario: Scenario): number {
  const { method: id } = scenario.solver;
  const method = METHODS.find((other) => (id === AUTO ? !other.obstacle(scenario) : other.id === id));
  if (method?.defaultResolution) return method.defaultResolution(scenario);
  const fewest = (isInSpace(scenario) ? 32 : 100) / Math.max(...extentsOf(scenario.domain));
  if (scenario.physics === "heat") {
    const forWaves = AMPLE_POINTS / thermalWavelength(scenario, highestFrequency(scenario));
    return roundTo(Math.max(forWaves, fewest), 2);
  }
  const forWaves = AMPLE_POINTS * highestWavenumber(scenario);
  const forMetals = Math.min(resolutionForSkin(scenario), (isInSpace(scenario) ? 2 : 4) * fewest);
  return roundTo(Math.max(forWaves, forMetals, fewest), 2);
}

/** The most waves in a unit of length, in the densest uniform material. */
export function highestWavenumber(scenario: Scenario): number {
  const constant = (value: number | string): number => (typeof value === "number" ? value : 1);
  const indices = namesInUse(scenario)
    .map((name) => materialNamed(scenario, name))
    .map(({ epsilon, mu }) => Math.sqrt(constant(epsilon) * constant(mu)));
  return highestFrequency(scenario) * Math.max(...indices, highestIndexOf(scenario));
}

/** The widest spacing of samples at which nothing in the fields can alias onto a monitored frequency. */
function spectrumStride({ sources, monitors, initial }: Scenario, { dt }: Program): number {
  if (initial) return 1;
  const present = Math.max(0, ...sources.map(({ waveform }) => spectralCeiling(waveform)));
  const monitored = Math.max(0, ...monitors.map((monitor) => Math.max(0, ...frequenciesOf(monitor))));
  return clamp(Math.floor(1 / ((present + monitored) * dt)), 1, 1024);
}

/** Eight surveys a period for a plot of the energy, and otherwise about one, which the colour scale follows. */
function surveyStride(scenario: Scenario, { dt, stableDt }: Program): number {
  if (dt > stableDt) return 2;
  // A step of heat flow costs far more than a survey.
  if (scenario.physics === "heat") return 1;
  const period = 1 / (highestFrequency(scenario) * dt);
  const isPlotted = scenario.monitors.some(({ kind }) => kind === "energy");
  return isPlotted ? clamp(Math.floor(period / 8), 1, 16) : clamp(Math.floor(period), 32, 128);
}
