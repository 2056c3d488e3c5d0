import type { ReactNode } from "react";
import { isSignedPicture } from "../../engine/painter";
import { niceFloor, roundTo } from "../../numerics/scalar";
import type { Camera } from "../../render/camera";
import { colourMapFor } from "../../render/colour-maps";
import { formatQuantity } from "../../scenario/units";
import { quantitiesOf } from "../quantities";
import { useDerived } from "../state/derived";
import { useRun } from "../state/run";
import { currentScenario } from "../state/scene";
import { useView } from "../state/view";

/** In pixels. */
const LONGEST_SCALE_BAR = 96;

interface Key {
  stops: string[];
  low: string;
  high: string;
  label: string;
  scaleBar: { pixels: number; label: string } | undefined;
}

/** What the legend says now. Without a camera it has no scale. */
export function legendOf(camera: Camera | undefined): Key {
  const { physics, unit, domain } = currentScenario();
  const { theme, quantity, scattered } = useView.getState();
  const { frame } = useRun.getState();
  const limit = roundTo(frame?.limit ?? 1, 2);
  const { stops, isSigned } = colourMapFor(theme, isSignedPicture({ quantity, raster: frame?.raster }));
  const name = quantitiesOf(physics, domain).find((entry) => entry.quantity === quantity)?.label ?? "";
  const high = limit < 1e-3 || limit >= 1e4 ? limit.toExponential(1) : String(limit);
  const length = niceFloor(LONGEST_SCALE_BAR / (camera?.scale ?? 1));
  return {
    stops,
    high,
    low: isSigned ? `−${high}` : "0",
    label: scattered ? `${name}, scattered` : name,
    scaleBar: camera && { pixels: length * camera.scale, label: formatQuantity(length, "length", unit) },
  };
}

/** The colour bar and, for the flat map, a scale. */
export function Legend({ camera }: { camera: Camera | undefined }): ReactNode {
  useDerived(() => JSON.stringify(legendOf(camera)));
  const { stops, low, high, label, scaleBar } = legendOf(camera);
  return (
    <div className="legend floating">
      <div className="colour-bar">
        <div
          className="colour-bar-strip"
          style={{ background: `linear-gradient(to right, ${stops.join(", ")})` }}
        />
        <span>{low}</span>
        <strong>{label}</strong>
        <span>{high}</span>
      </div>
      {scaleBar && (
        <div className="scale-bar">
          <div style={{ width: scaleBar.pixels }} />
          {scaleBar.label}
        </div>
      )}
    </div>
  );
}
