/**
 * The user's scenes, in browser storage. Each opening of a scene that is then edited gets an entry of its own,
 * so no link, preset or other tab can write over earlier work.
 */
import { notify } from "./notices";
import { currentDocument } from "./saved-view";
import { useScene } from "./scene";
import { useView } from "./view";

export interface Work {
  id: string;
  /** Milliseconds since 1970. */
  saved: number;
  scenario: unknown;
}

/** These keys, and the form of their values, are a promise to users. */
const PREFIX = "phasefront.scene.";
const THIS_TAB = "phasefront.tab";
/** In milliseconds. */
const SAVE_DELAY = 300;

/** The entry that each opening is saved to. */
const ids = new Map<number, string>();

function read(storage: () => Storage, key: string): Partial<Work> | undefined {
  try {
    return (JSON.parse(storage().getItem(key) ?? "null") as Work | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The latest first. */
export function listWork(): Work[] {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => ({
        saved: 0,
        scenario: undefined,
        ...read(() => localStorage, key),
        id: key.slice(PREFIX.length),
      }))
      .sort((a, b) => b.saved - a.saved);
  } catch {
    return [];
  }
}

export const forgetWork = (id: string): void => localStorage.removeItem(PREFIX + id);

/** What this tab showed before it was reloaded or, in a new tab, the latest work. */
export const lastWork = (): Partial<Work> | undefined =>
  read(() => sessionStorage, THIS_TAB) ?? listWork()[0];

/** When each entry was last seen here. A later time in storage means that another tab has written to it. */
const seen = new Map<string, number>();

/** Further edits of the present opening go to this entry. */
export function resumeWork({ id, saved = 0 }: Partial<Work>): void {
  if (!id) return;
  ids.set(useScene.getState().opening, id);
  seen.set(id, saved);
}

const newId = (): string => Date.now().toString(36) + Math.random().toString(36).slice(2, 6);

let hasWarned = false;

function save(isEdited: boolean): void {
  const { opening } = useScene.getState();
  const scenario = currentDocument();
  let id = ids.get(opening);
  try {
    if (isEdited) {
      const stored = id && read(() => localStorage, PREFIX + id);
      if (!id || (stored && stored.saved !== seen.get(id))) id = newId();
      const saved = Date.now();
      localStorage.setItem(PREFIX + id, JSON.stringify({ saved, scenario }));
      resumeWork({ id, saved });
    }
    sessionStorage.setItem(THIS_TAB, JSON.stringify({ id, saved: id && seen.get(id), scenario }));
  } catch {
    if (hasWarned || !isEdited) return;
    hasWarned = true;
    notify({
      tone: "error",
      title: "Your work is not being kept",
      detail: "This browser's storage is full or blocked. Save the scene as a file, or copy its link.",
    });
  }
}

/** Saves a moment after each change, and at once before the page goes or another scene opens. */
export function keepWork(onEdit: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isEdited = false;
  const flush = (): void => {
    if (timer === undefined) return;
    clearTimeout(timer);
    save(isEdited);
    [timer, isEdited] = [undefined, false];
  };
  const schedule = (): void => {
    timer ??= setTimeout(flush, SAVE_DELAY);
  };
  useScene.subscribe(({ scenario, opening }, previous) => {
    if (scenario === previous.scenario) return;
    isEdited = opening === previous.opening;
    if (isEdited) onEdit();
    schedule();
  });
  useView.subscribe(schedule);
  addEventListener("pagehide", flush);
  document.addEventListener("visibilitychange", flush);
  return flush;
}
