import type { ReactNode } from "react";
import { Lab } from "../lab";
import { useRun } from "../state/run";
import { useScene } from "../state/scene";
import { useSketch } from "../state/sketch";
import { useView } from "../state/view";
import { toolById } from "../tools";
import { CommandButton } from "./CommandButton";

/** How to use the tool in hand or, with none, what can be done to the selection or to a stage gone blank. */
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
  if (selection.length === 0) return <FadedPulse />;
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

function FadedPulse(): ReactNode {
  const hasFaded = useRun(({ frame, plan }) => frame?.hasFaded && plan?.scenario.physics !== "heat");
  if (!hasFaded) return null;
  const replay = (): void => {
    Lab.current?.restart();
    useRun.setState({ isPlaying: true });
  };
  return (
    <div className="context-bar floating">
      <p>The wave has gone.</p>
      <button type="button" className="button outlined" onClick={replay}>
        Send it again
      </button>
    </div>
  );
}
