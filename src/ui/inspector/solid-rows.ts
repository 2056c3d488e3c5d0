/** The rows for how a 3D field is drawn. */
import { AXIS_NAMES } from "../../scenario/domain";
import type { SolidView } from "../../scenario/schema";
import { changeSolidView, USUAL_SOLID_VIEW, useView } from "../state/view";
import type { Row } from "./form";

const current = (): SolidView => useView.getState().solid;

const slider = (label: string, key: "x" | "y" | "z" | "level", min: number): Row => ({
  kind: "slider",
  label,
  min,
  max: 1,
  step: 0.005,
  get: () => current()[key] ?? 0.4,
  set: (value) => changeSolidView({ [key]: value }),
});

export function solidViewRows(): Row[] {
  const slices = AXIS_NAMES.flatMap((axis): Row[] => [
    {
      kind: "toggle",
      label: `Slice across ${axis}`,
      help: "Click a slice in the scene to drag it.",
      get: () => current()[axis] !== undefined,
      set: (isShown) => changeSolidView({ [axis]: isShown ? 0.5 : undefined }),
    },
    ...(current()[axis] === undefined ? [] : [slider(`Its place in ${axis}`, axis, 0)]),
  ]);
  // Slices would hide half of a volume, so they make way for one. They can be switched on again.
  const noSlices = { x: undefined, y: undefined, z: undefined };
  return [
    {
      kind: "choice",
      label: "Draw as",
      options: { Slices: "slices", Volume: "volume", Isosurfaces: "isosurface" },
      get: () => current().style ?? "slices",
      set: (style) =>
        changeSolidView({
          style: style as SolidView["style"],
          ...(style === "slices" ? USUAL_SOLID_VIEW : noSlices),
        }),
    },
    ...(current().style === "isosurface" ? [slider("Level", "level", 0.01)] : []),
    ...slices,
    {
      kind: "toggle",
      label: "Arrows",
      help: "The vector that the quantity comes from: E, H or the flow.",
      get: () => current().arrows ?? false,
      set: (arrows) => changeSolidView({ arrows }),
    },
  ];
}
