import { COMMANDS } from "./commands";
import { isLabShown } from "./nav/pages";
import { IS_EMBEDDED } from "./state/view";

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);

export const showShortcut = (shortcut: string): string =>
  shortcut.replace("Mod", IS_APPLE ? "⌘" : "Ctrl").replace("Arrow", "");

function shortcutOf(event: KeyboardEvent): string {
  const key = event.key === " " ? "Space" : event.key.length === 1 ? event.key.toUpperCase() : event.key;
  // Shift is part of how a symbol or digit is typed, so it counts only with letters and named keys.
  const isShifted = event.shiftKey && /^[A-Z]/.test(key);
  return [
    event.ctrlKey || event.metaKey ? "Mod" : "",
    event.altKey ? "Alt" : "",
    isShifted ? "Shift" : "",
    key,
  ]
    .filter(Boolean)
    .join("+");
}

/** Whether the focused control has its own use for the key. */
function isClaimed({ target, key, ctrlKey, metaKey }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (
    target.closest(
      "dialog[open], [role=menu], textarea, input:not([type=range], [type=checkbox], [type=radio])",
    )
  )
    return true;
  if (key === "c" && (ctrlKey || metaKey) && getSelection()?.isCollapsed === false) return true;
  if (target.closest("select")) return !ctrlKey && !metaKey;
  if (target.closest("input") && key.startsWith("Arrow")) return true;
  // A button that was clicked keeps the focus, but only one reached by keyboard should take the space bar.
  return (key === " " || key === "Enter") && target.matches(":is(button, a, summary, input):focus-visible");
}

export function runShortcut(event: KeyboardEvent): void {
  if (!isLabShown() || event.defaultPrevented || isClaimed(event)) return;
  const shortcut = shortcutOf(event);
  const command = COMMANDS.find(
    ({ shortcuts, isEnabled }) => shortcuts?.includes(shortcut) && (isEnabled?.() ?? true),
  );
  // The paste event brings the clipboard's contents without asking for permission.
  if (!command || command.id === "paste") return;
  if (IS_EMBEDDED && command.group !== "Run" && command.group !== "View") return;
  event.preventDefault();
  command.run();
}
