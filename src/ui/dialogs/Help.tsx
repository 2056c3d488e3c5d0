import "../styles/dialogs.css";
import type { ReactNode } from "react";
import { Dialog } from "../chrome/Dialog";
import { COMMANDS } from "../commands";
import { showShortcut } from "../shortcuts";
import { closeDialog } from "../state/view";

const GESTURES = [
  ["Select several", "Drag a box, or Shift-click"],
  ["Keep proportions or angle", "Shift-drag"],
  ["Add a vertex", "Drag a small grip"],
  ["Remove a vertex", "Double-click it"],
  ["Zoom", "Wheel, or pinch"],
  ["Pan", "Middle drag, or two fingers"],
  ["Import an SVG", "Drop or paste it"],
];

export function Help(): ReactNode {
  const groups = [...new Set(COMMANDS.map(({ group }) => group))];
  return (
    <Dialog title="Help and shortcuts" isWide onClose={closeDialog}>
      <div className="help" tabIndex={0} role="group" aria-label="Shortcuts">
        <section>
          <h3>Pointer</h3>
          {GESTURES.map(([aim, gesture]) => (
            <p key={aim}>
              <span>{aim}</span>
              <small>{gesture}</small>
            </p>
          ))}
        </section>
        {groups.map((name) => (
          <section key={name}>
            <h3>{name}</h3>
            {COMMANDS.filter(({ group }) => group === name).map(({ id, label, icon: Icon, shortcuts }) => (
              <p key={id}>
                <Icon aria-hidden />
                <span>{label}</span>
                {shortcuts?.[0] && <kbd>{showShortcut(shortcuts[0])}</kbd>}
              </p>
            ))}
          </section>
        ))}
      </div>
    </Dialog>
  );
}
