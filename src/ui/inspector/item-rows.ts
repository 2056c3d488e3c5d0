/** The rows for the selected object, source or monitor. */
import { ensureMaterial, newWaveform, retuneMonitors, stockMaterials } from "../../editing/defaults";
import { itemAt, type ItemRef } from "../../editing/items";
import { materialLabel } from "../../editing/names";
import { linspace, roundTo } from "../../numerics/scalar";
import { InputError, type Path } from "../../scenario/errors";
import { isInSpace } from "../../scenario/domain";
import { headingOf } from "../../sources/currents";
import { fieldNames } from "../../scenario/fields";
import { materialNames } from "../../scenario/rules";
import type { Monitor, Scenario, SceneObject, Source, Waveform } from "../../scenario/schema";
import { displayUnit, labelWithUnit } from "../../scenario/units";
import { currentScenario, editScene } from "../state/scene";
import {
  actionRow,
  usesParameter,
  choiceRow,
  evaluate,
  folder,
  numberRow,
  pointRows,
  type Row,
  showNumber,
  sliderRow,
  textRow,
  toggleRow,
  vectorRow,
} from "./form";
import { libraryRow, materialRows } from "./material-rows";
import { shapeRows } from "./shape-rows";
import { readPath, writePath, formulaAt, toDocument } from "../../scenario/formulas";
import { parseScenario } from "../../scenario/parse";

const LENGTH = { quantity: "length" } as const;

export function itemRows(scenario: Scenario, ref: ItemRef): Row[] {
  const item = itemAt(scenario, ref);
  const path = [ref.list, ref.index];
  if ("shape" in item) return objectRows(scenario, item, path);
  if ("waveform" in item) return sourceRows(scenario, item, path);
  if ("id" in item) return monitorRows(scenario, item, path);
  return item.kind === "label"
    ? [stringRow("Text", [...path, "text"]), ...pointRows(["x", "y"], [...path, "at"])]
    : endRows(path);
}

const stringRow = (label: string, path: Path): Row =>
  textRow(
    label,
    (scenario) => readPath(scenario, path) as string,
    (draft, text) => writePath(draft, path, text),
  );

const endRows = (path: Path): Row[] => [
  ...pointRows(["From x", "From y"], [...path, "from"]),
  ...pointRows(["To x", "To y"], [...path, "to"]),
];

/** What several items have in common. */
export function groupRows(scenario: Scenario, refs: ItemRef[]): Row[] {
  const objects = refs.filter(({ list }) => list === "objects");
  const paint = (draft: Scenario, material: string): void => {
    ensureMaterial(draft, material);
    for (const { index } of objects) draft.objects[index].material = material;
  };
  return objects.length > 0 ? [actionRow("Material", materialOptions(scenario), paint)] : [];
}

export const materialOptions = (scenario: Scenario): Record<string, string> =>
  Object.fromEntries(
    [...new Set([...materialNames(scenario), ...stockMaterials(scenario)])].map((name) => [
      materialLabel(name, scenario.physics),
      name,
    ]),
  );

function objectRows(scenario: Scenario, object: SceneObject, path: Path): Row[] {
  const materialPath = [...path, "material"];
  const rows: Row[] = [
    choiceRow("Material", materialPath, materialOptions(scenario), (draft) =>
      ensureMaterial(draft, readPath(draft, materialPath) as string),
    ),
  ];
  rows.push(...(scenario.physics === "heat" ? [] : [libraryRow()]), ...shapeRows(object, path));
  if (Object.hasOwn(scenario.materials, object.material)) {
    rows.push(folder(materialLabel(object.material), materialRows(object.material)));
  }
  return rows;
}

function sourceRows(scenario: Scenario, source: Source, path: Path): Row[] {
  const rows = waveformRows(scenario, source.waveform, [...path, "waveform"]);
  if ("at" in source) rows.push(...pointRows(["x", "y"], [...path, "at"]));
  if ("from" in source) rows.push(...endRows(path));
  if (isInSpace(scenario)) rows.push(...solidSourceRows(source, path));
  else if ("angle" in source) rows.push(numberRow("Direction (°)", [...path, "angle"]));
  if (source.kind === "array") {
    rows.push(
      numberRow("Elements", [...path, "count"]),
      sliderRow("Steer (°)", [...path, "steer"], { min: -90, max: 90, step: 1 }),
    );
  }
  if (source.kind === "beam") {
    rows.push(
      numberRow("Waist", [...path, "waist"], LENGTH),
      numberRow("Focus ahead", [...path, "focus"], LENGTH),
    );
  }
  return [
    ...rows,
    numberRow("Amplitude", [...path, "amplitude"]),
    numberRow("Phase (°)", [...path, "phase"]),
  ];
}

function solidSourceRows(source: Source, path: Path): Row[] {
  const rows = [
    vectorRow(
      "Polarization",
      [...path, "polarization"],
      "auto",
      "Its x, y and z: along the current, or along a wave's E.",
    ),
  ];
  if ("angle" in source) {
    const heading = headingOf(source).map(showNumber).join("; ");
    rows.unshift(
      vectorRow("Direction", [...path, "direction"], source.direction ? "" : heading, "Its x, y and z."),
    );
  }
  return source.kind === "point" ? [...rows, toggleRow("Magnetic", [...path, "magnetic"])] : rows;
}

/** The draft may hold a formula that has only just been typed, so the monitors are tuned in a parsed copy. */
function retune(draft: Scenario): void {
  const tuned = parseScenario(toDocument({ ...draft, monitors: [] }));
  retuneMonitors({ ...tuned, monitors: draft.monitors });
}

function waveformRows({ unit, physics }: Scenario, waveform: Waveform, path: Path): Row[] {
  const frequency = [...path, "frequency"];
  const after = path[1] === 0 ? retune : undefined;
  const isOptical = unit === "nm" || unit === "um";
  return [
    {
      kind: "choice",
      label: "Waveform",
      options: { Continuous: "continuous", Pulse: "pulse" },
      get: () => readPath(currentScenario(), [...path, "kind"]) as string,
      set: (kind) =>
        editScene((draft) => {
          writePath(draft, path, newWaveform(kind as Waveform["kind"], readPath(draft, frequency) as number));
          after?.(draft);
        }),
    },
    textRow(
      physics === "heat" ? "Period" : labelWithUnit("Wavelength", "length", unit),
      (scenario) =>
        /^1\/\((.*)\)$/.exec(formulaAt(scenario, frequency) ?? "")?.[1] ??
        showNumber(1 / (readPath(scenario, frequency) as number)),
      (draft, text) => {
        writePath(draft, frequency, usesParameter(text) ? `1/(${text})` : 1 / evaluate(text, frequency));
        after?.(draft);
      },
      physics === "heat" ? "It heats and cools in turn. For steady heat, draw a heater." : "In vacuum.",
    ),
    numberRow("Frequency", frequency, { quantity: "frequency", after }),
    ...(isOptical ? [numberRow("Photon", frequency, { quantity: "energy", after })] : []),
    waveform.kind === "pulse"
      ? numberRow("Bandwidth", [...path, "bandwidth"], { quantity: "frequency", after })
      : numberRow("Ramp (periods)", [...path, "ramp"]),
  ];
}

function monitorRows(scenario: Scenario, monitor: Monitor, path: Path): Row[] {
  const rows = [stringRow("Name", [...path, "id"])];
  if ("at" in monitor) rows.push(...pointRows(["x", "y"], [...path, "at"]));
  if (monitor.kind === "phasor") {
    const options = fieldNames(scenario.physics).map((name, i) => [
      name,
      i === 0 && !monitor.field ? "" : name,
    ]);
    rows.push(choiceRow("Field", [...path, "field"], Object.fromEntries(options) as Record<string, string>));
  }
  if ("frequencies" in monitor) rows.push(frequenciesRow(scenario, [...path, "frequencies"]));
  if ("band" in monitor) {
    rows.push(
      ...["Lowest", "Highest"].map((label, end) =>
        numberRow(label, [...path, "band", end], { quantity: "frequency" }),
      ),
    );
  }
  return rows;
}

function frequenciesRow({ unit }: Scenario, path: Path): Row {
  const { factor } = displayUnit("frequency", unit);
  const show = (scenario: Scenario): string => {
    const values = (readPath(scenario, path) as number[]).map((value) => value * factor);
    const [first, last] = [values[0], values[values.length - 1]];
    const isEven = linspace(first, last, values.length).every(
      (value, i) => Math.abs(value / values[i] - 1) < 1e-4,
    );
    return isEven && values.length > 3
      ? `${showNumber(first)} to ${showNumber(last)} in ${values.length}`
      : values.map(showNumber).join("; ");
  };
  const parse = (text: string): number[] => {
    const range = /^(.+) to (.+) in (\d+)$/.exec(text);
    if (!range) return text.split(/;|,\s/).map((part) => evaluate(part, path));
    if (Number(range[3]) > 2000) throw InputError.at(path, "Give at most 2000 frequencies.");
    return linspace(evaluate(range[1], path), evaluate(range[2], path), Number(range[3]));
  };
  return textRow(
    labelWithUnit("Frequencies", "frequency", unit),
    show,
    (draft, text) =>
      writePath(
        draft,
        path,
        parse(text).map((value) => roundTo(value / factor, 9)),
      ),
    'A list, such as "0.8; 1; 1.2", or a range, such as "0.5 to 1.5 in 41".',
  );
}
