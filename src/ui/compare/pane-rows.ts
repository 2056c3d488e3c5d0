/** The Compare view's settings, as inspector rows. */
import { automaticMethod, MOST_PANES, type PaneSpec, scenarioFor } from "../../analysis/compare/experiment";
import { defaultOf, METHODS } from "../../methods/registry";
import type { OptionSpec, OptionValue } from "../../solver/contract";
import { folder, type Row, showNumber } from "../inspector/form";
import { METHOD_OPTIONS, methodGroups } from "../inspector/method-choices";
import { optionRow } from "../inspector/option-row";
import { EXAMPLES } from "./examples";
import { PANE_NAMES } from "./pictures";
import { changePanes, chooseOrigin, FROM_LAB, FROM_LINK, resolutionOf, useSetup } from "./setup";

const FEWEST_PANES = 2;

function paneNow(index: number): {
  method: string;
  options: Record<string, OptionValue>;
  resolution: number;
} {
  const { scene, panes } = useSetup.getState().experiment;
  const scenario = scenarioFor(scene, panes[index] ?? {});
  const method = automaticMethod(scenario)?.id ?? scenario.solver.method;
  return { method, options: scenario.solver.options, resolution: resolutionOf(scene, panes[index] ?? {}) };
}

/** A label that came with the pane would no longer describe it. */
const changePane = (index: number, change: PaneSpec): void =>
  changePanes((panes) => panes.with(index, { ...panes[index], label: undefined, ...change }));

function paneOptionRow(index: number, name: string, spec: OptionSpec): Row {
  return optionRow(
    spec,
    () => paneNow(index).options[name] ?? defaultOf(spec, useSetup.getState().experiment.scene),
    (chosen) => changePane(index, { options: { ...paneNow(index).options, [name]: chosen } }),
  );
}

function setResolution(index: number, text: string): void {
  const resolution = Number(text.replace(",", "."));
  if (resolution > 0 && resolution < Infinity) changePane(index, { resolution });
  else useSetup.setState({ fault: `The resolution must be a number greater than 0, not "${text}".` });
}

function paneRows(index: number, count: number): Row[] {
  const method = METHODS.find(({ id }) => id === paneNow(index).method);
  const options = Object.entries(method?.options ?? {}).map(([name, spec]) => ({
    row: paneOptionRow(index, name, spec),
    isMain: name === "courant" || "choices" in spec,
  }));
  const further = options.filter(({ isMain }) => !isMain).map(({ row }) => row);
  const remove: Row = {
    kind: "button",
    label: `Remove pane ${PANE_NAMES[index]}`,
    run: () => changePanes((panes) => panes.toSpliced(index, 1)),
  };
  return [
    {
      kind: "choice",
      label: "Method",
      options: METHOD_OPTIONS,
      groups: () => methodGroups(useSetup.getState().experiment.scene),
      get: () => paneNow(index).method,
      set: (id) => changePane(index, { method: id, options: undefined }),
    },
    {
      kind: "text",
      label: "Resolution",
      help: "Nodes for each unit of length.",
      get: () => showNumber(paneNow(index).resolution),
      set: (text) => setResolution(index, text),
    },
    ...options.filter(({ isMain }) => isMain).map(({ row }) => row),
    ...(further.length > 0 ? [folder("Advanced", further, false)] : []),
    ...(count > FEWEST_PANES ? [remove] : []),
  ];
}

export function setupRows(): Row[] {
  const { origin, experiment } = useSetup.getState();
  const count = experiment.panes.length;
  const origins = {
    "The lab's scene": FROM_LAB,
    ...(origin === FROM_LINK ? { "The link's scene": FROM_LINK } : {}),
    ...Object.fromEntries(Object.entries(EXAMPLES).map(([key, { scene }]) => [scene.title ?? key, key])),
  };
  const add: Row = {
    kind: "button",
    label: "Add a pane",
    help: "The last pane's method, on a finer grid.",
    run: () =>
      changePanes((panes) => [
        ...panes,
        { ...paneNow(panes.length - 1), resolution: 1.5 * paneNow(panes.length - 1).resolution },
      ]),
  };
  return [
    {
      kind: "choice",
      label: "Scene",
      options: origins,
      get: () => useSetup.getState().origin,
      set: chooseOrigin,
    },
    ...(count < MOST_PANES ? [add] : []),
    ...experiment.panes.map((_, i) => folder(`Pane ${PANE_NAMES[i]}`, paneRows(i, count))),
  ];
}
