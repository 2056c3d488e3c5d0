/** The ways in which a scene reaches the page. */
import { dimensionOf } from "../scenario/domain";
import { parseScenario, readScenario } from "../scenario/parse";
import { welcomeScene } from "../scenario/presets/welcome";
import type { Scenario } from "../scenario/schema";
import { decodeText } from "../scenario/text";
import { openUnlessHeavy } from "./heavy";
import { keepForOffline, notifyLinkError } from "./offline";
import { notify, notifyError } from "./state/notices";
import { applyView } from "./state/saved-view";
import { keepWork, lastWork, resumeWork, type Work } from "./state/saved-work";
import { openScene, useScene } from "./state/scene";
import { clearSketch } from "./state/sketch";
import { IS_EMBEDDED, useView } from "./state/view";

export const FILE_PICKER = "file-picker";
/** In bytes. */
const LARGEST_FILE = 2 ** 25;

export let saveNow = (): void => undefined;

/** Once the scene is no longer the link's, a reload must not bring the link's back. */
function forgetLink(): void {
  const address = new URL(location.href);
  if (address.searchParams.has("view") || (!address.hash && !address.searchParams.has("preset"))) return;
  address.hash = "";
  address.searchParams.delete("preset");
  history.replaceState(history.state, "", address);
}

function present(scenario: Scenario): void {
  saveNow();
  openScene(scenario, useScene.getState().opening === 0);
  applyView(scenario);
  clearSketch();
  notify(undefined);
}

/** Replaces the scene. Undo brings the old one back, and if it was edited it stays under "Your scenes". */
export function showScene(scenario: Scenario): void {
  present(scenario);
  if (!IS_EMBEDDED) forgetLink();
}

export function openWork(work: Partial<Work>, show = showScene): void {
  try {
    const scenario = parseScenario(work.scenario);
    openUnlessHeavy(scenario, () => {
      show(scenario);
      resumeWork(work);
    });
  } catch (error) {
    notifyError("Your saved scene could not be opened, but it is still stored", error);
  }
}

async function sceneInAddress(): Promise<unknown> {
  const query = new URLSearchParams(location.search);
  if (query.has("view")) return undefined;
  if (location.hash.length > 1) return (await import("../scenario/link")).unpackFragment(location.hash);
  const preset = query.get("preset");
  return preset ? (await import("../scenario/presets")).presetById(preset).scenario : undefined;
}

async function openAddress(): Promise<void> {
  try {
    const data = await sceneInAddress();
    if (data === undefined) return;
    const scenario = parseScenario(data);
    openUnlessHeavy(scenario, () => present(scenario));
  } catch (error) {
    notifyLinkError(error);
  }
}

/** Restores the user's work, and then opens the link, if there is one, on top of it. */
export async function startSession(): Promise<void> {
  const work = IS_EMBEDDED ? undefined : lastWork();
  if (work) openWork(work, present);
  if (!IS_EMBEDDED) saveNow = keepWork(forgetLink);
  if (!IS_EMBEDDED) keepForOffline();
  addEventListener("hashchange", () => void openAddress());
  await openAddress();
}

/** With nothing else to show, the page opens with a scene shaped to fill its window. */
export function openFirstScene(): void {
  const { width, height } = useView.getState().stage;
  if (useScene.getState().opening === 0) openScene(parseScenario(welcomeScene(width / height)), true);
}

export const isSvg = (text: string): boolean => /^\s*</.test(text);

export function previewDrawing(name: string, text: string): void {
  if (dimensionOf(useScene.getState().scenario.domain) !== 2)
    throw new Error("A drawing needs a 2D scene. Open one first.");
  useView.setState({ dialog: { name: "drawing", file: name, text } });
}

export async function openFile(file: File): Promise<void> {
  try {
    if (file.size > LARGEST_FILE) throw new Error("It is over 32 MB, which no scene or drawing needs.");
    if (/\.(ya?ml|[ct]sv)$/i.test(file.name))
      return useView.setState({ dialog: { name: "materials", data: file } });
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (/\.msh\d*$/i.test(file.name) || new TextDecoder().decode(bytes.subarray(0, 11)) === "$MeshFormat")
      return useView.setState({ dialog: { name: "mesh", file: file.name, bytes } });
    if (/\.stl$/i.test(file.name)) return (await import("./solid/actions")).importStl(bytes, file.name);
    const looksLikeSvg =
      /\.svgz?$/i.test(file.name) || isSvg(new TextDecoder().decode(bytes.subarray(0, 64)));
    if (looksLikeSvg) return previewDrawing(file.name, decodeText(bytes));
    const scenario = readScenario(bytes);
    openUnlessHeavy(scenario, () => showScene(scenario));
  } catch (error) {
    notifyError(`${file.name} could not be opened`, error);
  }
}

export const pickFile = (): void => document.getElementById(FILE_PICKER)?.click();
