import { defaultOf } from "../../methods/registry";
import { writePath } from "../../scenario/formulas";
import type { OptionSpec, OptionValue } from "../../solver/contract";
import { currentScenario, editScene } from "../state/scene";
import { optionsFrom, type Row, sliderRow } from "./form";

/** A slider, a list or a tick box, for one of the method's options. */
export function optionRow(name: string, spec: OptionSpec): Row {
  const path = ["solver", "options", name];
  const { label, help } = spec;
  if ("min" in spec) {
    const { min, max, whole, default: fallback } = spec;
    return sliderRow(label, path, { help, min, max, fallback, step: whole ? 1 : 0.01 });
  }
  const value = (): OptionValue =>
    currentScenario().solver.options[name] ?? defaultOf(spec, currentScenario());
  const set = (chosen: OptionValue): void => void editScene((draft) => writePath(draft, path, chosen));
  return "choices" in spec
    ? { kind: "choice", label, help, options: optionsFrom(spec.choices), get: () => String(value()), set }
    : { kind: "toggle", label, help, get: () => value() === true, set };
}
