import {
  Activity,
  ArrowRightToLine,
  AudioWaveform,
  Brush,
  ChartSpline,
  Circle,
  Eraser,
  Expand,
  Gauge,
  Grip,
  Hand,
  type LucideIcon,
  MousePointer2,
  Pentagon,
  PenTool,
  Radar,
  Radio,
  RectangleHorizontal,
  Ruler,
  Triangle,
  Type,
} from "lucide-react";
import { MONITOR_NAMES, SOURCE_NAMES } from "../../editing/names";
import type { DrawnShape } from "../../editing/shapes";
import { toPixel } from "../../render/camera";
import type { Monitor, Source } from "../../scenario/schema";
import { currentCamera } from "../state/navigation";
import { useView } from "../state/view";
import { labelTool, monitorTool, pathTool, rulerTool, shapeTool, sourceTool, strokeTool } from "./draw";
import {
  Beam,
  Ellipse,
  Grating,
  Lens,
  LineSource,
  Mirror,
  PhasedArray,
  PlaneWave,
  Slits,
  Wall,
} from "./icons";
import { pressToPan, pressToSelect } from "./select";
import type { Tool } from "./tool";

const shape = (id: DrawnShape, label: string, icon: LucideIcon, shortcut?: string): Tool => ({
  id,
  label,
  icon,
  shortcut,
  ...shapeTool(id),
});

const source = (id: Source["kind"], icon: LucideIcon, shortcut?: string): Tool => ({
  id,
  label: SOURCE_NAMES[id],
  icon,
  shortcut,
  ...sourceTool(id),
});

const monitor = (id: Monitor["kind"], icon: LucideIcon, shortcut?: string): Tool => ({
  id,
  label: MONITOR_NAMES[id],
  icon,
  shortcut,
  ...monitorTool(id),
});

/** Each group shares a place in the tool bar. */
export const TOOL_GROUPS: Record<string, Tool[]> = {
  Pointers: [
    { id: "select", label: "Select", icon: MousePointer2, shortcut: "V", press: pressToSelect },
    { id: "pan", label: "Pan", icon: Hand, shortcut: "H", press: pressToPan },
  ],
  Shapes: [
    shape("circle", "Circle", Circle, "C"),
    shape("ellipse", "Ellipse", Ellipse, "O"),
    shape("rectangle", "Rectangle", RectangleHorizontal, "R"),
    { id: "polygon", label: "Polygon", icon: Pentagon, shortcut: "Y", ...pathTool("polygon") },
    { id: "curve", label: "Pen curve", icon: PenTool, shortcut: "P", ...pathTool("curve") },
  ],
  Freehand: [
    { id: "brush", label: "Brush", icon: Brush, shortcut: "B", ...strokeTool("brush") },
    { id: "eraser", label: "Eraser", icon: Eraser, shortcut: "E", ...strokeTool("eraser") },
  ],
  Barriers: [
    shape("wall", "Wall", Wall, "W"),
    shape("slits", "Slits", Slits),
    shape("grating", "Grating", Grating),
    shape("lattice", "Lattice", Grip),
  ],
  Optics: [
    shape("lens", "Lens", Lens, "L"),
    shape("prism", "Prism", Triangle),
    shape("mirror", "Parabolic mirror", Mirror),
  ],
  Sources: [
    source("point", Radio, "S"),
    source("line", LineSource),
    source("array", PhasedArray),
    source("beam", Beam),
    source("plane", PlaneWave),
  ],
  Monitors: [
    monitor("probe", Activity, "M"),
    monitor("phasor", ChartSpline),
    monitor("resonances", AudioWaveform),
    monitor("scattering", Expand),
    monitor("transmission", ArrowRightToLine),
    monitor("farfield", Radar),
    monitor("energy", Gauge),
  ],
  Notes: [
    { id: "ruler", label: "Ruler", icon: Ruler, shortcut: "U", ...rulerTool },
    { id: "label", label: "Text label", icon: Type, shortcut: "T", ...labelTool },
  ],
};

export const TOOLS = Object.values(TOOL_GROUPS).flat();

export const toolById = (id: string): Tool => TOOLS.find((tool) => tool.id === id) ?? TOOLS[0];

export const OVERLAY = "overlay";

/** It waits for any menu or dialog that is closing to hand the focus back. */
export function focusStage(): void {
  setTimeout(
    () =>
      document.querySelector("dialog") ?? document.getElementById(OVERLAY)?.focus({ preventScroll: true }),
  );
}

/** Uses a tool without a pointer, in the middle of the view. */
export function confirmTool(tool: Tool): void {
  const camera = currentCamera();
  const pointer = {
    point: camera.centre,
    pixel: toPixel(camera, camera.centre),
    reach: 8 / camera.scale,
    shift: false,
    isRepeat: false,
  };
  if (tool.confirm) tool.confirm(pointer);
  else tool.press?.(pointer)?.end?.(pointer, true);
}

export function chooseTool(tool: Tool): void {
  if (!tool.press) return confirmTool(tool);
  useView.setState({ tool: tool.id, isSurface: false });
  // So that Enter places the shape.
  focusStage();
}
