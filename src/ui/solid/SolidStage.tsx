import {
  Box,
  Circle,
  Cone,
  Cylinder,
  Egg,
  FolderOpen,
  type LucideIcon,
  Move3d,
  Pyramid,
  Rotate3d,
  Scale3d,
  Torus,
} from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { newMonitor, newSource } from "../../editing/defaults";
import { capitalise } from "../../editing/names";
import { newSolid } from "../../editing/solids";
import { PRIMITIVES } from "../../scenario/solid-shapes";
import type { GizmoMode } from "../../render/solid/look";
import type { Monitor, Source } from "../../scenario/schema";
import { CommandButton } from "../chrome/CommandButton";
import { Menu } from "../chrome/Menu";
import { suitsHeat, Swatches } from "../chrome/ToolBar";
import { type Command, inGroup } from "../commands/command";
import { pickFile } from "../opening";
import { useRun } from "../state/run";
import { useScene } from "../state/scene";
import { IS_EMBEDDED, useView } from "../state/view";
import { TOOL_GROUPS } from "../tools";
import { addToScene, HANDS } from "./actions";

const GIZMOS: [GizmoMode, string, LucideIcon][] = [
  ["translate", "Move", Move3d],
  ["rotate", "Turn", Rotate3d],
  ["scale", "Stretch", Scale3d],
];
const SHAPE_ICONS = {
  sphere: Circle,
  box: Box,
  cylinder: Cylinder,
  ellipsoid: Egg,
  torus: Torus,
  extrusion: Pyramid,
  revolution: Cone,
};

const SHAPES: Command[] = [
  ...inGroup(
    "Shapes",
    PRIMITIVES.map((shape) => ({
      id: shape,
      label: capitalise(shape),
      icon: SHAPE_ICONS[shape],
      run: () => addToScene((draft, material) => newSolid(draft, shape, material)),
    })),
  ),
  { id: "stl", label: "STL file", icon: FolderOpen, group: "Files", run: pickFile },
];

/** The flat lab's tools for sources or monitors, each of which here adds its item in the middle. */
const additions = (group: "Sources" | "Monitors", isHeat: boolean): Command[] =>
  TOOL_GROUPS[group]
    .filter((tool) => !isHeat || suitsHeat(group, tool))
    .map(({ id, label, icon }) => ({
      id,
      icon,
      group,
      label: id === "point" && !isHeat ? "Dipole" : label,
      run: () =>
        addToScene((draft) =>
          group === "Sources"
            ? newSource(draft, id as Source["kind"])
            : newMonitor(draft, id as Monitor["kind"]),
        ),
    }));

/** What floats over a 3D scene. The scene itself is drawn, orbited and picked in `render/solid`. */
export default function SolidStage(): ReactNode {
  const gizmo = useView((state) => state.gizmo);
  const isHeat = useScene(({ scenario }) => scenario.physics === "heat");
  const hasSelection = useScene(({ selection }) => selection.length > 0);
  const canDraw = useRun(({ backend }) => backend?.hasSurface ?? true);
  useEffect(() => useView.setState({ hands: IS_EMBEDDED ? undefined : HANDS }), []);
  const menus = {
    Shapes: SHAPES,
    Sources: additions("Sources", isHeat),
    Monitors: additions("Monitors", isHeat),
  };

  return (
    <>
      {!canDraw && (
        <p className="undrawn">
          This browser has neither WebGPU nor WebGL 2, so it cannot draw a 3D scene. The scene still runs, and
          its plots work.
        </p>
      )}
      {!IS_EMBEDDED && (
        <div className="tool-bar floating" role="group" aria-label="Tools">
          {GIZMOS.map(([mode, label, Icon]) => (
            <button
              key={mode}
              type="button"
              className="button"
              aria-label={label}
              title={label}
              aria-pressed={gizmo === mode}
              onClick={() => useView.setState({ gizmo: mode })}
            >
              <Icon aria-hidden />
            </button>
          ))}
          <hr />
          {Object.entries(menus).map(([name, commands]) => {
            const Icon = name === "Shapes" ? Box : commands[0].icon;
            return (
              <Menu key={name} label={name} commands={commands} className="tool" opensSideways>
                <Icon aria-hidden />
              </Menu>
            );
          })}
          <hr />
          <Swatches />
        </div>
      )}
      {hasSelection && !IS_EMBEDDED && (
        <div className="context-bar floating" role="group" aria-label="Selection">
          {["duplicate", "forward", "backward", "delete"].map((command) => (
            <CommandButton key={command} id={command} />
          ))}
        </div>
      )}
    </>
  );
}
