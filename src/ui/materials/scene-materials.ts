/** How the dialog's materials join the scene. */
import { freshName } from "../../editing/defaults";
import { drudeMetal } from "../../materials/dispersion";
import type { Band } from "../../materials/import/data";
import { bandOfInterest } from "../../scenario/band";
import { writePath } from "../../scenario/formulas";
import { rescaleMaterial } from "../../scenario/rescale";
import { materialNames } from "../../scenario/rules";
import type { Material, Scenario, Unit } from "../../scenario/schema";
import { micronsIn } from "../../scenario/units";
import { carrierFrequency } from "../../sources/waveform";
import { notify } from "../state/notices";
import { editScene, useScene } from "../state/scene";
import { closeDialog, useView } from "../state/view";
import type { Draft } from "./Editor";

/** A scene with no unit takes this one along with its first real material. */
export const unitOf = (scenario: Scenario): Unit => scenario.unit ?? "um";

export const inSceneUnit = (material: Material, scenario: Scenario): Material =>
  rescaleMaterial(material, "um", unitOf(scenario));

/** The wavelengths that the scene uses, in µm. */
export function sceneBand(scenario: Scenario): Band | undefined {
  const band = bandOfInterest(scenario);
  const microns = micronsIn(unitOf(scenario));
  return band && [microns / band[1], microns / Math.max(band[0], band[1] / 100)];
}

export const blankDraft = (scenario: Scenario): Draft => ({
  name: "Drude metal",
  material: drudeMetal(-3, carrierFrequency(scenario)),
  unit: scenario.unit,
  isInScene: false,
});

export const selectedObjects = (): number[] =>
  useScene.getState().selection.flatMap(({ list, index }) => (list === "objects" ? [index] : []));

/** Gives the material to the selected objects, or else to the next that is drawn. It replaces no other material. */
export function adoptMaterial(stem: string, material: Material): void {
  const { scenario } = useScene.getState();
  const objects = selectedObjects();
  const isKnown = JSON.stringify(scenario.materials[stem]) === JSON.stringify(material);
  const name = isKnown ? stem : freshName(stem.trim().slice(0, 100) || "material", materialNames(scenario));
  closeDialog();
  const isAdopted = editScene((draft) => {
    if (material.origin) draft.unit ??= material.origin.unit;
    draft.materials[name] = material;
    for (const index of objects) draft.objects[index].material = name;
  });
  if (!isAdopted || objects.length > 0) return;
  useView.setState({ material: name });
  notify({
    tone: "info",
    title: `"${name}" is ready`,
    detail: "The next shape that you draw is made of it.",
  });
}

export function replaceMaterial(name: string, material: Material): void {
  closeDialog();
  editScene((draft) => writePath(draft, ["materials", name], material));
}
