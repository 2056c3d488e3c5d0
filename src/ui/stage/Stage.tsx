import { lazy, type ReactNode, Suspense, useEffect, useLayoutEffect, useMemo, useRef, useState } from "react";
import { dimensionOf, isInSpace } from "../../scenario/domain";
import { Alerts } from "../chrome/Alerts";
import { ToolBar } from "../chrome/ToolBar";
import { Lab } from "../lab";
import { openFirstScene } from "../opening";
import { notifyError } from "../state/notices";
import { useRun } from "../state/run";
import { useScene } from "../state/scene";
import { cameraOn, IS_EMBEDDED, useView } from "../state/view";
import { Legend } from "./Legend";
import { SceneLayer } from "./SceneLayer";
import { SelectionLayer } from "./SelectionLayer";
import { SpotLayer } from "./SpotLayer";
import { listenForGestures } from "./gestures";
import { Knobs } from "./Knobs";
import { OVERLAY } from "../tools";
import { ContextBar } from "../chrome/ContextBar";

const FrontLayer = lazy(() => import("./FrontLayer"));
const GridLayer = lazy(() => import("./GridLayer"));
const LineStage = lazy(() => import("../line/LineStage"));
const SolidStage = lazy(() => import("../solid/SolidStage"));

export const SCENE_LAYER = "scene-layer";

/** The field, with the drawing over it. */
export function Stage(): ReactNode {
  const scenario = useScene((state) => state.scenario);
  const { stage, framing, theme, tool, isSurface, showsExact, showsGrid } = useView();
  const isLine = dimensionOf(scenario.domain) === 1;
  const isSolid = isInSpace(scenario);
  const isFlat = useRun(({ backend }) => !isSolid && !(isSurface && backend?.hasSurface));
  const camera = useMemo(
    () => cameraOn(scenario.domain, { stage, framing }),
    [scenario.domain, stage, framing],
  );
  return (
    <section className="stage" aria-label="Field">
      <FieldCanvas />
      <Suspense>{isLine && <LineStage />}</Suspense>
      {isFlat && !isLine && (
        <svg
          className="overlay"
          data-tool={tool}
          id={OVERLAY}
          ref={listenForGestures}
          role="application"
          aria-label="Drawing. N selects the next item, arrows move it, and ? lists all the keys."
          tabIndex={0}
        >
          <g id={SCENE_LAYER}>
            <SceneLayer scenario={scenario} camera={camera} theme={theme} />
            <Suspense>{showsExact && <FrontLayer camera={camera} />}</Suspense>
          </g>
          <SpotLayer camera={camera} />
          <SelectionLayer camera={camera} />
        </svg>
      )}
      <Suspense>{isFlat && !isLine && showsGrid && <GridLayer camera={camera} />}</Suspense>
      {IS_EMBEDDED ? <EmbedLink /> : !isLine && !isSolid && <ToolBar />}
      <Suspense>{isSolid && <SolidStage />}</Suspense>
      {isFlat && !isLine && !IS_EMBEDDED && <ContextBar />}
      <Knobs />
      {!isLine && <Legend camera={isFlat ? camera : undefined} />}
      <Alerts />
    </section>
  );
}

function EmbedLink(): ReactNode {
  return (
    <a
      className="embed-link button floating"
      href={location.pathname + location.hash}
      target="_blank"
      rel="noopener"
    >
      <img src="./icon.svg" alt="" width={22} height={22} />
      Open in Phasefront
    </a>
  );
}

function FieldCanvas(): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const backend = useView((state) => state.backend);
  const [losses, setLosses] = useState(0);

  useLayoutEffect(() => {
    const element = host.current;
    if (!element) return undefined;
    const measure = (): void =>
      useView.setState({ stage: { width: element.clientWidth || 1, height: element.clientHeight || 1 } });
    measure();
    openFirstScene();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    let isWanted = true;
    // A device that keeps being lost is given up on.
    const starting = Lab.create(losses > 2 ? "cpu" : backend);
    starting.then(
      (lab) => {
        if (!isWanted) return;
        host.current?.append(lab.view.element);
        lab.start();
        void lab.gpu?.device.lost.then(() => isWanted && setLosses(losses + 1));
      },
      (error) => notifyError("The lab could not start", error),
    );
    return () => {
      isWanted = false;
      starting.then((lab) => lab.dispose()).catch(() => undefined);
    };
  }, [backend, losses]);

  return <div className="field" ref={host} />;
}
