import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { commandById } from "../commands";
import { showShortcut } from "../shortcuts";
import { useDerived } from "../state/derived";

interface Props {
  id: string;
  /** These replace the command's own. */
  label?: string;
  icon?: LucideIcon;
  showsLabel?: boolean;
  className?: string;
}

export function CommandButton({ id, showsLabel, className = "", ...overrides }: Props): ReactNode {
  const { label, icon: Icon, shortcuts, isEnabled, isOn, run } = { ...commandById(id), ...overrides };
  const enabled = useDerived(() => isEnabled?.() ?? true);
  const pressed = useDerived(() => isOn?.());
  return (
    <button
      type="button"
      className={`button ${className}`}
      aria-label={label}
      aria-pressed={pressed}
      title={shortcuts?.[0] ? `${label} (${showShortcut(shortcuts[0])})` : label}
      disabled={!enabled}
      onClick={() => run()}
    >
      <Icon aria-hidden />
      {showsLabel && <span>{label}</span>}
    </button>
  );
}
