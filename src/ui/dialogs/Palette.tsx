import "../styles/dialogs.css";
import { type KeyboardEvent, type ReactNode, useState } from "react";
import { wrap } from "../../numerics/scalar";
import { Dialog } from "../chrome/Dialog";
import { CommandLabel } from "../chrome/Menu";
import { type Command, COMMANDS } from "../commands";
import { closeDialog } from "../state/view";
import { matches } from "./search";

export function Palette(): ReactNode {
  const [query, setQuery] = useState("");
  const [place, setPlace] = useState(0);
  const leads = ({ label }: Command): number => Number(label.toLowerCase().startsWith(query.toLowerCase()));
  const found = COMMANDS.filter(
    ({ id, label, group, isEnabled }) =>
      id !== "palette" && matches(query, `${label} ${group}`) && (isEnabled?.() ?? true),
  ).sort((a, b) => leads(b) - leads(a));
  const current = found[wrap(place, found.length)] as Command | undefined;

  const run = (command: Command): void => {
    closeDialog();
    command.run();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) setPlace(place + step);
    else if (event.key === "Enter" && current) run(current);
    else return;
    event.preventDefault();
  };
  return (
    <Dialog title="Find a command" onClose={closeDialog}>
      <input
        className="input search"
        role="combobox"
        aria-label="Command"
        aria-expanded={found.length > 0}
        aria-controls="palette"
        aria-activedescendant={current && `command-${current.id}`}
        placeholder="Type what you want to do"
        data-autofocus
        value={query}
        onKeyDown={onKeyDown}
        onChange={(event) => {
          setQuery(event.target.value);
          setPlace(0);
        }}
      />
      {found.length === 0 && <p className="empty">No command matches.</p>}
      <div id="palette" className="palette" role="listbox" aria-label="Commands" hidden={found.length === 0}>
        {found.map((command) => (
          <div
            key={command.id}
            id={`command-${command.id}`}
            ref={command === current ? reveal : undefined}
            className="menu-item"
            role="option"
            aria-selected={command === current}
            onClick={() => run(command)}
          >
            <CommandLabel command={command} />
          </div>
        ))}
      </div>
    </Dialog>
  );
}

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}
