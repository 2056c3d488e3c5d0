import type { ReactNode } from "react";
import { useScene } from "../state/scene";
import { useSketch } from "../state/sketch";
import { useView } from "../state/view";
import { toolById } from "../tools";
import { CommandButton } from "./CommandButton";

/** How to use the tool in hand or, with none, what can be done to the selection. */
export function ContextBar(): ReactNode {
  const { tool: id, brushSize } = useView();
  const selection = useScene((state) => state.selection);
  const canFinish = useSketch(({ points = [] }) => points.length >= 3);
  const { label, hint } = toolById(id);
  const objects = selection.filter(({ list }) => list === "objects").length;

  if (hint) {
    return (
      <div className="context-bar floating">
        <p>
          <strong>{label}.</strong> {hint}
        </p>
        {(id === "brush" || id === "eraser") && (
          <input
            type="range"
            aria-label="Brush size"
            min={4}
            max={80}
            value={brushSize}
            onChange={(event) => useView.setState({ brushSize: Number(event.target.value) })}
          />
        )}
        {canFinish && <CommandButton id="confirm" label="Finish" showsLabel />}
        <CommandButton id="escape" label="Put the tool down" />
      </div>
    );
  }
  if (selection.length === 0) return null;
  const commands = [
    "duplicate",
    ...(objects > 0 ? ["forward", "backward"] : []),
    ...(objects > 1 ? ["union", "subtract"] : []),
    "delete",
  ];
  return (
    <div className="context-bar floating" role="group" aria-label="Selection">
      {commands.map((command) => (
        <CommandButton key={command} id={command} />
      ))}
    </div>
  );
}
