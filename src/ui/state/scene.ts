/** The scene being edited, and its history. The scenario in here is always valid, and never changed in place. */
import { create } from "zustand";
import { itemAt, type ItemRef } from "../../editing/items";
import { chooseMethod, methodById, METHODS } from "../../methods/registry";
import { isInputError, messageOf, remedyOf } from "../../scenario/errors";
import { cloneWithFormulas, shareUnchanged, toDocument } from "../../scenario/formulas";
import { parseScenario } from "../../scenario/parse";
import { welcomeScene } from "../../scenario/presets/welcome";
import type { Scenario } from "../../scenario/schema";
import { inPageWords, methodRefusal } from "../page-words";
import { type Notice, notify, notifyError, useNotice } from "./notices";

interface Snapshot {
  scenario: Scenario;
  selection: ItemRef[];
  /** Changes when another scene is opened, which starts the run afresh. */
  opening: number;
}

interface SceneState extends Snapshot {
  past: Snapshot[];
  future: Snapshot[];
}

/** Changes a draft of the scenario, and may return what to select. */
export type Change = (draft: Scenario) => ItemRef[] | void;

const MOST_UNDO_STEPS = 200;
const REFUSED = "That change was not made";

export const useScene = create<SceneState>(() => ({
  scenario: parseScenario(welcomeScene()),
  selection: [],
  opening: 0,
  past: [],
  future: [],
}));

export const currentScenario = (): Scenario => useScene.getState().scenario;

export const select = (selection: ItemRef[]): void => useScene.setState({ selection });

function snapshot(): Snapshot {
  const { scenario, selection, opening } = useScene.getState();
  return { scenario, selection, opening };
}

export interface Edit {
  /** Replaces the last update. Returns false, and says why, if the scene would be invalid. */
  update(change: Change): boolean;
  cancel: () => void;
}

/** Starts a gesture. However many updates it makes, each applies to the scene as it was, and they undo as one. */
export function beginEdit(): Edit {
  const before = useScene.getState();
  const base = snapshot();
  const past = [...before.past.slice(-MOST_UNDO_STEPS), base];
  return {
    update(change) {
      let { selection } = base;
      try {
        const draft = cloneWithFormulas(base.scenario);
        selection = change(draft) ?? selection;
        const scenario = shareUnchanged(base.scenario, parseScenario(toDocument(draft)));
        const refusal = methodRefusal(scenario);
        if (refusal) {
          refuseForMethod(scenario, refusal);
          return false;
        }
        chooseMethod(scenario);
        selection = selection.filter((ref) => itemAt(scenario, ref));
        useScene.setState(
          scenario === base.scenario ? { ...before, selection } : { scenario, selection, past, future: [] },
        );
      } catch (error) {
        if (!isInputError(error)) throw error;
        notifyError(REFUSED, error);
        return false;
      }
      if (useNotice.getState().notice?.title === REFUSED) notify(undefined);
      return true;
    },
    cancel: () => useScene.setState(before),
  };
}

export const editScene = (change: Change): boolean => beginEdit().update(change);

let openings = 0;

/** Replaces the scene. Undo brings the old one back, unless it was only the page's first. Throws if no method can solve it. */
export function openScene(scenario: Scenario, isFirst = false): void {
  chooseMethod(scenario);
  const past = isFirst ? [] : [...useScene.getState().past, snapshot()];
  useScene.setState({ scenario, selection: [], opening: ++openings, past, future: [] });
}

/** Offers to bring back a scene that was refused, with other settings of the solver. */
function retry(scenario: Scenario, label: string, changes: Partial<Scenario["solver"]>): Notice["action"] {
  const run = (): void => {
    notify(undefined);
    const draft = cloneWithFormulas(scenario);
    Object.assign(draft.solver, changes);
    openScene(parseScenario(toDocument(draft)));
  };
  return { label, run };
}

const retryWith = (scenario: Scenario, method: string): Notice["action"] =>
  retry(scenario, `Use ${methodById(method).title}`, { method, options: {} });

/** An edit that is beyond the chosen method can be kept by changing the method. */
function refuseForMethod(scenario: Scenario, detail: string): void {
  const isEdit = scenario.solver.method === currentScenario().solver.method;
  const able = isEdit ? METHODS.find((method) => !method.obstacle(scenario)) : undefined;
  notify({ tone: "error", title: REFUSED, detail, action: able && retryWith(scenario, able.id) });
}

/** Takes back the latest step, because set-up has refused the scene that it made. A remedy brings that scene back. */
export function retreat(error: unknown): void {
  const { past, opening, scenario } = useScene.getState();
  const previous = past.at(-1);
  if (previous) useScene.setState({ ...previous, past: past.slice(0, -1) });
  const { at, resolution, method } = remedyOf(error) ?? {};
  notify({
    tone: "error",
    title: previous?.opening === opening ? REFUSED : "That scene cannot run",
    detail: inPageWords(messageOf(error), scenario),
    at,
    action: resolution ? retry(scenario, `Use ${resolution}`, { resolution }) : undefined,
    otherAction: method ? retryWith(scenario, method) : undefined,
  });
}

export function undo(): void {
  const { past, future } = useScene.getState();
  if (past.length > 0)
    useScene.setState({ ...past.at(-1), past: past.slice(0, -1), future: [snapshot(), ...future] });
}

export function redo(): void {
  const { past, future } = useScene.getState();
  if (future.length > 0)
    useScene.setState({ ...future[0], past: [...past, snapshot()], future: future.slice(1) });
}
