import { type ReactNode, useEffect, useState } from "react";
import { GLASS } from "../../editing/defaults";
import { PEC, VACUUM } from "../../scenario/rules";
import { commandById } from "../commands";
import { useScene } from "../state/scene";
import { useView } from "../state/view";
import { TOOL_GROUPS } from "../tools";
import type { Tool } from "../tools/tool";
import { Menu } from "./Menu";

const SWATCHES = [
  { name: PEC, label: "Draw in metal" },
  { name: GLASS, label: "Draw in glass" },
];
const HEAT_SWATCHES = [
  { name: PEC, label: "Draw a cold wall" },
  { name: "hot", label: "Draw a hot wall" },
  { name: "insulator", label: "Draw an insulator" },
  { name: "heater", label: "Draw a heater" },
  { name: VACUUM, label: "Draw a conductor" },
];
const WAVES_ONLY = ["lens", "prism", "mirror", "array", "beam", "plane"];
const HEAT_MONITORS = ["probe", "phasor", "energy"];

export const suitsHeat = (group: string, { id }: Tool): boolean =>
  group === "Monitors" ? HEAT_MONITORS.includes(id) : !WAVES_ONLY.includes(id);

export function ToolBar(): ReactNode {
  const isHeat = useScene(({ scenario }) => scenario.physics === "heat");
  const groups = Object.entries(TOOL_GROUPS)
    .map(([name, tools]) => ({ name, tools: tools.filter((tool) => !isHeat || suitsHeat(name, tool)) }))
    .filter(({ tools }) => tools.length > 0);
  return (
    <div className="tool-bar floating" role="group" aria-label="Tools">
      {groups.map(({ name, tools }) => (
        <ToolGroup key={name + tools.length} name={name} tools={tools} />
      ))}
      <hr />
      <Swatches />
    </div>
  );
}

/** The materials that new objects can be made of. */
export function Swatches(): ReactNode {
  const material = useView((state) => state.material);
  const swatches = useScene(({ scenario }) => (scenario.physics === "heat" ? HEAT_SWATCHES : SWATCHES));
  useEffect(() => {
    if (!swatches.some(({ name }) => name === useView.getState().material))
      useView.setState({ material: PEC });
  }, [swatches]);
  return swatches.map(({ name, label }) => (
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
  ));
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
