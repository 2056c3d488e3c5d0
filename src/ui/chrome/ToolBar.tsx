import { type ReactNode, useState } from "react";
import { GLASS } from "../../editing/defaults";
import { PEC } from "../../scenario/rules";
import { commandById } from "../commands";
import { useView } from "../state/view";
import { TOOL_GROUPS } from "../tools";
import type { Tool } from "../tools/tool";
import { Menu } from "./Menu";

const SWATCHES = [
  { name: PEC, label: "Draw in metal" },
  { name: GLASS, label: "Draw in glass" },
];

export function ToolBar(): ReactNode {
  const material = useView((state) => state.material);
  return (
    <div className="tool-bar floating" role="group" aria-label="Tools">
      {Object.entries(TOOL_GROUPS).map(([name, tools]) => (
        <ToolGroup key={name} name={name} tools={tools} />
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

/** One click takes the group's last-used tool, and also lists the others. */
function ToolGroup({ name, tools }: { name: string; tools: Tool[] }): ReactNode {
  const active = useView(({ tool }) => tools.find(({ id }) => id === tool));
  const [shown, setShown] = useState(tools[0]);
  if (active && active !== shown) setShown(active);
  const commands = tools.map(({ id }) => commandById(`tool-${id}`));
  return (
    <Menu
      label={name}
      commands={commands}
      className="tool"
      opensSideways
      isOn={!!active}
      onOpen={() => useView.setState({ tool: shown.id, isSurface: false })}
    >
      <shown.icon aria-hidden />
    </Menu>
  );
}
