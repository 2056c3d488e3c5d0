/** ε and n, k against wavelength, with the data that they were fitted to. */
import type { ReactNode } from "react";
import { permittivityOf } from "../../materials/dispersion";
import { type Sample, spreadOver } from "../../materials/fit/samples";
import type { Band } from "../../materials/import/data";
import { type Complex, sqrt } from "../../numerics/complex";
import type { Material, Unit } from "../../scenario/schema";
import { labelWithUnit, micronsIn } from "../../scenario/units";
import type { Chart, Series } from "../plots/chart";
import { ChartCard } from "../plots/ChartCard";
import { useScene } from "../state/scene";
import { sceneBand } from "./scene-materials";

interface Props {
  material: Material | undefined;
  /** The unit that the material is written in. Without one, wavelengths are plain numbers and stand for µm here. */
  unit: Unit | undefined;
  band: Band;
  data?: readonly Sample[];
}

const CURVE_POINTS = 400;
const MOST_DOTS = 150;

function unitFor([shortest, longest]: Band): Unit {
  if (shortest < 1 && longest < 3) return "nm";
  if (longest < 1e3) return "um";
  return longest < 1e6 ? "mm" : "m";
}

export function Spectra({ material, unit, band: given, data = [] }: Props): ReactNode {
  const used = sceneBand(useScene((state) => state.scenario));
  const band: Band = given[0] === given[1] ? [0.9 * given[0], 1.1 * given[1]] : given;
  const shown = unit && unitFor(band);
  const place = (wavelength: number): number => wavelength / micronsIn(shown ?? "um");
  const model = (material ? spreadOver(band, CURVE_POINTS) : []).map((wavelength) => ({
    wavelength,
    epsilon: permittivityOf(material ?? {}, micronsIn(unit ?? "um") / wavelength),
  }));
  const dots = data.filter((_, i) => i % Math.ceil(data.length / MOST_DOTS) === 0);
  // A clear material's zero loss would flatten the curve that matters.
  const isLossy = [...model, ...dots].some(
    ({ epsilon }) => epsilon.im > 1e-4 * Math.abs(epsilon.re) || epsilon.re < 0,
  );

  const chart = (title: string, labels: string[], convert: (epsilon: Complex) => Complex): Chart => {
    const parts = isLossy ? (["re", "im"] as const) : (["re"] as const);
    const seriesOf = (samples: readonly Sample[], style: Series["style"]): Series[] =>
      (samples.length > 0 ? parts : []).map((part, colour) => ({
        label: style === "line" ? labels[colour] : `${labels[colour]}, data`,
        x: samples.map(({ wavelength }) => place(wavelength)),
        y: samples.map(({ epsilon }) => convert(epsilon)[part]),
        style,
        colour,
      }));
    const overlaps = used && used[1] >= band[0] && used[0] <= band[1];
    return {
      title,
      x: { label: labelWithUnit("Wavelength", "length", shown), isLog: band[1] > 12 * band[0] },
      y: { label: labels.slice(0, parts.length).join(", ") },
      series: [...seriesOf(model, "line"), ...seriesOf(dots, dots.length > 40 ? "specks" : "dots")],
      marks: overlaps
        ? [{ from: place(used[0]), to: used[1] > used[0] ? place(used[1]) : undefined, label: "scene" }]
        : [],
    };
  };

  return (
    <div className="material-charts">
      <ChartCard chart={chart("Permittivity", ["Re ε", "Im ε"], (epsilon) => epsilon)} />
      <ChartCard chart={chart("Refractive index", ["n", "k"], sqrt)} />
    </div>
  );
}
