/** The 3D edge-element methods' errors in phase speed, for a wave in a plane of their lattice of cubes. */
import { type ReactNode, useEffect, useState } from "react";
import {
  FILTERED_FREQUENCY,
  latticeFrequencies,
  steppedFrequency,
} from "../../analysis/dispersion/edge-elements";
import { CURL_STEPPERS } from "../../edge/stepping/curl-steppers";
import { axisVector } from "../../geometry/vectors";
import { linspace, TAU, toRadians } from "../../numerics/scalar";
import type { Chart } from "../plots/chart";
import { ChartCard } from "../plots/ChartCard";
import { createAnalysisWorker } from "../views/analysis-worker";
import { useSettings } from "./settings";

const POINTS = linspace(Math.log(4), Math.log(40), 40).map(Math.exp);
const DG_POINTS = [5, 8, 14, 24];
const CUBE = [0, 1, 2].map((axis) => axisVector(axis));
const TITLES = { gautschi: "Gautschi", leapfrog: "Leapfrog", newmark: "Newmark" };

const errorAxis = (label: string): Chart["y"] => ({ label, isLog: true });

/** A curve for each degree, as the worker finishes it. */
function useDgErrors(angle: number): number[][] {
  const [found, setFound] = useState({ angle, curves: [] as number[][] });
  useEffect(() => {
    const worker = createAnalysisWorker();
    const find = async (): Promise<void> => {
      const curves: number[][] = [];
      for (const degree of [1, 2, 3]) {
        curves.push(await worker.call((api) => api.curlDgErrors(degree, toRadians(angle), DG_POINTS)));
        setFound({ angle, curves: [...curves] });
      }
    };
    // Stopping the worker rejects the call that it was making.
    const timer = setTimeout(() => void find().catch(() => undefined), 300);
    return () => {
      clearTimeout(timer);
      worker.stop();
    };
  }, [angle]);
  return found.angle === angle ? found.curves : [];
}

export default function EdgeCurves(): ReactNode {
  const { courant, angle } = useSettings();
  const dgErrors = useDgErrors(angle);
  const x = { label: "Points per wavelength", isLog: true };
  const inSpace = POINTS.map(
    (points) =>
      latticeFrequencies(CUBE, [
        (TAU / points) * Math.cos(toRadians(angle)),
        (TAU / points) * Math.sin(toRadians(angle)),
        0,
      ])[0],
  );
  const lowest: Chart = {
    title: "Lowest-order edge elements",
    x,
    y: { label: "Phase speed" },
    series: Object.entries(FILTERED_FREQUENCY).map(([id, inTime]) => ({
      label: TITLES[id as keyof typeof TITLES],
      x: POINTS,
      y: inSpace.map((omega, i) => (inTime(omega, courant) * POINTS[i]) / TAU || null),
    })),
  };
  const discontinuous: Chart = {
    title: "Curl-curl DG, in space",
    x,
    y: errorAxis("Error in phase speed"),
    series: dgErrors.map((y, i) => ({ label: `Degree ${i + 1}`, x: DG_POINTS, y })),
  };
  // GEX4 blends two runs that drift apart, so it has no one frequency.
  const inTime: Chart = {
    title: "Curl-curl integrators, in time",
    x: { label: "Steps per period", isLog: true },
    y: errorAxis("Error in phase speed"),
    series: ["co2", "ssprk", "lex4", "co4"].map((name) => ({
      label: name.toUpperCase(),
      x: POINTS,
      y: POINTS.map(
        (steps) => Math.abs(steppedFrequency(CURL_STEPPERS[name], 1, TAU / steps).re - 1) || null,
      ),
    })),
  };
  return (
    <div className="cards charts">
      <ChartCard chart={lowest}>{courant > 1 / 3 && <span>Leapfrog is unstable above 1/3</span>}</ChartCard>
      <ChartCard chart={discontinuous}>{dgErrors.length < 3 && <span>Working…</span>}</ChartCard>
      <ChartCard chart={inTime} />
    </div>
  );
}
