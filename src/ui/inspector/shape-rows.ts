/** The rows for an object's geometry. */
import { InputError, type Path } from "../../scenario/errors";
import { writePath } from "../../scenario/formulas";
import type { Profile, SceneObject } from "../../scenario/schema";
import {
  button,
  choiceRow,
  fieldText,
  folder,
  numberRow,
  parseField,
  pointRows,
  type Row,
  textRow,
  toggleRow,
  vectorRow,
} from "./form";

const LENGTHS = {
  radius: "Radius",
  tube: "Tube radius",
  height: "Height",
  aperture: "Aperture",
  focalLength: "Focal length",
  length: "Length",
  width: "Width of each",
  spacing: "Spacing",
  thickness: "Thickness",
  edge: "At the edge",
};
const NUMBERS = { count: "Count", columns: "Columns", rows: "Rows", angle: "Angle (°)" };
/** Longer outlines are edited on the stage. */
const MOST_POINTS_LISTED = 40;

export function shapeRows(object: SceneObject | Profile, path: Path): Row[] {
  const present = (labels: Record<string, string>): [string, string][] =>
    Object.entries(labels).filter(([key]) => key in object);
  const rows = [
    ...("center" in object ? pointRows(["x", "y"], [...path, "center"]) : []),
    ...("size" in object
      ? pointRows(object.size.length === 3 ? ["Size x", "Size y"] : ["Width", "Height"], [...path, "size"])
      : []),
    ...present(LENGTHS).map(([key, label]) => numberRow(label, [...path, key], { quantity: "length" })),
    ...present("center" in object && object.center.length === 1 ? {} : NUMBERS).map(([key, label]) =>
      numberRow(label, [...path, key]),
    ),
  ];
  if (object.shape === "box")
    rows.push(numberRow("Rounding", [...path, "rounding"], { quantity: "length", absent: "0" }));
  if (object.shape === "polyhedron") rows.push(numberRow("Scale", [...path, "scale"], { absent: "1" }));
  if ("center" in object && object.center.length === 3 && object.shape !== "sphere")
    rows.push(vectorRow("Rotation (°)", [...path, "rotation"], "0; 0; 0", "About x, then y, then z."));
  if ("profile" in object)
    rows.push(folder("Profile", shapeRows(object.profile, [...path, "profile"]), false));
  if (object.shape === "lens") rows.push(toggleRow("Flat back", [...path, "flatBack"]));
  if (object.shape === "lattice")
    rows.push(choiceRow("Layout", [...path, "layout"], { Square: "square", Triangular: "triangular" }));
  if (object.shape === "wall")
    rows.push(toggleRow("Closed", [...path, "closed"]), toggleRow("Rounded", [...path, "rounded"]));
  if ("points" in object && object.points.length <= MOST_POINTS_LISTED) {
    rows.push(folder("Points", vertexRows(object.points, [...path, "points"]), object.points.length <= 6));
  }
  return rows;
}

function vertexRows(points: number[][], path: Path): Row[] {
  const rows = points.map((_, i) => {
    const at = [...path, i];
    return textRow(
      `Point ${i + 1}`,
      (scenario) => [0, 1].map((axis) => fieldText(scenario, [...at, axis])).join("; "),
      (draft, text) => {
        if (text === "") return writePath(draft, path, points.toSpliced(i, 1));
        const parts = text.split(text.includes(";") ? ";" : ",");
        if (parts.length !== 2)
          throw InputError.at(at, 'Give x and y, as in "1.5; -2", or nothing to remove the point.');
        writePath(
          draft,
          at,
          parts.map((part) => parseField(part.trim(), at)),
        );
      },
      "x; y. Clear it to remove the point.",
    );
  });
  const [before, last] = points.slice(-2);
  const middle = last.map((value, axis) => (value + before[axis]) / 2);
  return [...rows, button("Add a point", (draft) => writePath(draft, path, points.toSpliced(-1, 0, middle)))];
}
