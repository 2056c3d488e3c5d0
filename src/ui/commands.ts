/** Everything that a button, a menu or a key can do. */
import {
  ChartLine,
  FolderOpen,
  type LucideIcon,
  Mountain,
  Play,
  Redo2,
  RotateCcw,
  SlidersHorizontal,
  StepForward,
  SunMoon,
  Trash2,
  Undo2,
} from "lucide-react";
import { removeItems } from "../editing/items";
import { Lab } from "./lab";
import { pickFile } from "./opening";
import { useRun } from "./state/run";
import { editScene, redo, undo, useScene } from "./state/scene";
import { useView } from "./state/view";
import { TOOLS } from "./tools";

export interface Command {
  id: string;
  label: string;
  icon: LucideIcon;
  /** Such as "Mod+Shift+Z", where Mod is Ctrl or ⌘. The first is the one shown. */
  shortcuts?: string[];
  isEnabled?: () => boolean;
  /** For a command that switches something on and off. */
  isOn?: () => boolean;
  run: () => void;
}

function toggle(key: "isSurface" | "isInspectorOpen" | "isDrawerOpen"): Pick<Command, "isOn" | "run"> {
  const isOn = (): boolean => useView.getState()[key];
  return { isOn, run: () => useView.setState({ [key]: !isOn() }) };
}

export const COMMANDS: Command[] = [
  { id: "open", label: "Open a file", icon: FolderOpen, shortcuts: ["Mod+O"], run: pickFile },
  {
    id: "undo",
    label: "Undo",
    icon: Undo2,
    shortcuts: ["Mod+Z"],
    isEnabled: () => useScene.getState().past.length > 0,
    run: undo,
  },
  {
    id: "redo",
    label: "Redo",
    icon: Redo2,
    shortcuts: ["Mod+Shift+Z", "Mod+Y"],
    isEnabled: () => useScene.getState().future.length > 0,
    run: redo,
  },
  {
    id: "delete",
    label: "Delete",
    icon: Trash2,
    shortcuts: ["Delete", "Backspace"],
    isEnabled: () => useScene.getState().selection.length > 0,
    run: () =>
      editScene((draft) => {
        removeItems(draft, useScene.getState().selection);
        return [];
      }),
  },
  {
    id: "play",
    label: "Play or pause",
    icon: Play,
    shortcuts: ["Space"],
    isEnabled: () => !useRun.getState().failure,
    run: () => useRun.setState(({ isPlaying }) => ({ isPlaying: !isPlaying })),
  },
  {
    id: "step",
    label: "Step",
    icon: StepForward,
    shortcuts: ["."],
    isEnabled: () => !useRun.getState().failure,
    run: () => {
      useRun.setState({ isPlaying: false });
      Lab.current?.scheduler.step();
    },
  },
  { id: "reset", label: "Reset", icon: RotateCcw, shortcuts: [","], run: () => Lab.current?.restart() },
  {
    id: "surface",
    label: "Height surface",
    icon: Mountain,
    shortcuts: ["3"],
    isEnabled: () => useRun.getState().backend?.hasSurface ?? false,
    ...toggle("isSurface"),
  },
  { id: "plots", label: "Plots", icon: ChartLine, shortcuts: ["G"], ...toggle("isDrawerOpen") },
  {
    id: "inspector",
    label: "Inspector",
    icon: SlidersHorizontal,
    shortcuts: ["I"],
    ...toggle("isInspectorOpen"),
  },
  {
    id: "theme",
    label: "Light or dark",
    icon: SunMoon,
    run: () => useView.setState(({ theme }) => ({ theme: theme === "dark" ? "light" : "dark" })),
  },
  ...TOOLS.map(({ id, label, icon, shortcut }) => ({
    id: `tool-${id}`,
    label,
    icon,
    shortcuts: shortcut ? [shortcut] : [],
    isOn: () => useView.getState().tool === id,
    run: () => useView.setState({ tool: id, isSurface: false }),
  })),
];

export function commandById(id: string): Command {
  const command = COMMANDS.find((candidate) => candidate.id === id);
  if (!command) throw new Error(`No command is called "${id}".`);
  return command;
}
