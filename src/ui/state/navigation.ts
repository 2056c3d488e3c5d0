/** Panning and zooming the flat view. */
import type { Point } from "../../geometry/rings";
import { clamp } from "../../numerics/scalar";
import { type Camera, fromPixel, type Pixel } from "../../render/camera";
import { extentsOf } from "../../scenario/domain";
import { currentScenario } from "./scene";
import { cameraOn, useView } from "./view";

const ZOOM_RANGE = [0.25, 200];

export const currentCamera = (): Camera => cameraOn(currentScenario().domain, useView.getState());

/** Zooms by `factor`, and carries the point of the scene that was at `from` to `to`. The domain stays in sight. */
export function moveView(from: Pixel, to: Pixel, factor = 1): void {
  const { framing, stage } = useView.getState();
  const { domain } = currentScenario();
  const zoom = clamp(framing.zoom * factor, ZOOM_RANGE[0], ZOOM_RANGE[1]);
  const held = fromPixel(currentCamera(), from);
  const landed = fromPixel(cameraOn(domain, { stage, framing: { ...framing, zoom } }), to);
  const [x, y] = extentsOf(domain).map((extent, axis) =>
    clamp(framing.pan[axis] + held[axis] - landed[axis], -extent / 2, extent / 2),
  );
  useView.setState({ framing: { zoom, pan: [x, y] } });
}

export function zoomView(factor: number, shift: Point = [0, 0]): void {
  const { width, height } = useView.getState().stage;
  moveView({ x: width / 2, y: height / 2 }, { x: width / 2 - shift[0], y: height / 2 + shift[1] }, factor);
}
