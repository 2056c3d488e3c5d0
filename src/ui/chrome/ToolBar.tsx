import type { ReactNode } from "react";
import { GLASS } from "../../editing/defaults";
import { PEC } from "../../scenario/rules";
import { useView } from "../state/view";
import { TOOLS } from "../tools";
import { CommandButton } from "./CommandButton";

const SWATCHES = [
  { name: PEC, label: "Draw in metal" },
  { name: GLASS, label: "Draw in glass" },
];

export function ToolBar(): ReactNode {
  const material = useView((state) => state.material);
  return (
    <div className="tool-bar floating" role="group" aria-label="Tools">
      {TOOLS.map(({ id }) => (
        <CommandButton key={id} id={`tool-${id}`} />
      ))}
      <hr />
      {SWATCHES.map(({ name, label }) => (
        <button
          key={name}
          type="button"
          className="button"
          aria-label={label}
          title={label}
          aria-pressed={material === name}
          onClick={() => useView.setState({ material: name })}
        >
          <span className="swatch" data-material={name} />
        </button>
      ))}
    </div>
  );
}
