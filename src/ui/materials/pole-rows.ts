/** The rows that edit a material's constants and poles. */
import { roundTo, TAU } from "../../numerics/scalar";
import type { Material, MaterialPole, Unit } from "../../scenario/schema";
import { displayUnit, labelWithUnit, type Quantity } from "../../scenario/units";
import { folder, optionsFrom, type Row, showNumber } from "../inspector/form";

const KINDS: Record<MaterialPole["kind"], string> = {
  drude: "Drude",
  lorentz: "Lorentz",
  debye: "Debye",
  general: "General",
};

const FIELDS: Record<string, [label: string, quantity?: Quantity]> = {
  plasma: ["Plasma", "frequency"],
  damping: ["Damping", "frequency"],
  frequency: ["Resonance", "frequency"],
  strength: ["Strength Δε"],
  time: ["Time", "time"],
};

const TERMS: Record<MaterialPole["kind"], string> = {
  drude: "−fp² / (f² + iγf)",
  lorentz: "Δε f₀² / (f₀² − f² − iγf)",
  debye: "Δε / (1 − i2πfτ)",
  general: "(a0 + a1 s) / (b0 + b1 s + s²), where s = −i2πf in the scene's own units",
};

/** A pole that shows clearly near this frequency. */
function newPole(kind: string, middle: number): MaterialPole {
  const [frequency, damping] = [roundTo(middle, 3), roundTo(middle / 10, 2)];
  if (kind === "drude") return { kind, plasma: 2 * frequency, damping };
  if (kind === "lorentz") return { kind, strength: 0.5, frequency, damping };
  if (kind === "debye") return { kind, strength: 1, time: roundTo(1 / (TAU * frequency), 3) };
  const b0 = roundTo((TAU * frequency) ** 2, 3);
  return { kind: "general", a0: b0 / 2, a1: 0, b0, b1: roundTo(TAU * damping, 3) };
}

export interface Editing {
  material: Material;
  /** `read` may throw, if what was typed is no number. */
  change: (read: () => Material) => void;
  evaluate: (text: string) => number;
  unit: Unit | undefined;
  middleFrequency: number;
}

export function poleRows({ material, change, evaluate, unit, middleFrequency }: Editing): Row[] {
  const field = (
    [label, quantity]: [string, Quantity?],
    value: unknown,
    put: (value: number) => Material,
    help?: string,
  ): Row => {
    const factor = quantity ? displayUnit(quantity, unit).factor : 1;
    const shown = typeof value === "number" ? showNumber(value * factor) : String(value);
    return {
      kind: "text",
      label: quantity ? labelWithUnit(label, quantity, unit) : label,
      help,
      get: () => shown,
      // Leaving a field untouched must not round it.
      set: (text) => text !== shown && change(() => put(roundTo(evaluate(text) / factor, 12))),
    };
  };
  const { poles = [] } = material;
  const withPoles = (next: MaterialPole[]): Material => ({ ...material, poles: next });

  const folders = poles.map((pole, i) => {
    const keys = Object.keys(pole).filter((key) => key !== "kind");
    const fields = keys.map((key) =>
      field(
        FIELDS[key] ?? [key],
        Reflect.get(pole, key),
        (value) => withPoles(poles.with(i, { ...pole, [key]: value })),
        TERMS[pole.kind],
      ),
    );
    const remove = (): void => change(() => withPoles(poles.toSpliced(i, 1)));
    return folder(`${KINDS[pole.kind]} pole ${i + 1}`, [
      ...fields,
      { kind: "button", label: "Remove", run: remove },
    ]);
  });
  return [
    field(["Constant ε∞"], material.epsilon, (epsilon) => ({ ...material, epsilon })),
    field(["Conductivity", "conductivity"], material.conductivity, (conductivity) => ({
      ...material,
      conductivity,
    })),
    {
      kind: "choice",
      label: "Add a pole",
      options: { "Choose…": "", ...optionsFrom(KINDS) },
      get: () => "",
      set: (kind) => kind && change(() => withPoles([...poles, newPole(kind, middleFrequency)])),
    },
    ...folders,
  ];
}
