/** Copying items between scenes, and changing their order. */
import { InputError } from "../scenario/errors";
import { toDocument } from "../scenario/formulas";
import { parseScenario } from "../scenario/parse";
import type { Scenario } from "../scenario/schema";
import { freshName } from "./defaults";
import { type Item, itemAt, type ItemRef, LISTS } from "./items";

export function addItem(scenario: Scenario, item: Item): ItemRef {
  const isNote = "kind" in item && (item.kind === "label" || item.kind === "ruler");
  const list =
    "shape" in item ? "objects" : "waveform" in item ? "sources" : isNote ? "annotations" : "monitors";
  return { list, index: (scenario[list] as Item[]).push(item) - 1 };
}

/** The items as text for the clipboard, with the scene that they need for their materials and parameters. */
export function copyItems(scenario: Scenario, refs: readonly ItemRef[]): string {
  return JSON.stringify({ phasefront: refs, scenario: toDocument(scenario) });
}

export const isCopiedItems = (text: string): boolean => text.startsWith('{"phasefront":');

/** Adds what `copyItems` wrote. A material or parameter that the scene lacks comes along. */
export function pasteItems(scenario: Scenario, text: string): ItemRef[] {
  const { origin, items } = readCopied(text);
  const written = JSON.stringify(toDocument(items));
  const used = items.flatMap((item) =>
    "material" in item && Object.hasOwn(origin.materials, item.material) ? [item.material] : [],
  );
  for (const name of used) scenario.materials[name] ??= origin.materials[name];
  const formulas = written + JSON.stringify(used.map((name) => origin.materials[name]));
  for (const [name, parameter] of Object.entries(origin.parameters ?? {})) {
    if (new RegExp(`\\b${name}\\b`).test(formulas)) (scenario.parameters ??= {})[name] ??= parameter;
  }
  return items.map((item) => {
    if ("id" in item)
      item.id = freshName(
        item.id.replace(/ \d+$/, ""),
        scenario.monitors.map(({ id }) => id),
      );
    return addItem(scenario, item);
  });
}

function readCopied(text: string): { origin: Scenario; items: Item[] } {
  try {
    const copied = JSON.parse(text) as { phasefront: ItemRef[]; scenario: unknown };
    const origin = parseScenario(copied.scenario);
    const refs = copied.phasefront.filter(
      (ref) => LISTS.includes(ref.list) && Number.isInteger(ref.index) && itemAt(origin, ref),
    );
    return { origin, items: refs.sort((a, b) => a.index - b.index).map((ref) => itemAt(origin, ref)) };
  } catch {
    throw new InputError("What was copied is damaged. Copy it again.");
  }
}

/** Moves the selected objects up or down the stack by `steps`, which may be infinite. Returns the selection. */
export function reorderObjects(scenario: Scenario, refs: readonly ItemRef[], steps: number): ItemRef[] {
  const chosen = new Set(refs.filter(({ list }) => list === "objects").map(({ index }) => index));
  const shift = Math.sign(steps) * Math.min(Math.abs(steps), scenario.objects.length);
  const ranked = scenario.objects.map((object, index) => ({ object, index, rank: index }));
  const others = ranked.filter(({ index }) => !chosen.has(index));
  // Each chosen object passes `shift` of the others.
  others.forEach((entry, i) => (entry.rank = i));
  for (const entry of ranked.filter(({ index }) => chosen.has(index))) {
    entry.rank = others.filter(({ index }) => index < entry.index).length - 0.5 + shift;
  }
  ranked.sort((a, b) => a.rank - b.rank);
  scenario.objects = ranked.map(({ object }) => object);
  const moved = ranked.flatMap(({ index }, place): ItemRef[] =>
    chosen.has(index) ? [{ list: "objects", index: place }] : [],
  );
  return [...moved, ...refs.filter(({ list }) => list !== "objects")];
}
