import "../styles/dispersion.css";
import { Crosshair } from "lucide-react";
import { lazy, type ReactNode, Suspense, useEffect, useLayoutEffect, useMemo, useState } from "react";
import { analyse, type Model } from "../../analysis/dispersion";
import { roundTo } from "../../numerics/scalar";
import { messageOf } from "../../scenario/errors";
import { folder, type Row } from "../inspector/form";
import { addressOf, usePlace } from "../nav/pages";
import { ChartCard } from "../plots/ChartCard";
import { Button, CopyLink, Problem, Rows, Segments } from "../views/controls";
import { showDigits } from "../views/format";
import { Key } from "../views/Key";
import { anisotropyChart, curveOf, factorChart, growthChart, relationChart, responseChart } from "./charts";
import { MATERIAL_ROW, MaterialCurves } from "./MaterialCurves";
import {
  chooseScheme,
  chosenSchemes,
  type NumberSetting,
  RANGES,
  readQuery,
  SCHEMES,
  toQuery,
  useSettings,
} from "./settings";
import { Surface } from "./Surface";
import { Calculator, Readings } from "./Tables";
import { isStable, type Measurements, useMeasurements } from "./use-measurements";

const EdgeCurves = lazy(() => import("./EdgeCurves"));

const EDGES_ROW: Row = {
  kind: "toggle",
  label: "Edge elements",
  help: "Shows the curves of the 3D edge-element methods too.",
  get: () => useSettings.getState().hasEdges,
  set: (hasEdges) => useSettings.setState({ hasEdges }),
};

const slider = (name: NumberSetting, label: string, help: string): Row => ({
  kind: "slider",
  label,
  help,
  ...RANGES[name],
  get: () => useSettings.getState()[name],
  set: (value) => useSettings.setState({ [name]: roundTo(value, 8) }),
});

const WAVE_ROWS = [
  slider("courant", "Courant number", "cΔt/h: the cells that a true wave crosses in one step."),
  slider("points", "Resolution", "Points per wavelength."),
];
const ANGLE_ROW = slider("angle", "Angle (°)", "The wave's direction, from the x axis.");
const GOAL_ROWS = [
  slider("distance", "Wavelengths", "How far the wave must travel."),
  slider("phaseError", "Phase error (°)", "How far out of step it may be when it arrives."),
];

/** The chosen schemes' models. The last ones stay until the next are ready. */
function useModels(): { models: Model[]; failure?: string } {
  const { dimension, schemes, courant } = useSettings();
  const [result, setResult] = useState<ReturnType<typeof useModels>>({ models: [] });
  useEffect(() => {
    let isWanted = true;
    Promise.all(
      chosenSchemes({ dimension, schemes }).map((scheme) => analyse(scheme, dimension, courant)),
    ).then(
      (models) => isWanted && setResult({ models }),
      (error) => isWanted && setResult({ models: [], failure: messageOf(error) }),
    );
    return () => {
      isWanted = false;
    };
  }, [dimension, schemes, courant]);
  return result;
}

export default function Dispersion(): ReactNode {
  const query = usePlace((place) => place.query);
  useLayoutEffect(() => readQuery(query), [query]);
  const settings = useSettings();
  const { dimension, angle, isLog } = settings;
  const { models, failure } = useModels();
  const [measurements, measure] = useMeasurements(models, angle);
  const curves = useMemo(
    () => models.map((model, i) => curveOf(model, i, angle, measurements?.waves[i] ?? [])),
    [models, angle, measurements],
  );
  const chosen = chosenSchemes(settings);

  return (
    <div className="split dispersion">
      <section className="split-side" aria-label="Settings">
        <Segments
          label="Dimension"
          value={dimension === 1 ? "line" : "plane"}
          options={{ line: "1D", plane: "2D" }}
          onChange={(value) => useSettings.setState({ dimension: value === "line" ? 1 : 2 })}
        />
        <Rows
          rows={[
            folder("Wave and step", [
              ...WAVE_ROWS,
              ...(dimension === 2 ? [ANGLE_ROW] : []),
              MATERIAL_ROW,
              EDGES_ROW,
            ]),
            folder("Calculator", GOAL_ROWS),
          ]}
        />
        <fieldset className="schemes">
          <legend>Schemes</legend>
          {SCHEMES[dimension].map((scheme) => (
            <label key={scheme.id}>
              <input
                type="checkbox"
                checked={chosen.includes(scheme)}
                onChange={({ target }) => chooseScheme(scheme.id, target.checked)}
              />
              <span>{scheme.title}</span>
              {chosen.includes(scheme) && <Key colour={chosen.indexOf(scheme)} />}
            </label>
          ))}
        </fieldset>
      </section>
      <div className="split-main">
        <div className="view-bar top">
          <Button
            label="Measure it"
            icon={Crosshair}
            className="primary"
            disabled={!models.some(isStable)}
            onClick={() => void measure()}
          />
          <Agreement measurements={measurements} />
          <Segments
            label="Scale"
            value={isLog ? "log" : "linear"}
            options={{ linear: "Speeds", log: "Errors" }}
            onChange={(scale) => useSettings.setState({ isLog: scale === "log" })}
          />
          <CopyLink
            isBare
            label="Copy a link to these curves"
            address={() => addressOf("dispersion", toQuery(settings))}
          />
        </div>
        {(failure ?? measurements?.failure) && <Problem>{failure ?? measurements?.failure}</Problem>}
        {chosen.length === 0 && <p className="empty">Choose a scheme to see its curves.</p>}
        {models.length > 0 && (
          <div className="curves">
            <Suspense>{settings.hasEdges && <EdgeCurves />}</Suspense>
            <MaterialCurves />
            <div className="cards">
              <Readings models={models} />
              <Calculator models={models} />
            </div>
            <div className="cards charts">
              {(["phaseSpeed", "groupSpeed", "damping"] as const).map((property) => (
                <ChartCard key={property} chart={responseChart(property, curves, settings)} />
              ))}
              {models[0].dimension === 2 ? (
                <>
                  <ChartCard chart={anisotropyChart(models, settings)} />
                  <Surface models={models} />
                </>
              ) : (
                <>
                  <ChartCard chart={relationChart(models, settings)} />
                  <ChartCard chart={growthChart(models, settings)} />
                </>
              )}
              <ChartCard chart={factorChart(models, settings)}>
                <span>Stable inside the circle</span>
              </ChartCard>
            </div>
          </div>
        )}
      </div>
    </div>
  );
}

function Agreement({ measurements }: { measurements: Measurements | undefined }): ReactNode {
  const { waves = [], gap = 0, backend, isDone } = measurements ?? {};
  const kernel = backend === "gpu" ? "the GPU's float32 kernels" : "the CPU's float64 kernels";
  return (
    <span className="agreement" role="status" data-gap={isDone ? gap : undefined} data-backend={backend}>
      {!measurements && "The curves are predicted from each scheme's own step. Run real waves to test them."}
      {measurements && !isDone && "Measuring…"}
      {isDone &&
        `Dots: ${waves.flat().length} waves run on ${kernel}. Their phase speeds are within ${showDigits(Math.max(gap, 1e-16), 2)} of the prediction.`}
    </span>
  );
}
