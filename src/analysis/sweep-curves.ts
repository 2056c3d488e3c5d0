/** A sweep's results as curves against its first parameter. */
import type { MonitorResult } from "../engine/monitors/types";
import { maxAbs, roundTo } from "../numerics/scalar";
import { isInSpace } from "../scenario/domain";
import { parseScenario } from "../scenario/parse";
import { type Monitor, type Scenario } from "../scenario/schema";
import { displayUnit, formatQuantity, labelWithUnit } from "../scenario/units";
import type { Sweep } from "./sweep";

export interface Curves {
  title: string;
  x: { label: string };
  y: { label: string };
  series: { label: string; x: number[]; y: (number | null)[] }[];
}

/** More curves than this cannot be told apart, so the rest are thinned out. */
const MOST_CURVES = 6;

type Readings = [quantity: string, values: [label: string, value: number | null][]];

/** The few numbers that stand for one run of a monitor. */
function readingsOf({ kind }: Monitor, result: MonitorResult, scenario: Scenario): Readings {
  const { unit } = scenario;
  const nameOf = (frequency: number): string =>
    unit ? `λ = ${formatQuantity(1 / frequency, "length", unit, 4)}` : `f = ${roundTo(frequency, 4)}`;
  const list = (key: string): (number | null)[] => result[key] as (number | null)[];
  const spectrum = (quantity: string, values = list(quantity)): Readings => [
    quantity,
    values.map((value, k) => [nameOf(list("frequencies")[k] ?? 0), value]),
  ];
  const peak = (values: unknown): number | null => (values ? maxAbs(values as number[]) : null);
  switch (kind) {
    case "scattering":
      return spectrum(
        unit
          ? `scattering (${displayUnit("length", unit).symbol}${isInSpace(scenario) ? "²" : ""})`
          : "scattering",
        list("scattering"),
      );
    case "transmission":
      return spectrum("transmittance");
    case "phasor":
      return spectrum(
        "amplitude",
        list("re").map((re, k) => (re === null ? null : Math.hypot(re, list("im")[k] ?? 0))),
      );
    case "farfield":
      return spectrum("power in the main lobe", result.power.map(peak));
    case "resonances":
      return [
        labelWithUnit("frequency", "frequency", unit),
        list("frequencies").map((frequency, k) => [
          `mode ${k + 1}`,
          frequency && frequency * displayUnit("frequency", unit).factor,
        ]),
      ];
    default:
      return [
        "peak",
        Object.keys(result).flatMap((key): Readings[1] => (key === "t" ? [] : [[key, peak(result[key])]])),
      ];
  }
}

/** One chart for each monitor, in the units that the page shows. */
export function curvesOf({ scenario, axes: [first, ...others], points }: Sweep): Curves[] {
  const ordered = points.toSorted((a, b) => a.parameters[first.name] - b.parameters[first.name]);
  const scene = parseScenario(scenario);
  const label = scene.parameters?.[first.name]?.label ?? first.name;
  return scene.monitors.map((monitor) => {
    const curves = new Map<string, Curves["series"][number]>();
    let quantity = "";
    for (const { parameters, result } of ordered) {
      if (!result) continue;
      const [name, values] = readingsOf(monitor, result.monitors[monitor.id], scene);
      quantity = name;
      values.forEach(([own, value], k) => {
        const settings = others.map((axis) => `${axis.name} = ${parameters[axis.name]}`);
        const key = [k, ...settings].join();
        const curve = curves.get(key) ?? { label: [own, ...settings].join(", "), x: [], y: [] };
        curve.x.push(parameters[first.name]);
        curve.y.push(value);
        curves.set(key, curve);
      });
    }
    const stride = Math.ceil(curves.size / MOST_CURVES);
    const series = [...curves.values()].filter((_, k) => k % stride === 0);
    return { title: monitor.id, x: { label }, y: { label: quantity }, series };
  });
}
