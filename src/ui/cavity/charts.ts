import type { Progress } from "../../solver/machine/solve";
import type { Chart, Series } from "../plots/chart";
import type { Item } from "./worker";

export function residualChart(residuals: readonly Progress[]): Chart {
  const series = (label: string, isTrue: boolean): Series => {
    const own = residuals.filter((progress) => progress.isTrue === isTrue && progress.residual > 0);
    return {
      label,
      x: own.map(({ iterations }) => iterations),
      y: own.map(({ residual }) => residual),
      style: isTrue ? "dots" : "line",
    };
  };
  return {
    title: "Residual",
    x: { label: "MINRES iterations" },
    y: { label: "Share of the right side", isLog: true },
    series: [series("By the recurrence", false), series("True, in float64", true)],
  };
}

export const estimateChart = (items: readonly Item[]): Chart => ({
  title: "Estimate",
  x: { label: "Unknowns", isLog: true },
  y: { label: "In H(curl)", isLog: true },
  series: [
    {
      label: "Estimate",
      x: items.map(({ unknowns }) => unknowns),
      y: items.map(({ estimate }) => estimate ?? null),
    },
  ],
});
