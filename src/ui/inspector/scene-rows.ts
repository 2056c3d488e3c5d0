/** The rows for the scene as a whole: its physics, materials, domain and initial fields. */
import { ensureMaterial, freshName } from "../../editing/defaults";
import { materialLabel } from "../../editing/names";
import { adaptToHeat } from "../../editing/thermal";
import { AUTO } from "../../methods/registry";
import { AXIS_NAMES, boundariesOf, isInSpace } from "../../scenario/domain";
import { fieldNames } from "../../scenario/fields";
import { materialNames, VACUUM } from "../../scenario/rules";
import type { Boundary, Scenario } from "../../scenario/schema";
import { notify } from "../state/notices";
import { currentScenario, editScene } from "../state/scene";
import { useView } from "../state/view";
import { button, choiceRow, folder, pointRows, type Row, textRow } from "./form";
import { heatRows } from "./heat-rows";
import { materialOptions } from "./item-rows";
import { keepRealMaterials, libraryRow, materialRows } from "./material-rows";

/** Fields keep their places when the physics renames them. */
function physicsRow({ domain }: Scenario): Row {
  const waves: Record<string, string> =
    domain.min.length === 3
      ? { Maxwell: "maxwell3d" }
      : { "TM (Ez)": "tm", "TE (Hz)": "te", "Scalar (u)": "scalar" };
  const options = domain.min.length === 1 ? waves : { ...waves, "Heat flow": "heat" };
  return choiceRow("Physics", ["physics"], options, (draft) => {
    const before = fieldNames(currentScenario().physics);
    const rename = (name: string): string => fieldNames(draft.physics)[before.indexOf(name)];
    if (draft.physics === "heat") {
      adaptToHeat(draft);
      useView.setState({ quantity: "scalar", scattered: false, showsExact: false });
      notify({
        tone: "info",
        title: "Heat flow",
        detail: "It keeps the drawing, and makes glass hot. Undo brings the waves' sources back.",
      });
    }
    if (draft.physics === "heat" || currentScenario().physics === "heat")
      draft.solver = { method: AUTO, options: {} };
    for (const monitor of draft.monitors) {
      if (monitor.kind === "phasor" && monitor.field) monitor.field = rename(monitor.field);
    }
    if (!draft.initial) return;
    draft.initial = Object.fromEntries(
      Object.entries(draft.initial).flatMap(([name, value]) => (rename(name) ? [[rename(name), value]] : [])),
    );
  });
}

const SIDES = [
  ["Left", "Right"],
  ["Bottom", "Top"],
];
const ENDS = ["Min", "Max"] as const;

function sideRow(axis: number, end: number): Row {
  const set = (boundary: string): void => {
    editScene(({ domain }) => {
      const sides = domain.min.map((_, other) => boundariesOf(domain, other));
      // Periodic sides come in pairs.
      if (boundary === "periodic" || sides[axis][end] === "periodic") sides[axis].fill(boundary as Boundary);
      sides[axis][end] = boundary as Boundary;
      domain.boundary = Object.fromEntries(
        sides.flatMap((pair, other) => pair.map((side, i) => [AXIS_NAMES[other] + ENDS[i], side] as const)),
      );
    });
  };
  return {
    kind: "choice",
    label: isInSpace(currentScenario())
      ? `${["Low", "High"][end]} ${AXIS_NAMES[axis]} side`
      : SIDES[axis][end],
    options:
      currentScenario().physics === "heat"
        ? { "Held at 0": "pec", Insulated: "pmc", Open: "open" }
        : { Open: "open", "Metal (PEC)": "pec", "Magnetic (PMC)": "pmc", Periodic: "periodic" },
    get: () => boundariesOf(currentScenario().domain, axis)[end],
    set,
  };
}

function initialRow(name: string): Row {
  const set = (draft: Scenario, text: string): void => {
    draft.initial = { ...draft.initial, [name]: text };
    if (text === "" || text === "0") delete draft.initial[name];
    if (Object.keys(draft.initial).length === 0) delete draft.initial;
  };
  return textRow(
    name,
    ({ initial }) => String(initial?.[name] ?? 0),
    set,
    "A formula in x and y, such as exp(-4*(x^2+y^2)).",
  );
}

export function sceneRows(scenario: Scenario): Row[] {
  const isHeat = scenario.physics === "heat";
  const unitRow = choiceRow(
    "Unit",
    ["unit"],
    { None: "", nm: "nm", µm: "um", mm: "mm", m: "m" },
    keepRealMaterials,
  );
  const backgrounds = {
    ...materialOptions(scenario),
    [materialLabel(VACUUM, scenario.physics)]: scenario.background === VACUUM ? VACUUM : "",
  };
  const materials = Object.keys(scenario.materials).map((name) =>
    folder(materialLabel(name), materialRows(name), false),
  );
  return [
    textRow(
      "Title",
      ({ title }) => title ?? "",
      (draft, text) => (draft.title = text),
    ),
    textRow(
      "Description",
      ({ description }) => description ?? "",
      (draft, text) => (draft.description = text),
    ),
    physicsRow(scenario),
    ...(isHeat ? heatRows() : []),
    ...(isHeat && !scenario.unit ? [] : [unitRow]),
    choiceRow("Background", ["background"], backgrounds, (draft) =>
      ensureMaterial(draft, draft.background ?? VACUUM),
    ),
    folder(
      "Materials",
      [
        ...materials,
        ...(isHeat ? [] : [libraryRow()]),
        button("New material", (draft) => ensureMaterial(draft, freshName("material", materialNames(draft)))),
      ],
      false,
    ),
    folder(
      "Domain",
      [
        ...pointRows(["x from", "y from"], ["domain", "min"]),
        ...pointRows(["x to", "y to"], ["domain", "max"]),
        ...scenario.domain.min.flatMap((_low, axis) => ENDS.map((_, end) => sideRow(axis, end))),
      ],
      false,
    ),
    folder("Initial fields", fieldNames(scenario.physics).map(initialRow), false),
  ];
}
