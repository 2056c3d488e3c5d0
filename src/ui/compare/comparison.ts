/** Keeps the panes of an experiment at one time. Each runs in its own worker, in float64. */
import { createStore } from "zustand";
import { type Experiment, scenarioFor } from "../../analysis/compare/experiment";
import { type Norms, relativeTo, sizeOf, subtractFields } from "../../analysis/compare/fields";
import { isUnstable, type PaneFacts, type Snapshot } from "../../analysis/compare/pane";
import { dimensionOf, extentsOf } from "../../scenario/domain";
import { messageOf } from "../../scenario/errors";
import { carrierFrequency } from "../../sources/waveform";
import { type Moment, remember, ROWS } from "../line/space-time";
import { type AnalysisWorker, createAnalysisWorker } from "../views/analysis-worker";

export interface PaneState {
  facts?: PaneFacts;
  /** Why it cannot solve the scene. */
  refusal?: string;
  /** Why it has stopped. It keeps its last snapshot. */
  halt?: string;
  snapshot?: Snapshot;
  /** The field's norms now and at their largest, and the exact field's largest. */
  size?: Norms;
  largest?: Norms;
  largestExact?: Norms;
  /** Against the exact solution, now and so far. */
  error?: Norms;
  errors?: [time: number, l2: number][];
  /** In 1D: the field's past, and its lowest value so far. */
  past?: Moment[];
  lowest?: number;
}

export interface ComparisonState {
  panes: PaneState[];
  time: number;
  isReady: boolean;
  isPlaying: boolean;
  /** It is at the scene's end time, or every pane has stopped. */
  hasEnded: boolean;
}

/** Periods of the carrier a second, as in the lab. */
const USUAL_PACE = 2;
/** In seconds. After a longer frame the run does not try to catch up. */
const LONGEST_FRAME = 0.1;
/** A reference that has fallen below this share of its largest counts as that, so that a ratio stays meaningful. */
const WEAKEST_REFERENCE = 0.1;
const MOST_ERRORS = 2000;

const larger = (a: Norms, b: Norms | undefined, share = 1): Norms => ({
  l2: Math.max(a.l2, share * (b?.l2 ?? 0)),
  max: Math.max(a.max, share * (b?.max ?? 0)),
});

/** What a difference from a field is measured against. */
export const yardstick = (now: Norms, largest: Norms | undefined): Norms =>
  larger(now, largest, WEAKEST_REFERENCE);

export class Comparison {
  readonly store;
  /** Scene time for each second of real time. */
  pace: number;
  /** How much time the space-time diagrams show. */
  readonly span: number;
  private readonly workers: AnalysisWorker[];
  private work: Promise<void>;
  private isDisposed = false;

  constructor(readonly experiment: Experiment) {
    const { scene, panes } = experiment;
    this.pace = USUAL_PACE / carrierFrequency(scene);
    this.span = scene.solver.until ?? 2 * extentsOf(scene.domain)[0];
    this.workers = panes.map(createAnalysisWorker);
    this.store = createStore<ComparisonState>(() => ({
      panes: panes.map(() => ({})),
      time: 0,
      isReady: false,
      isPlaying: false,
      hasEnded: false,
    }));
    this.work = this.open();
  }

  /** At the end, it starts again. */
  play(): void {
    if (this.store.getState().isPlaying) return;
    if (this.store.getState().hasEnded) this.rewind();
    this.store.setState({ isPlaying: true });
    this.enqueue(() => this.animate());
  }

  pause(): void {
    this.store.setState({ isPlaying: false });
  }

  step(): void {
    this.pause();
    this.enqueue(() => this.advance(this.timeAfter(1)));
  }

  /** Runs flat out to a later time. */
  skipTo(time: number): void {
    const wasPlaying = this.store.getState().isPlaying;
    this.pause();
    this.enqueue(() => this.advance(Math.max(time, this.store.getState().time)));
    if (wasPlaying) this.play();
  }

  rewind(): void {
    this.store.setState({ isPlaying: false, hasEnded: false });
    this.enqueue(async () => {
      const panes = await this.eachPane(async ({ facts, refusal }, worker) => {
        if (facts) await worker.call((api) => api.rewindPane());
        return { facts, refusal };
      });
      await this.advance(0, panes);
    });
  }

  dispose(): void {
    this.isDisposed = true;
    this.pause();
    for (const worker of this.workers) worker.stop();
  }

  private enqueue(task: () => Promise<void>): void {
    this.work = this.work.then(() => (this.isDisposed ? undefined : task()));
  }

  /** A pane whose task fails stops, and the rest go on. */
  private eachPane(
    task: (pane: PaneState, worker: AnalysisWorker, index: number) => Promise<PaneState>,
    panes = this.store.getState().panes,
  ): Promise<PaneState[]> {
    return Promise.all(
      panes.map(async (pane, i) => {
        try {
          return this.isDisposed ? pane : await task(pane, this.workers[i], i);
        } catch (error) {
          return { ...pane, [pane.facts ? "halt" : "refusal"]: messageOf(error) };
        }
      }),
    );
  }

  private async open(): Promise<void> {
    const { scene, panes: specs } = this.experiment;
    const panes = await this.eachPane(async (_, worker, i) => ({
      facts: await worker.call((api) => api.openPane(scenarioFor(scene, specs[i]))),
    }));
    await this.advance(0, panes);
  }

  /** Unstable panes come first, since their zigzag in time cannot be interpolated. */
  private running(): (PaneState & Required<Pick<PaneState, "facts" | "snapshot">>)[] {
    return this.store
      .getState()
      .panes.flatMap(({ facts, snapshot, halt }) => (facts && snapshot && !halt ? [{ facts, snapshot }] : []))
      .sort((a, b) => Number(isUnstable(b.facts)) - Number(isUnstable(a.facts)));
  }

  /** The clock ticks with the first running pane, so that at least that one is never interpolated. */
  private timeAfter(steps: number): number {
    const [leader] = this.running();
    const { time } = this.store.getState();
    if (!leader) return time;
    const whole = Math.floor(leader.snapshot.steps + 1e-6) + steps;
    return time + (whole - leader.snapshot.steps) * leader.facts.dt;
  }

  private async animate(): Promise<void> {
    let [last, owed] = [performance.now(), 0];
    while (this.store.getState().isPlaying && this.running().length > 0) {
      await new Promise(requestAnimationFrame);
      const now = performance.now();
      const running = this.running();
      owed += (this.pace * Math.min((now - last) / 1e3, LONGEST_FRAME)) / running[0].facts.dt;
      last = now;
      // An unstable run goes a step a frame, so that it is seen to grow.
      if (isUnstable(running[0].facts)) owed = Math.min(owed, 1);
      if (owed >= 1 && this.store.getState().isPlaying) await this.advance(this.timeAfter(Math.floor(owed)));
      owed %= 1;
    }
    if (this.running().length === 0) this.pause();
  }

  /**
   * In 1D, the times on the way at which the space-time diagram needs a row. With one row a frame, a fast run or a
   * slow machine would alias, and show waves that stand still or run backwards.
   */
  private stopsBefore(time: number): number[] {
    const [leader] = this.running();
    if (!leader || dimensionOf(this.experiment.scene.domain) !== 1) return [];
    const { dt } = leader.facts;
    const stride = Math.ceil(this.span / ROWS / dt);
    const unseen = Math.max(0, Math.floor((time - this.span - this.store.getState().time) / dt));
    const stops: number[] = [];
    for (let steps = unseen + stride; this.timeAfter(steps) < time - dt / 2; steps += stride)
      stops.push(this.timeAfter(steps));
    return stops;
  }

  private async advance(wanted: number, before = this.store.getState().panes): Promise<void> {
    const { until = Infinity } = this.experiment.scene.solver;
    const time = wanted > until * (1 - 1e-9) ? until : wanted;
    const stops = [...this.stopsBefore(time), time];
    const panes = await this.eachPane(async (pane, worker) => {
      if (!pane.facts || pane.halt) return pane;
      // The exact field can cost more than the steps, and the diagram does not show it.
      let latest = pane;
      for (const stop of stops)
        latest = this.observe(latest, await worker.call((api) => api.paneAt(stop, stop === time)));
      return latest;
    }, before);
    const hasEnded = time === until || panes.every(({ facts, halt }) => !facts || halt);
    // It pauses when a pane stops, unless another is still on its way to blowing up.
    const hasHalted =
      panes.some(({ halt }, i) => halt && !before[i].halt) &&
      !panes.some(({ facts, halt }) => isUnstable(facts) && !halt);
    this.store.setState(({ isPlaying }) => ({
      panes,
      time,
      hasEnded,
      isReady: true,
      isPlaying: isPlaying && !hasEnded && !hasHalted,
    }));
  }

  private observe(pane: PaneState, snapshot: Snapshot): PaneState {
    const { scene } = this.experiment;
    const { time, values, exact } = snapshot;
    const size = sizeOf(values);
    const past =
      dimensionOf(scene.domain) === 1 ? remember(pane.past ?? [], { time, values }, this.span) : undefined;
    const lowest = past && values.reduce((low, value) => Math.min(low, value), pane.lowest ?? 0);
    const next = {
      ...pane,
      lowest,
      snapshot,
      size,
      largest: larger(size, pane.largest),
      past,
      error: undefined,
    };
    const exactSize = exact && sizeOf(exact);
    // Until a source's wave has risen there is nothing to compare.
    const faintest = 1e-3 * Math.abs(scene.sources[0]?.amplitude ?? 0);
    if (!exactSize || Math.max(exactSize.max, pane.largestExact?.max ?? 0) <= faintest) return next;

    const largestExact = larger(exactSize, pane.largestExact);
    const error = relativeTo(yardstick(exactSize, largestExact), subtractFields(values, exact));
    const { errors = [] } = pane;
    const kept = errors.length < MOST_ERRORS ? errors : errors.filter((_, i) => i % 2 === 0);
    return { ...next, largestExact, error, errors: time > 0 ? [...kept, [time, error.l2]] : [] };
  }
}
