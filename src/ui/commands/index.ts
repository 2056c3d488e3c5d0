/** Everything that can be done. Buttons, menus, keys, the palette and the help sheet all come from this one list. */
import {
  Box,
  ChartLine,
  ChartSpline,
  Gauge,
  CircleQuestionMark,
  Download,
  FilePlus,
  FolderOpen,
  Gem,
  LayoutGrid,
  Magnet,
  Mountain,
  Play,
  RotateCcw,
  Save,
  Scan,
  Search,
  Shapes,
  Share2,
  SlidersHorizontal,
  StepForward,
  SunMoon,
  Target,
  ZoomIn,
  ZoomOut,
} from "lucide-react";
import { asDrawing } from "../../editing/mesh-outlines";
import { FITTED } from "../../render/camera";
import { parseScenario } from "../../scenario/parse";
import { blankScene } from "../../scenario/presets/welcome";
import { saveScene } from "../export/download";
import { Lab } from "../lab";
import { pickFile, showScene } from "../opening";
import { zoomView } from "../state/navigation";
import { useRun } from "../state/run";
import { currentScenario, editScene } from "../state/scene";
import { type PlainDialog, useView } from "../state/view";
import { chooseTool, TOOLS } from "../tools";
import { type Command, inGroup } from "./command";
import { ARRANGE_COMMANDS, EDIT_COMMANDS, isPlanar } from "./edit";

export type { Command };

const ZOOM_STEP = 1.4;

function toggle(
  key: "isSurface" | "isInspectorOpen" | "isDrawerOpen" | "isSnapping",
): Pick<Command, "isOn" | "run"> {
  const isOn = (): boolean => useView.getState()[key];
  return { isOn, run: () => useView.setState({ [key]: !isOn() }) };
}

const opening = (name: PlainDialog) => (): void => useView.setState({ dialog: { name } });

const canRun = (): boolean => !useRun.getState().failure;

function newScene(): void {
  const { width, height } = useView.getState().stage;
  showScene(parseScenario(blankScene(width / height)));
}

const solidActions = (): Promise<typeof import("../solid/actions")> => import("../solid/actions");

function step(): void {
  useRun.setState({ isPlaying: false });
  Lab.current?.scheduler.step();
}

async function solveAccurately(): Promise<void> {
  useView.setState({ isDrawerOpen: true });
  (await import("../plots/accurate-run")).startAccurateRun();
}

export const COMMANDS: Command[] = [
  ...inGroup("Scene", [
    { id: "new", label: "New scene", icon: FilePlus, isInMenu: true, run: newScene },
    {
      id: "new-solid",
      label: "New 3D scene",
      icon: Box,
      isInMenu: true,
      run: () => void solidActions().then(({ newSolidScene }) => newSolidScene()),
    },
    ...(["extrusion", "revolution"] as const).map((shape) => ({
      id: `to-${shape}`,
      label:
        shape === "extrusion"
          ? "Extrude the drawing into 3D"
          : "Revolve the drawing into 3D, about the x axis",
      icon: Box,
      isEnabled: () => currentScenario().domain.min.length === 2 && currentScenario().objects.length > 0,
      run: () => void solidActions().then(({ liftDrawing }) => liftDrawing(shape)),
    })),
    {
      id: "gallery",
      label: "Gallery",
      icon: LayoutGrid,
      shortcuts: ["Mod+G"],
      isInMenu: true,
      run: opening("gallery"),
    },
    {
      id: "materials",
      label: "Material library",
      icon: Gem,
      isInMenu: true,
      run: () => useView.setState({ dialog: { name: "materials" } }),
    },
    {
      id: "open",
      label: "Open a scene, an SVG, an STL or a mesh",
      icon: FolderOpen,
      shortcuts: ["Mod+O"],
      isInMenu: true,
      run: pickFile,
    },
    { id: "save", label: "Save as a file", icon: Save, shortcuts: ["Mod+S"], isInMenu: true, run: saveScene },
    {
      id: "mesh-to-shapes",
      label: "Turn the mesh into shapes",
      icon: Shapes,
      isEnabled: () => currentScenario().mesh !== undefined,
      run: () => void editScene((draft) => void Object.assign(draft, asDrawing(draft))),
    },
    { id: "share", label: "Share", icon: Share2, isInMenu: true, run: opening("share") },
    {
      id: "export",
      label: "Export",
      icon: Download,
      shortcuts: ["Mod+E"],
      isInMenu: true,
      run: opening("export"),
    },
  ]),
  ...EDIT_COMMANDS,
  ...inGroup("Run", [
    {
      id: "play",
      label: "Play or pause",
      icon: Play,
      shortcuts: ["Space"],
      isEnabled: canRun,
      run: () => useRun.setState(({ isPlaying }) => ({ isPlaying: !isPlaying })),
    },
    { id: "step", label: "Step", icon: StepForward, shortcuts: ["."], isEnabled: canRun, run: step },
    { id: "reset", label: "Reset", icon: RotateCcw, shortcuts: [","], run: () => Lab.current?.restart() },
    {
      id: "solve-accurately",
      label: "Solve accurately",
      icon: Target,
      isInMenu: true,
      isEnabled: () => currentScenario().monitors.length > 0,
      run: () => void solveAccurately(),
    },
    { id: "sweep", label: "Sweep a parameter", icon: ChartSpline, isInMenu: true, run: opening("sweep") },
    { id: "benchmark", label: "Benchmark this GPU", icon: Gauge, isInMenu: true, run: opening("benchmark") },
  ]),
  ...inGroup("View", [
    { id: "zoom-in", label: "Zoom in", icon: ZoomIn, shortcuts: ["+", "="], run: () => zoomView(ZOOM_STEP) },
    {
      id: "zoom-out",
      label: "Zoom out",
      icon: ZoomOut,
      shortcuts: ["-"],
      run: () => zoomView(1 / ZOOM_STEP),
    },
    {
      id: "fit",
      label: "Zoom to fit",
      icon: Scan,
      shortcuts: ["0"],
      isInMenu: true,
      run: () =>
        useView.setState(({ solid }) => ({
          framing: FITTED,
          solid: solid.target ? { ...solid, target: undefined } : solid,
        })),
    },
    { id: "snap", label: "Snap", icon: Magnet, shortcuts: ["X"], isInMenu: true, ...toggle("isSnapping") },
    {
      id: "surface",
      label: "Height surface",
      icon: Mountain,
      shortcuts: ["3"],
      isEnabled: () => isPlanar() && !!useRun.getState().backend?.hasSurface,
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
      isInMenu: true,
      run: () => useView.setState(({ theme }) => ({ theme: theme === "dark" ? "light" : "dark" })),
    },
  ]),
  ...inGroup("Help", [
    {
      id: "palette",
      label: "Find a command",
      icon: Search,
      shortcuts: ["Mod+K", "/"],
      isInMenu: true,
      run: opening("palette"),
    },
    {
      id: "help",
      label: "Help and shortcuts",
      icon: CircleQuestionMark,
      shortcuts: ["?"],
      isInMenu: true,
      run: opening("help"),
    },
  ]),
  ...inGroup(
    "Tools",
    TOOLS.map((tool) => ({
      id: `tool-${tool.id}`,
      label: tool.label,
      icon: tool.icon,
      shortcuts: tool.shortcut ? [tool.shortcut] : [],
      isOn: tool.press && (() => useView.getState().tool === tool.id),
      isEnabled: isPlanar,
      run: () => chooseTool(tool),
    })),
  ),
  ...ARRANGE_COMMANDS,
];

export function commandById(id: string): Command {
  const command = COMMANDS.find((candidate) => candidate.id === id);
  if (!command) throw new Error(`No command is called "${id}".`);
  return command;
}
