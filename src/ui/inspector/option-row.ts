import type { OptionSpec, OptionValue } from "../../solver/contract";
import { optionsFrom, type Row } from "./form";

/** A slider, a list or a tick box, for one of a method's options. */
export function optionRow(
  spec: OptionSpec,
  value: () => OptionValue,
  set: (value: OptionValue) => void,
): Row {
  const { label, help } = spec;
  if ("min" in spec) {
    const { min, max, whole } = spec;
    return { kind: "slider", label, help, min, max, step: whole ? 1 : 0.01, get: () => Number(value()), set };
  }
  return "choices" in spec
    ? { kind: "choice", label, help, options: optionsFrom(spec.choices), get: () => String(value()), set }
    : { kind: "toggle", label, help, get: () => value() === true, set };
}
