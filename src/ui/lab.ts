/** Joins the stores to a scheduler and a field view, and drives both once a frame. */
import type { Plan } from "../engine/plan";
import { type Frame, Scheduler, solvesAlike } from "../engine/scheduler";
import type { Gpu } from "../gpu/device";
import { FieldView } from "../render/field-view";
import type { Look } from "../render/picture";
import { dimensionOf, isInSpace } from "../scenario/domain";
import { messageOf } from "../scenario/errors";
import type { Scenario } from "../scenario/schema";
import { chooseGpu } from "./browser-gpu";
import { heavyCost, offerToRun } from "./heavy";
import { isLabShown } from "./nav/pages";
import { notify } from "./state/notices";
import { prefersStillness, useRun } from "./state/run";
import { currentScenario, retreat, useScene } from "./state/scene";
import { type BackendChoice, cameraOn, useView } from "./state/view";

/** Periods of the carrier a second, at speed 1. */
const USUAL_PACE = 2;
/** After a longer gap between frames, as in a hidden tab, the run does not try to catch up. */
const LONGEST_FRAME = 0.25;

export class Lab {
  /** The lab on the page, once it has started. */
  static current: Lab | undefined;

  readonly scheduler: Scheduler;
  private readonly unsubscribes: (() => void)[] = [];
  private frame: Frame | undefined;
  private look: Look | undefined;
  /** Which opening the running scene belongs to, and which each scene sent to set-up does. */
  private running: number | undefined;
  private readonly openings = new WeakMap<Scenario, number>();
  private animation = 0;

  static async create(choice: BackendChoice): Promise<Lab> {
    const { gpu, detail } = await chooseGpu(choice);
    return new Lab(gpu, await FieldView.create(gpu?.device), detail);
  }

  private constructor(
    readonly gpu: Gpu | undefined,
    readonly view: FieldView,
    private readonly detail: string,
  ) {
    this.scheduler = new Scheduler(gpu, {
      onPlan: (plan) => {
        const opening = this.openings.get(plan.scenario);
        const cost = opening === this.running ? undefined : heavyCost(plan);
        if (opening !== this.running)
          this.scheduler.headStart = !cost && this.wantsHeadStart(plan) ? 1.1 * plan.crossingTime : 0;
        this.running = opening;
        useRun.setState(({ failure, isPlaying }) => ({
          plan,
          failure: undefined,
          isPlaying: !cost && (isPlaying || !!failure),
        }));
        if (cost) offerToRun(cost);
      },
      onRefusal: (scenario, error) => solvesAlike(scenario, currentScenario()) && retreat(error),
      onSolve: (solving) => useRun.setState({ solving }),
      onCancel: () => {
        retreat(undefined);
        notify({ tone: "info", title: "The solve was cancelled" });
      },
      onFrame: (frame) => (this.frame = frame),
      onHalt: (error) => useRun.setState({ isPlaying: false, failure: error ? messageOf(error) : undefined }),
    });
  }

  start(): void {
    Lab.current = this;
    const backend = {
      name: this.gpu ? "gpu" : "cpu",
      detail: this.detail,
      hasSurface: this.view.hasSurface,
    } as const;
    useRun.setState({ backend });
    this.unsubscribes.push(
      useScene.subscribe((state, previous) => {
        const isChanged =
          state.opening !== previous.opening || !solvesAlike(state.scenario, previous.scenario);
        if (isChanged) this.load(state.opening !== this.running);
        this.refreshLook();
      }),
      useView.subscribe(() => this.refreshLook()),
      useRun.subscribe(({ isPlaying }, previous) => {
        if (previous.isPlaying && !isPlaying) this.scheduler.headStart = 0;
      }),
    );
    this.load(true);
    this.refreshLook();
    this.animate(performance.now());
  }

  restart(): void {
    this.scheduler.headStart = 0;
    this.load(true);
  }

  draw(force = false): HTMLCanvasElement | undefined {
    return this.frame && this.look && this.view.draw(this.frame, this.look, force);
  }

  dispose(): void {
    if (Lab.current === this) Lab.current = undefined;
    cancelAnimationFrame(this.animation);
    for (const unsubscribe of this.unsubscribes) unsubscribe();
    this.view.dispose();
    this.scheduler.dispose();
  }

  /**
   * The page's first scene opens with its wave already across it, as does every scene for those who want no motion.
   * In 1D that would leave gaps in the space-time diagram, so it is done only for them.
   */
  private wantsHeadStart({ scenario }: Plan): boolean {
    const isSteady = scenario.sources.some(({ waveform }) => waveform.kind === "continuous");
    const isFirstPicture = this.running === undefined && dimensionOf(scenario.domain) > 1;
    return isSteady && (isFirstPicture || prefersStillness());
  }

  private load(restart: boolean): void {
    const { scenario, opening } = useScene.getState();
    this.openings.set(scenario, opening);
    void this.scheduler.load(scenario, restart);
  }

  private refreshLook(): void {
    const view = useView.getState();
    const scenario = currentScenario();
    const isSurface = view.isSurface && this.view.hasSurface && !isInSpace(scenario);
    const { solid, gizmo, hands, framing } = view;
    const { selection } = useScene.getState();
    this.look = { camera: cameraOn(scenario.domain, view), theme: view.theme, isSurface, scenario };
    if (isInSpace(scenario)) this.look.solid = { view: solid, zoom: framing.zoom, selection, gizmo, hands };
    this.scheduler.show({ quantity: view.quantity, scattered: view.scattered, brightness: view.brightness });
  }

  private animate(last: number): void {
    this.animation = requestAnimationFrame((now) => {
      this.animate(now);
      if (!isLabShown()) return;
      const { isPlaying, speed, frame } = useRun.getState();
      this.scheduler.pace = isPlaying ? USUAL_PACE * speed : 0;
      // A view may skip frames while the run goes on, but never the one that it stops at.
      const isLast = !isPlaying && frame !== this.frame;
      if (isPlaying || (this.frame?.time ?? 0) >= this.scheduler.headStart) this.draw(isLast);
      this.scheduler.tick(Math.min(Math.max(now - last, 0) / 1e3, LONGEST_FRAME));
      if (frame !== this.frame) useRun.setState({ frame: this.frame });
    });
  }
}
