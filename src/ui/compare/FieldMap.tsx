import { type ReactNode, useLayoutEffect, useMemo, useRef, useState } from "react";
import { toPoint } from "../../geometry/rings";
import { toHalfFloat } from "../../numerics/half-float";
import { cameraFor, FITTED } from "../../render/camera";
import { CanvasView } from "../../render/canvas-view";
import { colourMapFor } from "../../render/colour-maps";
import { isInSpace } from "../../scenario/domain";
import type { Scenario } from "../../scenario/schema";
import { SceneLayer } from "../stage/SceneLayer";
import { useView } from "../state/view";
import { useSize } from "../use-size";
import { showDigits } from "../views/format";
import type { PanePicture } from "./pictures";

/** A 2D pane's colour map, under the scene's drawing. */
export function FieldMap({ scenario, picture }: { scenario: Scenario; picture: PanePicture }): ReactNode {
  const theme = useView((state) => state.theme);
  const [ref, size] = useSize();
  const host = useRef<HTMLDivElement>(null);
  const [view] = useState(() => new CanvasView());
  const { min, max } = scenario.domain;
  const camera = useMemo(
    () =>
      size?.width && size.height
        ? cameraFor({ min: toPoint(min), max: toPoint(max) }, size, FITTED)
        : undefined,
    [min, max, size],
  );

  useLayoutEffect(() => {
    if (!camera) return;
    const { values, raster, limit } = picture;
    const pixels = new Uint16Array(4 * values.length);
    for (let i = 0; i < values.length; i++) pixels[4 * i] = toHalfFloat(values[i] / limit || 0);
    const frame = { pixels, raster, quantity: "scalar", limit, time: 0, steps: 0 } as const;
    view.draw(frame, { camera, theme, isSurface: false, scenario });
    if (!view.canvas.isConnected) host.current?.append(view.canvas);
  }, [view, camera, picture, theme, scenario]);

  const top = showDigits(picture.limit, 2);
  const background = `linear-gradient(to right, ${colourMapFor(theme, true).stops.join(", ")})`;
  return (
    <div className="field-map" ref={ref}>
      <div ref={host} />
      <svg role="img" aria-label={`A map of ${picture.label}`}>
        {camera && <SceneLayer scenario={scenario} camera={camera} theme={theme} />}
      </svg>
      <div className="map-scale floating">
        <strong>{picture.label}</strong>
        {isInSpace(scenario) && "on the middle plane"}
        <span style={{ background }} />±{top}
      </div>
    </div>
  );
}
