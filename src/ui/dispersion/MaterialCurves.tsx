/** A real glass's dispersion, the grid's, and the two together. */
import type { ReactNode } from "react";
import { indicesAt } from "../../analysis/dispersion/material";
import { linspace, roundTo } from "../../numerics/scalar";
import { LIBRARY } from "../../scenario/library";
import type { Material } from "../../scenario/schema";
import type { Row } from "../inspector/form";
import type { Chart } from "../plots/chart";
import { ChartCard } from "../plots/ChartCard";
import { useSettings } from "./settings";

const CLEAR = LIBRARY.filter(({ material }) =>
  material.poles?.every((pole) => pole.kind === "lorentz" && pole.damping === 0),
);
/** In µm. The plots start here, unless the material's band starts later, and span an octave. */
const VIOLET = 0.4;

export const MATERIAL_ROW: Row = {
  kind: "choice",
  label: "Material",
  help: "Shows a real material's dispersion beside the grid's.",
  options: { None: "", ...Object.fromEntries(CLEAR.map(({ id, title }) => [title, id])) },
  get: () => useSettings.getState().material,
  set: (material) => useSettings.setState({ material }),
};

export function MaterialCurves(): ReactNode {
  const { material: id, points, courant } = useSettings();
  const entry = CLEAR.find((candidate) => candidate.id === id);
  if (!entry) return null;
  const { material, title, wavelengths: band } = entry;
  const shortest = Math.max(band[0], VIOLET);
  const wavelengths = linspace(shortest, Math.min(band[1], 2 * shortest), 80);
  const spacing = shortest / indicesAt(material, 1 / shortest).phase / points;
  const grid = { spacing, dt: courant * spacing };
  const longest = indicesAt(material, 1 / wavelengths[wavelengths.length - 1]).phase;
  const plain: Material = { epsilon: longest ** 2, mu: 1, conductivity: 0 };

  const chart = (kind: "phase" | "group", name: string): Chart => {
    const curve = (...[medium, steps]: [Material, typeof grid?]): { x: number[]; y: (number | null)[] } => ({
      x: wavelengths.map((wavelength) => 1000 * wavelength),
      y: wavelengths.map((wavelength) => indicesAt(medium, 1 / wavelength, steps)[kind] || null),
    });
    return {
      title: `${name} of ${title}`,
      x: { label: "Wavelength (nm)" },
      y: { label: name },
      series: [
        { label: "Material alone", colour: 6, ...curve(material) },
        { label: "Grid alone", colour: 0, style: "dashed", ...curve(plain, grid) },
        { label: "Both", colour: 0, ...curve(material, grid) },
      ],
    };
  };
  return (
    <div className="cards charts">
      {[chart("phase", "Phase index"), chart("group", "Group index")].map((shown) => (
        <ChartCard key={shown.title} chart={shown}>
          <span>Yee's grid, {roundTo(1000 * spacing, 2)} nm cells</span>
        </ChartCard>
      ))}
    </div>
  );
}
