import { currentDocument } from "../state/saved-view";
import { currentScenario } from "../state/scene";

/** Saves a file named after the scene. `ending` is the rest of its name, extension included. */
export function download(ending: string, contents: BlobPart): void {
  const name = `${currentScenario().title || "scene"}${ending}`
    .toLowerCase()
    .replace(/[^\p{L}\p{N}.]+/gu, "-")
    .replace(/^[-.]+(?=.*\.)/, "");
  const href = URL.createObjectURL(contents instanceof Blob ? contents : new Blob([contents]));
  Object.assign(document.createElement("a"), { href, download: name.slice(-120) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveScene(): void {
  // Lists of numbers go on one line each. Text cannot match, since JSON escapes its line breaks.
  const text = JSON.stringify(currentDocument(), undefined, 2).replace(/\[\n[-+\d.e,\s]*\]/g, (list) =>
    list.replace(/\s/g, "").replaceAll(",", ", "),
  );
  download(".json", `${text}\n`);
}
