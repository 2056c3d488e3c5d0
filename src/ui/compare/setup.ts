/** What the Compare view compares. It is kept while other views are shown. */
import { create } from "zustand";
import {
  automaticMethod,
  type Display,
  type Experiment,
  type PaneSpec,
  parseComparison,
  scenarioFor,
} from "../../analysis/compare/experiment";
import { defaultResolution } from "../../engine/plan";
import { METHODS } from "../../methods/registry";
import { messageOf } from "../../scenario/errors";
import { unpackFragment } from "../../scenario/link";
import { parseScenario } from "../../scenario/parse";
import type { Scenario } from "../../scenario/schema";
import { isInSpace } from "../../scenario/domain";
import { currentScenario } from "../state/scene";
import { EXAMPLES } from "./examples";

export const FROM_LAB = "lab";
export const FROM_LINK = "link";

interface Setup {
  /** The lab, a link, or an example's key. */
  origin: string;
  experiment: Experiment;
  show: Display;
  /** What was wrong with the latest input. */
  fault: string | undefined;
}

export const resolutionOf = (scene: Scenario, pane: PaneSpec): number =>
  scenarioFor(scene, pane).solver.resolution ?? defaultResolution(scenarioFor(scene, pane));

/** The scene as it is solved, beside another method or, if there is none, a finer grid. */
function firstPanes(scene: Scenario): PaneSpec[] {
  const own = automaticMethod(scene);
  const other = METHODS.find((method) => method !== own && !method.obstacle(scene));
  return [{}, other ? { method: other.id } : { resolution: 2 * resolutionOf(scene, {}) }];
}

function experimentFrom(origin: string): Experiment {
  if (!Object.hasOwn(EXAMPLES, origin))
    return { scene: currentScenario(), panes: firstPanes(currentScenario()) };
  const { scene, panes } = EXAMPLES[origin];
  return { scene: parseScenario(scene), panes };
}

/** The panes draw flat fields, so an example stands in for a 3D scene. */
function setupFrom(wanted: string): Setup {
  const isReplaced = wanted === FROM_LAB && isInSpace(currentScenario());
  const origin = isReplaced ? Object.keys(EXAMPLES)[0] : wanted;
  const fault = isReplaced
    ? "The lab's scene is 3D, and the panes are flat, so this is an example."
    : undefined;
  return { origin, experiment: experimentFrom(origin), show: "field", fault };
}

export const useSetup = create<Setup>(() => setupFrom(FROM_LAB));

export const chooseOrigin = (origin: string): void => useSetup.setState(setupFrom(origin));

let followedOpening: number | undefined;

/** An edit in the lab keeps the panes. Another scene gets its own, since its scale may be quite different. */
export function followLab(scene: Scenario, opening: number): void {
  const { origin, experiment } = useSetup.getState();
  const isAnother = opening !== followedOpening && (origin === FROM_LAB || followedOpening !== undefined);
  if (isAnother || (origin === FROM_LAB && isInSpace(scene))) chooseOrigin(FROM_LAB);
  else if (origin === FROM_LAB && scene !== experiment.scene)
    useSetup.setState({ experiment: { ...experiment, scene } });
  followedOpening = opening;
}

export function openComparison(fragment: string): void {
  try {
    const { scene, panes, show } = parseComparison(unpackFragment(fragment));
    useSetup.setState({ origin: FROM_LINK, experiment: { scene, panes }, show, fault: undefined });
  } catch (error) {
    useSetup.setState({ fault: `The link could not be opened. ${messageOf(error)}` });
  }
}

export function changePanes(change: (panes: PaneSpec[]) => PaneSpec[]): void {
  const { experiment } = useSetup.getState();
  useSetup.setState({ experiment: { ...experiment, panes: change(experiment.panes) }, fault: undefined });
}
