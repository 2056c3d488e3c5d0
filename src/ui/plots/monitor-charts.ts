/** Each monitor's result as a chart, in the scene's display units. */
import { capitalise, itemLabel } from "../../editing/names";
import type { MonitorResult } from "../../engine/monitors/types";
import { isInSpace } from "../../scenario/domain";
import { fieldNames } from "../../scenario/fields";
import type { Monitor, Scenario } from "../../scenario/schema";
import { displayUnit, formatQuantity, labelWithUnit } from "../../scenario/units";
import { carrierFrequency } from "../../sources/waveform";
import type { Chart, Series } from "./chart";

/** A probe under a continuous wave shows this many of the latest periods. */
const PERIODS_SHOWN = 24;

export function chartOf(monitor: Monitor, result: MonitorResult, scenario: Scenario): Chart {
  const { unit, physics, sources } = scenario;
  const title = itemLabel(monitor);
  const values = (key: string): (number | null)[] => result[key] as (number | null)[];
  const quantity = "t" in result ? "time" : "frequency";
  const raw = result[quantity === "time" ? "t" : "frequencies"] as number[];
  // At the scale of nanometres, spectra are read by wavelength.
  const isOptical = unit === "nm" && (monitor.kind === "scattering" || monitor.kind === "transmission");
  const along = raw.map((value) => (isOptical ? 1 / value : value * displayUnit(quantity, unit).factor));
  const x = { label: isOptical ? "Wavelength (nm)" : labelWithUnit(capitalise(quantity), quantity, unit) };
  const isSolid = isInSpace(scenario);
  const sizeLabel = (name: string): string =>
    labelWithUnit(name, "length", unit).replace(")", isSolid ? "²)" : ")");
  const lines = (keys: string[]): Series[] =>
    keys.map((key) => ({ label: capitalise(key), x: along, y: values(key) }));

  switch (monitor.kind) {
    case "probe": {
      const isDriven = sources.some(({ waveform }) => waveform.kind === "continuous");
      const from = isDriven ? (raw.at(-1) ?? 0) - PERIODS_SHOWN / carrierFrequency(scenario) : 0;
      const first = Math.max(
        0,
        raw.findIndex((time) => time >= from),
      );
      const series = fieldNames(physics).map((name) => ({
        label: name,
        x: along.slice(first),
        y: values(name).slice(first),
        style: "line" as const,
      }));
      return { title, x, y: { label: physics === "heat" ? "Temperature" : "Field" }, series };
    }
    case "energy":
      return {
        title,
        x,
        y: { label: physics === "heat" ? "Heat held" : "Energy" },
        series: [{ label: "", x: along, y: values("energy"), style: "line" }],
      };
    case "phasor": {
      const size = values("re").map((re, i) => re && Math.hypot(re, values("im")[i] ?? 0));
      return {
        title,
        x,
        y: { label: monitor.field ?? fieldNames(physics)[0] },
        series: [{ label: "Magnitude", x: along, y: size }, ...lines(["re", "im"])],
      };
    }
    case "scattering":
      return {
        title,
        x,
        y: { label: sizeLabel(isSolid ? "Cross-section" : "Width") },
        series: lines(["scattering", "absorption"]),
      };
    case "transmission":
      return {
        title,
        x,
        y: { label: "Share of power", range: [0, 1.02] },
        series: lines(["transmittance", "reflectance"]),
      };
    case "resonances": {
      const [low, high] = monitor.band.map((edge) => edge * displayUnit("frequency", unit).factor);
      return {
        title,
        x: { ...x, range: [low, high] },
        y: { label: "Q", isLog: true },
        series: [{ label: "", x: along, y: values("q"), style: "dots" }],
      };
    }
    case "farfield": {
      const angles = result.angles as number[];
      // In 3D the chart is the cut nearest the xy plane.
      const tilts = ((result.elevations ?? [0]) as number[]).map(Math.abs);
      const first = angles.length * tilts.indexOf(Math.min(...tilts));
      const patterns = ((result.rcs ?? result.power) as (number | null)[][]).map((pattern) =>
        pattern.slice(first, first + angles.length),
      );
      const isRound = !monitor.angles;
      const series = patterns.slice(0, 6).map((pattern, i) => ({
        label: `f = ${formatQuantity(raw[i], "frequency", unit)}`,
        x: isRound ? [...angles, 360] : angles,
        y: isRound ? [...pattern, pattern[0]] : pattern,
      }));
      const label = result.rcs
        ? sizeLabel("Radar cross-section")
        : `Power per ${isSolid ? "steradian" : "radian"}`;
      return { title, x: { label: "Angle" }, y: { label }, series, isPolar: true };
    }
  }
}

/** `error` is in the result's own units. That of resonances is in their frequencies. */
export function withBands(chart: Chart, monitor: Monitor, { unit }: Scenario, error: number): Chart {
  const band: Series["band"] =
    monitor.kind === "resonances"
      ? { along: "x", half: error * displayUnit("frequency", unit).factor }
      : { along: "y", half: error };
  return { ...chart, series: chart.series.map((series) => ({ ...series, band })) };
}
