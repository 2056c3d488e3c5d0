import {
  ArrowDown,
  ArrowDownToLine,
  ArrowLeft,
  ArrowRight,
  ArrowUp,
  ArrowUpToLine,
  Check,
  ClipboardPaste,
  Copy,
  CopyPlus,
  LayersArrowDown,
  LayersArrowUp,
  ListEnd,
  ListStart,
  Maximize2,
  Minimize2,
  Redo2,
  RotateCcwSquare,
  RotateCwSquare,
  Scissors,
  SquareDashed,
  SquaresSubtract,
  SquaresUnite,
  Trash2,
  Undo2,
  X,
} from "lucide-react";
import { reorderObjects } from "../../editing/arrange";
import { combineObjects } from "../../editing/combine";
import { ANGLE_STEP, pivotOf } from "../../editing/handles";
import { allRefs, isSameRef, type ItemRef, removeItems } from "../../editing/items";
import { moveItems, rotateItems, scaleItems } from "../../editing/transform";
import type { Point } from "../../geometry/rings";
import { isInSpace } from "../../scenario/domain";
import type { Scenario } from "../../scenario/schema";
import { copySelection, duplicateSelection, hasCopied, pasteCopied } from "../clipboard";
import { zoomView } from "../state/navigation";
import { type Change, currentScenario, editScene, redo, select, undo, useScene } from "../state/scene";
import { useView } from "../state/view";
import { confirmTool, toolById } from "../tools";
import { pointerStep } from "../tools/snap";
import { type Command, inGroup } from "./command";

const selection = (): ItemRef[] => useScene.getState().selection;
const hasSelection = (): boolean => selection().length > 0;

/** A command that changes the selection, and needs so many objects in it. */
function onSelection(
  change: (draft: Scenario, refs: ItemRef[]) => ReturnType<Change>,
  objects = 0,
): Pick<Command, "isEnabled" | "run"> {
  return {
    isEnabled: () => hasSelection() && selection().filter(({ list }) => list === "objects").length >= objects,
    run: () => editScene((draft) => change(draft, selection())),
  };
}

export const isPlanar = (): boolean => !isInSpace(currentScenario());

/** For a change that works on outlines. In 3D the gizmo turns and scales things, and later objects carve earlier ones. */
const inPlane = ({
  isEnabled,
  run,
}: Pick<Command, "isEnabled" | "run">): Pick<Command, "isEnabled" | "run"> => ({
  isEnabled: () => isPlanar() && !!isEnabled?.(),
  run,
});

const deletion = onSelection((draft, refs) => {
  removeItems(draft, refs);
  return [];
});

function selectNext(step: number): void {
  const refs = allRefs(currentScenario());
  const current = refs.findIndex((ref) => hasSelection() && isSameRef(ref, selection()[0]));
  const next = refs.at(current < 0 && step < 0 ? -1 : (current + step) % refs.length);
  select(next ? [next] : []);
}

function escape(): void {
  if (useView.getState().tool === "select") select([]);
  useView.setState({ tool: "select" });
}

export const EDIT_COMMANDS = inGroup("Edit", [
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
    isInMenu: true,
    isEnabled: () => useScene.getState().future.length > 0,
    run: redo,
  },
  {
    id: "copy",
    label: "Copy",
    icon: Copy,
    shortcuts: ["Mod+C"],
    isInMenu: true,
    isEnabled: hasSelection,
    run: copySelection,
  },
  {
    id: "cut",
    label: "Cut",
    icon: Scissors,
    shortcuts: ["Mod+X"],
    isEnabled: hasSelection,
    run: () => {
      copySelection();
      deletion.run();
    },
  },
  {
    id: "paste",
    label: "Paste",
    icon: ClipboardPaste,
    shortcuts: ["Mod+V"],
    isInMenu: true,
    isEnabled: hasCopied,
    run: () => pasteCopied(),
  },
  {
    id: "duplicate",
    label: "Duplicate",
    icon: CopyPlus,
    shortcuts: ["Mod+D"],
    isEnabled: hasSelection,
    run: duplicateSelection,
  },
  { id: "delete", label: "Delete", icon: Trash2, shortcuts: ["Delete", "Backspace"], ...deletion },
  {
    id: "select-all",
    label: "Select all",
    icon: SquareDashed,
    shortcuts: ["Mod+A"],
    isInMenu: true,
    run: () => select(allRefs(currentScenario())),
  },
  { id: "next", label: "Select the next item", icon: ListEnd, shortcuts: ["N"], run: () => selectNext(1) },
  {
    id: "previous",
    label: "Select the previous item",
    icon: ListStart,
    shortcuts: ["Shift+N"],
    run: () => selectNext(-1),
  },
  {
    id: "confirm",
    label: "Place or finish the shape",
    icon: Check,
    shortcuts: ["Enter"],
    isEnabled: () => !!toolById(useView.getState().tool).hint,
    run: () => confirmTool(toolById(useView.getState().tool)),
  },
  { id: "escape", label: "Put the tool down, or deselect", icon: X, shortcuts: ["Escape"], run: escape },
]);

const ARROWS = [
  { name: "Left", icon: ArrowLeft, way: [-1, 0] },
  { name: "Right", icon: ArrowRight, way: [1, 0] },
  { name: "Up", icon: ArrowUp, way: [0, 1] },
  { name: "Down", icon: ArrowDown, way: [0, -1] },
];
/** In pixels. */
const PAN_STEP = 20;

/** With nothing selected, the arrows pan. */
function nudge([x, y]: number[], steps: number): void {
  const by = (length: number): Point => [x * steps * length, y * steps * length];
  if (hasSelection()) editScene((draft) => moveItems(draft, selection(), by(pointerStep())));
  else zoomView(1, by(PAN_STEP));
}

const rotation = (degrees: number): Pick<Command, "isEnabled" | "run"> =>
  inPlane(onSelection((draft, refs) => rotateItems(draft, refs, pivotOf(draft, refs), degrees)));
const scaling = (factor: number): Pick<Command, "isEnabled" | "run"> =>
  inPlane(onSelection((draft, refs) => scaleItems(draft, refs, 0, pivotOf(draft, refs), [factor, factor])));
const reordering = (steps: number): Pick<Command, "isEnabled" | "run"> =>
  onSelection((draft, refs) => reorderObjects(draft, refs, steps), 1);

export const ARRANGE_COMMANDS = inGroup("Arrange", [
  ...[1, 10].flatMap((steps) =>
    ARROWS.map(({ name, icon, way }) => ({
      id: `nudge-${name}-${steps}`,
      label: `Nudge ${name.toLowerCase()}${steps > 1 ? " ten steps" : ""}`,
      icon,
      shortcuts: [`${steps > 1 ? "Shift+" : ""}Arrow${name}`],
      run: () => nudge(way, steps),
    })),
  ),
  {
    id: "turn-left",
    label: "Turn anticlockwise",
    icon: RotateCcwSquare,
    shortcuts: ["<"],
    ...rotation(ANGLE_STEP),
  },
  {
    id: "turn-right",
    label: "Turn clockwise",
    icon: RotateCwSquare,
    shortcuts: [">"],
    ...rotation(-ANGLE_STEP),
  },
  { id: "grow", label: "Enlarge", icon: Maximize2, shortcuts: ["Alt+ArrowUp"], ...scaling(1.1) },
  { id: "shrink", label: "Shrink", icon: Minimize2, shortcuts: ["Alt+ArrowDown"], ...scaling(1 / 1.1) },
  { id: "forward", label: "Bring forward", icon: LayersArrowUp, shortcuts: ["]"], ...reordering(1) },
  { id: "backward", label: "Send backward", icon: LayersArrowDown, shortcuts: ["["], ...reordering(-1) },
  {
    id: "front",
    label: "Bring to the front",
    icon: ArrowUpToLine,
    shortcuts: ["}"],
    ...reordering(Infinity),
  },
  {
    id: "back",
    label: "Send to the back",
    icon: ArrowDownToLine,
    shortcuts: ["{"],
    ...reordering(-Infinity),
  },
  {
    id: "union",
    label: "Union",
    icon: SquaresUnite,
    shortcuts: ["Shift+U"],
    ...inPlane(onSelection((draft, refs) => combineObjects(draft, refs, "union"), 2)),
  },
  {
    id: "subtract",
    label: "Subtract from the lowest",
    icon: SquaresSubtract,
    shortcuts: ["Shift+S"],
    ...inPlane(onSelection((draft, refs) => combineObjects(draft, refs, "subtract"), 2)),
  },
]);
