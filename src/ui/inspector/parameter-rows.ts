import { addParameter, removeParameter, renameParameter } from "../../editing/parameters";
import { clamp } from "../../numerics/scalar";
import { writePath } from "../../scenario/formulas";
import type { Scenario } from "../../scenario/schema";
import { button, folder, numberRow, type Row, textRow } from "./form";

export function parameterRows({ parameters = {} }: Scenario): Row[] {
  return [
    ...Object.keys(parameters).map((name) => folder(name, rowsFor(name))),
    button("New parameter", addParameter),
  ];
}

function rowsFor(name: string): Row[] {
  const path = ["parameters", name];
  const widenRange = ({ parameters = {} }: Scenario): void => {
    const { min, max, value } = parameters[name];
    Object.assign(parameters[name], { min: Math.min(min, value), max: Math.max(max, value) });
  };
  const keepInRange = ({ parameters = {} }: Scenario): void => {
    const { min, max, value } = parameters[name];
    parameters[name].value = clamp(value, min, max);
  };
  return [
    textRow(
      "Name",
      () => name,
      (draft, text) => renameParameter(draft, name, text),
      "Type this name in any number's place, alone or in a formula.",
    ),
    textRow(
      "Label",
      ({ parameters }) => parameters?.[name]?.label ?? "",
      (draft, text) => writePath(draft, [...path, "label"], text || undefined),
    ),
    numberRow("Value", [...path, "value"], { after: widenRange }),
    numberRow("Lowest", [...path, "min"], { after: keepInRange }),
    numberRow("Highest", [...path, "max"], { after: keepInRange }),
    numberRow("Step", [...path, "step"], { absent: "auto" }),
    button(`Remove ${name}`, (draft) => removeParameter(draft, name)),
  ];
}
