/** One pane of a comparison: a run, and the exact solution on its raster if there is one. */
import { pointsPerWavelength } from "../../engine/guards";
import { prepare } from "../../engine/plan";
import type { Scenario } from "../../scenario/schema";
import type { Raster } from "../../solver/contract";
import { recogniseField } from "../exact";
import type { ExactFacts, ExactField } from "../exact/solution";
import { FieldRun } from "./field-run";

export interface PaneFacts {
  method: string;
  resolution: number;
  dt: number;
  stableDt: number;
  cells: number;
  /** Infinite in a scene without a source. */
  pointsPerWavelength: number;
  raster: Raster;
  warnings: string[];
  exact: ExactFacts | undefined;
}

export const isUnstable = (facts: PaneFacts | undefined): boolean => !!facts && facts.dt > facts.stableDt;

export interface Snapshot {
  time: number;
  /** The steps that this time is, which need not be whole. */
  steps: number;
  values: Float64Array;
  /** The factor by which the norm changed in the latest step. */
  growth: number;
  /** Absent if there is no exact solution, or none at this time. */
  exact: Float64Array | undefined;
}

export class Pane {
  static async create(scenario: Scenario, capacity?: number): Promise<Pane> {
    const started = performance.now();
    const plan = await prepare({ ...scenario, monitors: [] }, capacity);
    const run = await FieldRun.create(plan);
    const seconds = (performance.now() - started) / 1e3;
    const { dt, stableDt, cells, raster, planeLead } = plan.program;
    // Unless the method says when a plane pulse arrives, the exact pulse cannot be placed.
    const isUntimed = scenario.sources.some(
      ({ kind, waveform }) => kind === "plane" && waveform.kind === "pulse" && planeLead === undefined,
    );
    const solution = isUntimed ? undefined : recogniseField(scenario);
    const facts: PaneFacts = {
      method: plan.method,
      resolution: plan.resolution,
      dt,
      stableDt,
      cells,
      raster,
      pointsPerWavelength: pointsPerWavelength(scenario, plan.resolution, plan.program),
      warnings: plan.warnings.map(({ message }) => message),
      exact: solution && {
        name: solution.name,
        validFrom: solution.validFrom,
        validUntil: solution.validUntil,
        isSteady: solution.isSteady,
      },
    };
    return new Pane(facts, run, solution?.on(raster), seconds);
  }

  private constructor(
    readonly facts: PaneFacts,
    private run: FieldRun,
    private readonly exact: ExactField | undefined,
    /** Spent in the solver so far. The exact solution is not counted. */
    public seconds: number,
  ) {}

  async rewind(): Promise<void> {
    this.run = await FieldRun.create(this.run.plan);
  }

  /** Times must not decrease until the pane is rewound. */
  async at(time: number, onProgress?: (time: number) => void, wantsExact = true): Promise<Snapshot> {
    const { validFrom = 0, validUntil = 0 } = this.facts.exact ?? {};
    const started = performance.now();
    const values = await this.run.at(time, onProgress);
    this.seconds += (performance.now() - started) / 1e3;
    const exact = wantsExact && time >= validFrom && time <= validUntil ? this.exact?.(time) : undefined;
    return { time, steps: this.run.stepsTo(time), values, growth: this.run.growth, exact };
  }
}
