import type { ReactNode } from "react";
import { isCycleAverage } from "../../engine/painter";
import { niceFloor, roundTo } from "../../numerics/scalar";
import type { Camera } from "../../render/camera";
import { colourMapFor } from "../../render/colour-maps";
import { formatQuantity } from "../../scenario/units";
import { quantitiesOf } from "../quantities";
import { useRun } from "../state/run";
import { useScene } from "../state/scene";
import { useView } from "../state/view";

/** In pixels. */
const LONGEST_SCALE_BAR = 96;

/** The colour bar and, for the flat map, a scale. */
export function Legend({ camera }: { camera: Camera | undefined }): ReactNode {
  const { physics, unit } = useScene((state) => state.scenario);
  const { theme, quantity, scattered } = useView();
  const limit = useRun(({ frame }) => roundTo(frame?.limit ?? 1, 2));
  const { stops, isSigned } = colourMapFor(theme, !isCycleAverage(quantity));
  const label = quantitiesOf(physics).find((entry) => entry.quantity === quantity)?.label;
  const top = limit < 1e-3 || limit >= 1e4 ? limit.toExponential(1) : limit;
  const length = camera && niceFloor(LONGEST_SCALE_BAR / camera.scale);
  return (
    <div className="legend floating">
      <div className="colour-bar">
        <div
          className="colour-bar-strip"
          style={{ background: `linear-gradient(to right, ${stops.join(", ")})` }}
        />
        <span>{isSigned ? `−${top}` : 0}</span>
        <strong>{scattered ? `${label}, scattered` : label}</strong>
        <span>{top}</span>
      </div>
      {length && (
        <div className="scale-bar">
          <div style={{ width: length * camera.scale }} />
          {formatQuantity(length, "length", unit)}
        </div>
      )}
    </div>
  );
}
