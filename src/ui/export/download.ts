import { currentDocument } from "../state/saved-view";
import { currentScenario } from "../state/scene";

/** Saves a file named after the scene. `ending` is the rest of its name, extension included. */
export function download(ending: string, contents: BlobPart): void {
  const name = `${currentScenario().title || "scene"}${ending}`
    .toLowerCase()
    .replace(/[^\p{L}\p{N}.]+/gu, "-")
    .replace(/^[-.]+(?=.*\.)/, "");
  downloadAs(name.slice(-120), contents);
}

export function downloadAs(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(contents instanceof Blob ? contents : new Blob([contents]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const saveScene = (): void => download(".json", formatJson(currentDocument()));

export function formatJson(data: unknown): string {
  // Lists of numbers go on one line each. Text cannot match, since JSON escapes its line breaks.
  const text = JSON.stringify(data, undefined, 2).replace(/\[\n[-+\d.e,\s]*\]/g, (list) =>
    list.replace(/\s/g, "").replaceAll(",", ", "),
  );
  return `${text}\n`;
}
