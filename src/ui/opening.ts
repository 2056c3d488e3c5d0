/** The ways in which a scene reaches the page. */
import { FITTED } from "../render/camera";
import { parseScenario, readScenario } from "../scenario/parse";
import { welcomeScene } from "../scenario/presets/welcome";
import type { Scenario } from "../scenario/schema";
import { notify, notifyError } from "./state/notices";
import { useRun } from "./state/run";
import { openScene } from "./state/scene";
import { useView } from "./state/view";

export function openFirstScene(): void {
  const { width, height } = useView.getState().stage;
  openScene(parseScenario(welcomeScene(width / height)), true);
}

export function showScene(scenario: Scenario): void {
  openScene(scenario);
  notify(undefined);
  useView.setState({ framing: FITTED, isDrawerOpen: scenario.monitors.length > 0 });
  useRun.setState({ isPlaying: true });
}

export async function openFile(file: File): Promise<void> {
  try {
    showScene(readScenario(new Uint8Array(await file.arrayBuffer())));
  } catch (error) {
    notifyError(`${file.name} could not be opened`, error);
  }
}

export const FILE_PICKER = "file-picker";

export const pickFile = (): void => document.getElementById(FILE_PICKER)?.click();
