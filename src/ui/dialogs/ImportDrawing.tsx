import "../styles/dialogs.css";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { addItem } from "../../editing/arrange";
import { ensureMaterial } from "../../editing/defaults";
import { type Drawing, placeDrawing, readDrawing } from "../../formats/svg";
import { boxRing, toPoint } from "../../geometry/rings";
import { roundTo } from "../../numerics/scalar";
import { FITTED } from "../../render/camera";
import { extentsOf } from "../../scenario/domain";
import { formatQuantity, labelWithUnit, metresIn } from "../../scenario/units";
import { carrierFrequency } from "../../sources/waveform";
import { Dialog } from "../chrome/Dialog";
import { materialOptions } from "../inspector/item-rows";
import { pathThrough } from "../stage/paths";
import { SceneLayer } from "../stage/SceneLayer";
import { currentCamera } from "../state/navigation";
import { notifyError } from "../state/notices";
import { editScene, useScene } from "../state/scene";
import { cameraOn, closeDialog, useView } from "../state/view";

const PREVIEW = { width: 500, height: 260 };

export function ImportDrawing({ file, text }: { file: string; text: string }): ReactNode {
  const [drawing, setDrawing] = useState<Drawing>();
  useEffect(() => {
    try {
      setDrawing(readDrawing(text));
    } catch (error) {
      notifyError(`${file} could not be imported`, error);
      closeDialog();
    }
  }, [file, text]);
  return drawing && <Preview file={file} drawing={drawing} />;
}

/** Shows the drawing in the scene, at a size that the user can set. */
function Preview({ file, drawing }: { file: string; drawing: Drawing }): ReactNode {
  const scenario = useScene((state) => state.scenario);
  const { domain, unit } = scenario;
  const theme = useView((state) => state.theme);
  const [across, down] = [0, 1].map((axis) => drawing.bounds.max[axis] - drawing.bounds.min[axis]);
  const [roomX, roomY] = extentsOf(domain);
  const fitting = Math.min(roomX, (roomY * across) / down);
  const trueWidth =
    unit && drawing.scale && roundTo((across * drawing.scale.millimetres * 1e-3) / metresIn(unit), 5);
  const [typed, setTyped] = useState(
    String(
      trueWidth && trueWidth <= fitting && trueWidth > fitting / 50 ? trueWidth : roundTo(fitting / 2, 2),
    ),
  );
  const [material, setMaterial] = useState(useView.getState().material);

  const width = Number(typed);
  const isValid = width > 1e-6 * fitting && width < 1e3 * fitting;
  const preview = useMemo(() => {
    const placed = isValid ? placeDrawing(drawing, scenario, currentCamera().centre, width, material) : [];
    return { placed, scenario: { ...scenario, objects: [...scenario.objects, ...placed] } };
  }, [drawing, scenario, isValid, width, material]);
  const camera = cameraOn(domain, { stage: PREVIEW, framing: FITTED });

  const add = (): void => {
    closeDialog();
    editScene((draft) => {
      ensureMaterial(draft, material);
      return preview.placed.map((object) => addItem(draft, object));
    });
  };
  const size = [width, (width * down) / across]
    .map((length) => formatQuantity(length, "length", unit))
    .join(" × ");
  const stated =
    drawing.scale &&
    `In the file it is ${roundTo(across * drawing.scale.millimetres, 4)} mm wide: ${drawing.scale.basis}.`;
  return (
    <Dialog title={`Import ${file}`} onClose={closeDialog}>
      <form action={add}>
        <svg
          className="preview"
          viewBox={`0 0 ${PREVIEW.width} ${PREVIEW.height}`}
          role="img"
          aria-label="The drawing in the scene"
        >
          <path
            d={pathThrough(camera, boxRing({ min: toPoint(domain.min), max: toPoint(domain.max) }), true)}
          />
          <SceneLayer scenario={preview.scenario} camera={camera} theme={theme} />
        </svg>
        <p className="note" role="status">
          {isValid
            ? `${size}, or ${roundTo(width * carrierFrequency(scenario), 3)} wavelengths across.`
            : "Give a width that is near the domain's in size."}{" "}
          {stated ?? "The file states no size."} {drawing.notes.join(" ")}
        </p>
        <div className="row">
          <label className="row">
            {labelWithUnit("Width", "length", unit)}
            <input
              className="input number"
              type="number"
              step="any"
              data-autofocus
              value={typed}
              onChange={(event) => setTyped(event.target.value)}
            />
          </label>
          {trueWidth && (
            <button type="button" className="button outlined" onClick={() => setTyped(String(trueWidth))}>
              True size
            </button>
          )}
          <select
            className="input grow"
            aria-label="Material"
            value={material}
            onChange={(event) => setMaterial(event.target.value)}
          >
            {Object.entries(materialOptions(scenario)).map(([label, name]) => (
              <option key={name} value={name}>
                {label}
              </option>
            ))}
          </select>
          <button className="button primary" disabled={preview.placed.length === 0}>
            Add to the scene
          </button>
        </div>
      </form>
    </Dialog>
  );
}
