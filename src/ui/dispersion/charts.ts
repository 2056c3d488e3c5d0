/** The Dispersion view's charts, as data. */
import {
  dispersionAt,
  type Measured,
  type Model,
  spectrumOf,
  type WaveResponse,
} from "../../analysis/dispersion";
import { abs } from "../../numerics/complex";
import { linspace, maxAbs, niceFloor, TAU } from "../../numerics/scalar";
import type { Axis, Chart, Series } from "../plots/chart";
import type { Settings } from "./settings";

export type Property = Exclude<keyof WaveResponse, "factor">;

/** Anything that changes a wave by an amount that depends on the points per wavelength. */
export interface Curve {
  label: string;
  colour: number;
  /** At each of `POINTS`. */
  responses: Record<Property, number>[];
  measured: Measured[];
}

const [FEWEST, MOST] = [2.05, 40];
export const POINTS = linspace(0, 1, 72).map((share) => FEWEST * (MOST / FEWEST) ** share);
const NEUTRAL = 6;
/** Below this an error is round-off in the analysis itself. */
const NOISE = { phaseSpeed: 1e-13, groupSpeed: 1e-9, damping: 1e-11 };
const TITLES = { phaseSpeed: "Phase speed", groupSpeed: "Group speed", damping: "Damping" };

export const curveOf = (model: Model, colour: number, angle: number, measured: Measured[]): Curve => ({
  label: model.scheme.title,
  colour,
  responses: POINTS.map((points) => dispersionAt(model, { points, angle })),
  measured,
});

export function responseChart(property: Property, curves: Curve[], { points, isLog }: Settings): Chart {
  const isSpeed = property !== "damping";
  const shown = (value: number): number | null => {
    const error = Math.abs(value - (isSpeed ? 1 : 0));
    if (isLog) return error > NOISE[property] ? error : null;
    return isSpeed || error > NOISE[property] ? value : 0;
  };
  const series = curves.flatMap(({ colour, responses, measured }): Series[] => [
    { label: "", colour, x: POINTS, y: responses.map((response) => shown(response[property])) },
    ...(property === "groupSpeed" || (isLog && !isSpeed)
      ? []
      : [
          {
            label: "",
            colour,
            style: "dots" as const,
            x: measured.map((wave) => wave.points),
            y: measured.map((wave) => shown(wave[property])),
          },
        ]),
  ]);
  const ideal: Series = {
    label: "",
    colour: NEUTRAL,
    style: "dashed",
    x: [2, MOST],
    y: isSpeed ? [1, 1] : [0, 0],
  };
  const speedLabel = isLog ? "Relative error" : "Over the true speed";
  const y: Axis = { label: isSpeed ? speedLabel : "Nepers lost in a period", isLog };
  // The shortest waves can be so wrong that they would flatten everything else.
  const values = series.flatMap((line) => line.y.flatMap((value) => value ?? []));
  if (!isLog && isSpeed && maxAbs(values) > 2) y.range = [0, 2];
  if (!isLog && !isSpeed && maxAbs(values) > 2) y.range = [Math.max(Math.min(0, ...values), -2), 2];
  return {
    title: TITLES[property],
    x: { label: "Points per wavelength", isLog: true, range: [2, MOST] },
    y,
    series: isLog ? series : [ideal, ...series],
    marks: [{ from: points }],
  };
}

const ANGLES = linspace(0, 360, 145);

/** The centre is not zero: the range is magnified until the shape shows. */
export function anisotropyChart(models: Model[], { points }: Settings): Chart {
  const speeds = models.map((model) =>
    ANGLES.map((angle) => dispersionAt(model, { points, angle }).phaseSpeed),
  );
  const [low, high] = [Math.min(1, ...speeds.flat()), Math.max(1, ...speeds.flat())];
  const spread = Math.max(high - low, 1e-6);
  const unit = niceFloor(spread / 2);
  const centre = Math.max(0, unit * Math.floor((low - spread) / unit));
  return {
    title: "Phase speed by direction",
    isPolar: true,
    x: { label: "" },
    y: { label: `Centre: ${Number(centre.toPrecision(7))}`, range: [centre, high + 0.1 * spread] },
    series: [
      { label: "", colour: NEUTRAL, style: "dashed", x: ANGLES, y: ANGLES.map(() => 1) },
      ...speeds.map((y, colour) => ({ label: "", colour, x: ANGLES, y })),
    ],
  };
}

export function factorChart(models: Model[], settings: Settings): Chart {
  const circle = linspace(0, TAU, 121);
  const spectra = models.map((model) => spectrumOf(model, model.dimension === 1 ? 49 : 15));
  const reach = 1.1 * Math.min(4, Math.max(1, ...spectra.flat().map(abs)));
  return {
    title: "Amplification factors",
    isEqual: true,
    x: { label: "Re z", range: [-reach, 1.1] },
    y: { label: "Im z", range: [-1.1, 1.1] },
    series: [
      { label: "", colour: NEUTRAL, style: "dashed", x: circle.map(Math.cos), y: circle.map(Math.sin) },
      ...spectra.map((factors, colour): Series => ({
        label: "",
        colour,
        style: "specks",
        x: factors.map(({ re }) => re),
        y: factors.map(({ im }) => im),
      })),
      ...models.map((model, colour): Series => {
        const { re, im } = dispersionAt(model, settings).factor;
        return { label: "", colour, style: "dots", x: [re], y: [im] };
      }),
    ],
  };
}

/** ω(k) over the 1D Brillouin zone. */
export function relationChart(models: Model[], { points }: Settings): Chart {
  const wavenumbers = linspace(-1, 1, 100).map((share) => share * Math.PI);
  const frequency = (model: Model, k: number): number =>
    Math.abs(k) * dispersionAt(model, { points: TAU / Math.abs(k), angle: 0 }).phaseSpeed;
  return {
    title: "ω(k) over the Brillouin zone",
    x: { label: "kh" },
    y: { label: "ωh / c" },
    series: [
      { label: "", colour: NEUTRAL, style: "dashed", x: [-Math.PI, 0, Math.PI], y: [Math.PI, 0, Math.PI] },
      ...models.map((model, colour) => ({
        label: "",
        colour,
        x: wavenumbers,
        y: wavenumbers.map((k) => frequency(model, k)),
      })),
    ],
    marks: [{ from: TAU / points }],
  };
}

/** |z| along the 1D Brillouin zone. */
export function growthChart(models: Model[], { points }: Settings): Chart {
  const wavenumbers = linspace(0.01, Math.PI, 100);
  const growth = (model: Model, k: number): number =>
    Number(abs(dispersionAt(model, { points: TAU / k, angle: 0 }).factor).toPrecision(7));
  return {
    title: "Growth in one step",
    x: { label: "kh", range: [0, Math.PI] },
    y: { label: "|z|" },
    series: models.map((model, colour) => ({
      label: "",
      colour,
      x: wavenumbers,
      y: wavenumbers.map((k) => growth(model, k)),
    })),
    marks: [{ from: TAU / points }],
  };
}
