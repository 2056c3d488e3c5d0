/** The rows that only heat scenes have. */
import { roundTo } from "../../numerics/scalar";
import { extentsOf } from "../../scenario/domain";
import type { Path } from "../../scenario/errors";
import { writePath, namesVariable } from "../../scenario/formulas";
import { diffusivityOf } from "../../scenario/heat";
import type { Scenario, Wall } from "../../scenario/schema";
import { currentScenario, editScene } from "../state/scene";
import { fieldText, numberRow, parseField, type Row, textRow } from "./form";

const VARIES = "A number, or a formula in x, y and t, such as 1 + x * sin(t).";

/** A value that may vary with place and time. */
function drivenRow(label: string, path: Path, help: string): Row {
  const set = (draft: Scenario, text: string): void => {
    if (path[0] === "heat") draft.heat ??= { diffusivity: 1 };
    writePath(draft, path, namesVariable(text) ? text : parseField(text || "0", path));
  };
  return textRow(label, (scenario) => fieldText(scenario, path) || "0", set, `${help} ${VARIES}`);
}

export const heatRows = (): Row[] => [
  textRow(
    "Diffusivity β",
    (scenario) => fieldText(scenario, ["heat", "diffusivity"]) || "1",
    (draft, text) => {
      draft.heat ??= { diffusivity: 1 };
      writePath(draft, ["heat", "diffusivity"], parseField(text, ["heat", "diffusivity"]));
    },
    "Heat spreads a distance √(βt) in a time t.",
  ),
  drivenRow("Heating", ["heat", "heating"], "Degrees a unit of time, everywhere."),
];

function newWall(scenario: Scenario, kind: string): Wall | undefined {
  if (kind === "fixed") return { kind, temperature: 1 };
  if (kind === "flux") return { kind, flux: 0 };
  const transfer = roundTo((10 * diffusivityOf(scenario)) / Math.max(...extentsOf(scenario.domain)), 1);
  return kind === "exchange" ? { kind, transfer, temperature: 0 } : undefined;
}

export function thermalMaterialRows(name: string): Row[] {
  const path = ["materials", name];
  const kindNow = (): string => currentScenario().materials[name]?.wall?.kind ?? "none";
  const role: Row = {
    kind: "choice",
    label: "Acts as",
    help: "A fixed wall is Dirichlet's condition, a given flux Neumann's, and exchange Robin's.",
    options: { Conductor: "none", "Fixed wall": "fixed", "Given flux": "flux", "Exchange wall": "exchange" },
    get: kindNow,
    set: (kind) =>
      editScene((draft) => {
        writePath(draft, [...path, "heating"], undefined);
        writePath(draft, [...path, "wall"], newWall(draft, kind));
      }),
  };
  const rows: Record<string, Row[]> = {
    none: [drivenRow("Heating", [...path, "heating"], "Degrees a unit of time, inside it.")],
    fixed: [drivenRow("Temperature", [...path, "wall", "temperature"], "Of its surface.")],
    flux: [
      drivenRow(
        "Flux in",
        [...path, "wall", "flux"],
        "The heat that it gives off, β ∂u/∂n. At 0 it insulates.",
      ),
    ],
    exchange: [
      drivenRow("Temperature", [...path, "wall", "temperature"], "Of the surroundings."),
      numberRow("Transfer", [...path, "wall", "transfer"], {
        help: "The flux for each degree of difference.",
      }),
    ],
  };
  return [role, ...rows[kindNow()]];
}
