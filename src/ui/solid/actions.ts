/** What the lab does to make and change 3D scenes. */
import { addItem } from "../../editing/arrange";
import { ensureMaterial } from "../../editing/defaults";
import { type Item, itemAt } from "../../editing/items";
import { applyPose, blankSolidScene, liftScene, placeSurface } from "../../editing/solids";
import { readStl } from "../../formats/stl";
import type { SolidHands } from "../../render/solid/look";
import { isInSpace } from "../../scenario/domain";
import { parseScenario } from "../../scenario/parse";
import type { Scenario } from "../../scenario/schema";
import { showScene } from "../opening";
import { notify, notifyError } from "../state/notices";
import { currentScenario, editScene, select } from "../state/scene";
import { changeSolidView, useView } from "../state/view";

export const newSolidScene = (): void => showScene(parseScenario(blankSolidScene()));

export function liftDrawing(shape: "extrusion" | "revolution"): void {
  try {
    showScene(parseScenario(structuredClone(liftScene(currentScenario(), shape))));
  } catch (error) {
    notifyError("The drawing could not be made 3D", error);
  }
}

/** Adds an item, in the material in hand if it has one, and selects it. */
export const addToScene = (make: (draft: Scenario, material: string) => Item): boolean =>
  editScene((draft) => {
    const item = make(draft, useView.getState().material);
    if ("material" in item) ensureMaterial(draft, item.material);
    return [addItem(draft, item)];
  });

/** It joins the scene if that is 3D, and otherwise starts one. */
export function importStl(bytes: Uint8Array, name: string): void {
  const surface = readStl(bytes);
  if (!isInSpace(currentScenario())) {
    const sources = [{ kind: "plane", waveform: { kind: "continuous", frequency: 0.8 } }];
    showScene(parseScenario({ ...blankSolidScene(), title: name.slice(0, 200), sources }));
  }
  const object = placeSurface(currentScenario(), surface, useView.getState().material);
  if (addToScene(() => object) && object.scale) {
    const detail = `It is drawn at ${object.scale} times its size, to suit the domain. Change that under Scale.`;
    notify({ tone: "info", title: `${name} was rescaled`, detail });
  }
}

export const HANDS: SolidHands = {
  pick: (item) => select(item ? [item] : []),
  pose: (item, pose) => editScene((draft) => applyPose(draft, itemAt(draft, item), pose)),
  changeView(change, zoom) {
    if (zoom) useView.setState(({ framing }) => ({ framing: { ...framing, zoom } }));
    changeSolidView(change);
  },
};
