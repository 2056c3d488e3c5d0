/** Copy and paste. Items, links, scenario text and SVG can all be pasted, from this tab or another. */
import { copyItems, isCopiedItems, pasteItems } from "../editing/arrange";
import { anchorsOf, itemAt, type ItemRef } from "../editing/items";
import { moveItems } from "../editing/transform";
import { niceFloor } from "../numerics/scalar";
import { contains } from "../scenario/domain";
import { parseScenario, readScenario } from "../scenario/parse";
import type { Scenario } from "../scenario/schema";
import { isSvg, openFile, previewDrawing, showScene } from "./opening";
import { currentCamera } from "./state/navigation";
import { notifyError } from "./state/notices";
import { editScene, useScene } from "./state/scene";

/** How far a copy lies from its original, in pixels. */
const OFFSET = 24;

/** Kept here too, for when the browser does not allow the system's clipboard. */
let copied: string | undefined;
let pastes = 0;

function selectionAsText(): string {
  const { scenario, selection } = useScene.getState();
  return copyItems(scenario, selection);
}

function insert(text: string, offsets: number): void {
  const step = offsets * niceFloor(OFFSET / currentCamera().scale);
  editScene((draft) => {
    const refs = pasteItems(draft, text);
    moveItems(draft, refs, [step, -step]);
    // Sources and monitors must stay inside the domain.
    if (refs.some((ref) => hasLeftDomain(draft, ref))) moveItems(draft, refs, [-step, step]);
    return refs;
  });
}

const hasLeftDomain = (scenario: Scenario, ref: ItemRef): boolean =>
  (ref.list === "sources" || ref.list === "monitors") &&
  anchorsOf(itemAt(scenario, ref)).some((at) => !contains(scenario.domain, at));

export function copySelection(): void {
  [copied, pastes] = [selectionAsText(), 0];
  navigator.clipboard?.writeText(copied).catch(() => undefined);
}

export const duplicateSelection = (): void => insert(selectionAsText(), 1);

export const hasCopied = (): boolean => copied !== undefined;

export function pasteCopied(text = copied): void {
  if (text !== copied) [copied, pastes] = [text, 0];
  if (text) insert(text, ++pastes);
}

export async function pasteFrom(data: DataTransfer): Promise<void> {
  const text = data.getData("text/plain").trim();
  try {
    if (data.files[0]) await openFile(data.files[0]);
    else if (isCopiedItems(text)) pasteCopied(text);
    else if (isSvg(text)) previewDrawing("The pasted drawing", text);
    else if (text.startsWith("{")) showScene(readScenario(new TextEncoder().encode(text)));
    else if (/^\S*#\d+\./.test(text))
      showScene(parseScenario((await import("../scenario/link")).unpackFragment(text)));
    else pasteCopied();
  } catch (error) {
    notifyError("That could not be pasted", error);
  }
}
