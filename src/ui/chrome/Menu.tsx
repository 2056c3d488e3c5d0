import { type KeyboardEvent, type ReactNode, type ToggleEvent, useId, useRef, useState } from "react";
import { clamp, wrap } from "../../numerics/scalar";
import type { Command } from "../commands";
import { showShortcut } from "../shortcuts";
import { isPhone } from "../state/view";

interface Props {
  label: string;
  commands: Command[];
  className?: string;
  /** Beside the button, where there is room, and not under it. */
  opensSideways?: boolean;
  isOn?: boolean;
  onOpen?: () => void;
  /** The button's contents. */
  children: ReactNode;
}

const MARGIN = 8;

export function Menu({
  label,
  commands,
  className = "",
  opensSideways,
  isOn,
  onOpen,
  children,
}: Props): ReactNode {
  const id = useId();
  const opener = useRef<HTMLButtonElement>(null);
  const [isOpen, setOpen] = useState(false);

  const place = ({ currentTarget: menu, newState }: ToggleEvent<HTMLElement>): void => {
    const button = opener.current?.getBoundingClientRect();
    if (!button || newState !== "open") return;
    const { offsetWidth: width, offsetHeight: height } = menu;
    let [left, top] = [button.left, button.bottom + MARGIN];
    if (opensSideways)
      [left, top] = isPhone()
        ? [left, button.top - height - MARGIN]
        : [button.right + MARGIN, button.top - 4];
    menu.style.left = `${clamp(left, MARGIN, innerWidth - width - MARGIN)}px`;
    menu.style.top = `${clamp(top, MARGIN, innerHeight - height - MARGIN)}px`;
    menu.style.opacity = "1";
    (
      menu.querySelector<HTMLElement>("[aria-checked=true]") ??
      menu.querySelector<HTMLElement>("button:enabled")
    )?.focus();
  };

  return (
    <>
      <button
        ref={opener}
        type="button"
        className={`button ${className}`}
        aria-label={label}
        title={label}
        aria-haspopup="menu"
        data-on={isOn}
        popoverTarget={id}
        onClick={onOpen}
      >
        {children}
      </button>
      <div
        id={id}
        className="menu floating"
        popover="auto"
        role="menu"
        aria-label={label}
        onBeforeToggle={({ newState }) => setOpen(newState === "open")}
        onToggle={place}
        onKeyDown={moveFocus}
      >
        {isOpen &&
          commands.map((command, i) => (
            <button
              key={command.id}
              type="button"
              className="menu-item"
              role={command.isOn ? "menuitemcheckbox" : "menuitem"}
              aria-checked={command.isOn?.()}
              data-starts-group={i > 0 && command.group !== commands[i - 1].group}
              disabled={!(command.isEnabled?.() ?? true)}
              onClick={() => {
                document.getElementById(id)?.hidePopover();
                command.run();
              }}
            >
              <CommandLabel command={command} />
            </button>
          ))}
      </div>
    </>
  );
}

export function CommandLabel({ command: { icon: Icon, label, shortcuts } }: { command: Command }): ReactNode {
  return (
    <>
      <Icon aria-hidden />
      <span>{label}</span>
      {shortcuts?.[0] && <kbd aria-hidden>{showShortcut(shortcuts[0])}</kbd>}
    </>
  );
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>("button:enabled")];
  items[wrap(items.indexOf(event.target as HTMLElement) + step, items.length)].focus();
  event.preventDefault();
}
