/** A scene from a link or a file may ask for far more work than its reader expects. */
import { drawingCost } from "../editing/drawing-cost";
import type { Plan } from "../engine/plan";
import { roundTo } from "../numerics/scalar";
import type { Scenario } from "../scenario/schema";
import { notify, notifyError } from "./state/notices";
import { useRun } from "./state/run";

/** Node updates for a wave to cross the domain. This many take a minute or more on one core. */
const HEAVY_WORK = 2e10;
const HEAVY_NODES = 5e6;

/** Calls `open` at once, unless merely drawing the scene would hold the tab up. Then it waits to be asked. */
export function openUnlessHeavy(scenario: Scenario, open: () => void): void {
  const cost = drawingCost(scenario);
  if (!cost) return open();
  const run = (): void => {
    try {
      open();
    } catch (error) {
      notifyError("The scene could not be opened", error);
    }
  };
  notify({
    tone: "info",
    title: "This scene is heavy, so it has not opened yet",
    detail: `${cost} Drawing it may hold this tab up for a long time.`,
    action: { label: "Open it anyway", run },
  });
}

/** What a very heavy scene costs, in a sentence. Undefined for any other. */
export function heavyCost({ program: { cells, dt }, crossingTime }: Plan): string | undefined {
  const steps = Math.ceil(crossingTime / dt);
  if (cells < HEAVY_NODES && cells * steps < HEAVY_WORK) return undefined;
  const [nodes, crossing] = [cells, steps].map((count) => roundTo(count, 2).toLocaleString("en"));
  return `It has ${nodes} nodes, and a wave takes ${crossing} steps to cross them.`;
}

export function offerToRun(cost: string): void {
  const run = (): void => {
    notify(undefined);
    useRun.setState({ isPlaying: true });
  };
  notify({
    tone: "info",
    title: "This scene is heavy, so it is paused",
    detail: cost,
    action: { label: "Run it", run },
  });
}
