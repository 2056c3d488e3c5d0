/** The Cavity view's settings, and their rows. */
import { create } from "zustand";
import type { DrivenMethod } from "../../analysis/cavity/driven";
import { ELEMENTS, type Elements } from "../../analysis/cavity/reach";
import { isInSpace } from "../../scenario/domain";
import { presetById } from "../../scenario/presets";
import type { Scenario } from "../../scenario/schema";
import { folder, type Row } from "../inspector/form";

export const FROM_LAB = "lab";

export const EXAMPLES = {
  modes: ["metal-box", "hollow-sphere", "fichera-corner", "round-cavity", "stadium"],
  driven: ["l-shaped-cavity", "fichera-corner", "driven-box"],
};

export interface Settings {
  kind: keyof typeof EXAMPLES;
  /** A preset's id, or `FROM_LAB`. Until one is chosen, the lab's scene serves if it can. */
  scene: string | undefined;
  elements: Elements;
  count: number;
  points: number;
  method: DrivenMethod;
  /** Until some are chosen, the scene's own. */
  cycles: number | undefined;
  axis: string;
  share: number;
}

/** Many modes vanish on a cavity's middle plane, where the examples' sharp edges lie. */
const FIRST_CUTS = { modes: 0.3, driven: 0.5 };

export const useSettings = create<Settings>(() => ({
  kind: "modes",
  scene: undefined,
  elements: "mixed-fem",
  count: 12,
  points: 7,
  method: "adaptive-fem",
  cycles: undefined,
  axis: "2",
  share: FIRST_CUTS.modes,
}));

export const chooseKind = (kind: Settings["kind"]): void =>
  useSettings.setState({ kind, share: FIRST_CUTS[kind] });

export const cyclesFor = ({ solver }: Scenario): number =>
  useSettings.getState().cycles ?? (typeof solver.options.cycles === "number" ? solver.options.cycles : 5);

const slider = (
  name: "count" | "points" | "cycles" | "share",
  label: string,
  [min, max, step]: number[],
  help: string,
  get = (): number => useSettings.getState()[name] ?? 0,
): Row => ({
  kind: "slider",
  label,
  help,
  min,
  max,
  step,
  get,
  set: (value) => useSettings.setState({ [name]: value }),
});

const choice = (name: keyof Settings, label: string, options: [string, string][], shown: string): Row => ({
  kind: "choice",
  label,
  options: Object.fromEntries(options),
  get: () => shown,
  set: (value) => useSettings.setState({ [name]: value, ...(name === "scene" && { cycles: undefined }) }),
});

export const fittingElements = (scenario: Scenario): Elements[] =>
  (Object.keys(ELEMENTS) as Elements[]).filter((id) => !ELEMENTS[id].obstacle(scenario));

export function settingRows(
  { kind, scene = FROM_LAB, elements, method, axis }: Settings,
  scenario: Scenario,
): Row[] {
  const examples = EXAMPLES[kind].map((id): [string, string] => [presetById(id).scenario.title ?? id, id]);
  const isSolid = isInSpace(scenario);
  const ofModes = [
    ...(isSolid
      ? [
          choice(
            "elements",
            "Elements",
            fittingElements(scenario).map((id) => [ELEMENTS[id].title, id]),
            elements,
          ),
        ]
      : []),
    slider(
      "count",
      "Modes",
      [4, 60, 1],
      "About how many to look for. Modes of one frequency are listed once, unless the mesh splits them.",
    ),
    slider("points", "Resolution", [4, 20, 1], "Raise it, and see how far the frequencies move."),
  ];
  const ofDriven = [
    choice(
      "method",
      "Method",
      [
        ["Adaptive elements", "adaptive-fem"],
        ["Time-harmonic DG", "harmonic-dg"],
      ],
      method,
    ),
    ...(method === "adaptive-fem"
      ? [
          slider("cycles", "Refinements", [1, 16, 1], "How many times to solve, estimate and refine.", () =>
            cyclesFor(scenario),
          ),
        ]
      : []),
  ];
  const ofCut = [
    choice(
      "axis",
      "Across",
      [
        ["x", "0"],
        ["y", "1"],
        ["z", "2"],
      ],
      axis,
    ),
    slider("share", "Place", [0, 1, 0.01], "From one side of the domain to the other."),
  ];
  return [
    folder("Study", [
      choice("scene", "Scene", [["The lab's scene", FROM_LAB], ...examples], scene),
      ...(kind === "modes" ? ofModes : ofDriven),
    ]),
    ...(isSolid ? [folder("Cut", ofCut)] : []),
  ];
}
