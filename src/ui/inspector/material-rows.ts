import { drudeMetal, indexOf } from "../../materials/dispersion";
import { materialNamed } from "../../materials/fill";
import { roundTo, TAU } from "../../numerics/scalar";
import { writePath } from "../../scenario/formulas";
import { rescaleMaterial } from "../../scenario/rescale";
import type { Scenario } from "../../scenario/schema";
import { carrierFrequency } from "../../sources/waveform";
import { notify, useNotice } from "../state/notices";
import { currentScenario, editScene } from "../state/scene";
import { useView } from "../state/view";
import { evaluate, numberRow, type Row, showNumber, textRow } from "./form";
import { thermalMaterialRows } from "./heat-rows";

const GRADED = {
  isGraded: true,
  help: "A number, or a formula in x, y and r, the distance from the object's centre.",
};
const AT_SOURCE = "At the first source's frequency.";

const dialogRow = (label: string, edit?: string): Row => ({
  kind: "button",
  label,
  run: () => useView.setState({ dialog: { name: "materials", edit } }),
});

export const libraryRow = (): Row => dialogRow("Real materials…");

/** Gold stays gold when the scene's unit changes. */
export function keepRealMaterials(draft: Scenario): void {
  for (const [name, material] of Object.entries(draft.materials)) {
    if (material.origin && draft.unit)
      draft.materials[name] = rescaleMaterial(material, material.origin.unit, draft.unit);
  }
}

function refractiveIndex(scenario: Scenario, name: string): string {
  const { epsilon, mu } = materialNamed(scenario, name);
  return typeof epsilon === "number" && typeof mu === "number"
    ? showNumber(Math.sqrt(epsilon * mu))
    : "graded";
}

/** The conductivity that makes the loss tangent 1. */
function unitLoss(scenario: Scenario, name: string): number {
  const { epsilon } = materialNamed(scenario, name);
  return TAU * carrierFrequency(scenario) * Number(epsilon);
}

/** A negative ε is refused, and the refusal offers the metal that has it at the source's frequency. */
function permittivityRow(name: string): Row {
  const row = numberRow("Permittivity ε", ["materials", name, "epsilon"], GRADED);
  if (row.kind !== "text") return row;
  const set = (text: string): void => {
    row.set(text);
    const { notice } = useNotice.getState();
    if (!notice || !(Number(text) < 0)) return;
    const run = (): void => {
      editScene((draft) =>
        writePath(draft, ["materials", name], drudeMetal(Number(text), carrierFrequency(draft))),
      );
    };
    notify({ ...notice, action: { label: "Use a Drude metal", run } });
  };
  return { ...row, set };
}

function dispersiveRows(name: string): Row[] {
  const part = (key: "re" | "im") => (): string => {
    const scenario = currentScenario();
    return String(roundTo(indexOf(materialNamed(scenario, name), carrierFrequency(scenario))[key], 4));
  };
  return [
    { kind: "readout", label: "Index n", help: AT_SOURCE, get: part("re") },
    { kind: "readout", label: "Extinction k", help: AT_SOURCE, get: part("im") },
    dialogRow("Plot and edit poles…", name),
  ];
}

export function materialRows(name: string): Row[] {
  if (currentScenario().physics === "heat") return thermalMaterialRows(name);
  if (materialNamed(currentScenario(), name).poles?.length) return dispersiveRows(name);
  const path = ["materials", name];
  return [
    textRow(
      "Index n",
      (scenario) => refractiveIndex(scenario, name),
      ({ materials: { [name]: material } }, text) => {
        if (typeof material.mu !== "number") material.mu = 1;
        material.epsilon = roundTo(evaluate(text, [...path, "epsilon"]) ** 2 / material.mu, 12);
      },
    ),
    permittivityRow(name),
    numberRow("Permeability μ", [...path, "mu"], GRADED),
    numberRow("Conductivity", [...path, "conductivity"], { ...GRADED, quantity: "conductivity" }),
    textRow(
      "Loss tangent",
      (scenario) => {
        const { conductivity } = materialNamed(scenario, name);
        const tangent = conductivity === 0 ? 0 : Number(conductivity) / unitLoss(scenario, name);
        return Number.isNaN(tangent) ? "graded" : showNumber(tangent);
      },
      (draft, text) => {
        const at = [...path, "conductivity"];
        writePath(draft, at, roundTo(evaluate(text, at) * unitLoss(draft, name), 12));
      },
      `${AT_SOURCE} It sets the conductivity.`,
    ),
    dialogRow("Add poles…", name),
  ];
}
