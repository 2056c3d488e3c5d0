/** The view as a link or a file holds it. */
import { toPoint } from "../../geometry/rings";
import { roundTo } from "../../numerics/scalar";
import { toDocument } from "../../scenario/formulas";
import type { SavedView, Scenario } from "../../scenario/schema";
import { quantitiesOf } from "../quantities";
import { prefersStillness, SPEEDS, useRun } from "./run";
import { currentScenario } from "./scene";
import { USUAL_SOLID_VIEW, useView } from "./view";

export function applyView({ view = {}, monitors, physics, domain }: Scenario): void {
  const {
    show = "scalar",
    scattered = false,
    brightness = 1,
    surface = false,
    zoom = 1,
    pan = [0, 0],
    speed = 1,
  } = view;
  const isDrawerOpen = view.plots ?? monitors.length > 0;
  useView.setState({
    quantity: quantitiesOf(physics, domain).some(({ quantity }) => quantity === show) ? show : "scalar",
    scattered,
    brightness,
    isSurface: surface,
    showsExact: view.exact ?? false,
    showsGrid: view.grid ?? false,
    framing: { zoom, pan: toPoint(pan) },
    solid: view.solid ?? USUAL_SOLID_VIEW,
    isDrawerOpen,
  });
  const nearest = SPEEDS.findLast((step) => step <= (speed === "max" ? Infinity : speed)) ?? SPEEDS[0];
  useRun.setState({ speed: nearest, isPlaying: !prefersStillness() });
}

/** Only what differs from the defaults, which keeps links short. */
function captureView({ monitors }: Scenario): SavedView {
  const { quantity, scattered, brightness, isSurface, showsExact, showsGrid, framing, isDrawerOpen } =
    useView.getState();
  const { solid } = useView.getState();
  const { speed } = useRun.getState();
  return {
    ...(quantity !== "scalar" && { show: quantity }),
    ...(solid !== USUAL_SOLID_VIEW && { solid }),
    ...(scattered && { scattered }),
    ...(brightness !== 1 && { brightness: roundTo(brightness, 3) }),
    ...(isSurface && { surface: true }),
    ...(showsExact && { exact: true }),
    ...(showsGrid && { grid: true }),
    ...(framing.zoom !== 1 && { zoom: roundTo(framing.zoom, 4) }),
    ...(framing.pan.some((offset) => offset !== 0) && {
      pan: framing.pan.map((offset) => roundTo(offset, 5)),
    }),
    ...(speed !== 1 && { speed: speed === Infinity ? "max" : speed }),
    ...(isDrawerOpen !== monitors.length > 0 && { plots: isDrawerOpen }),
  };
}

/** The scene and the view of it, ready to be written down. */
export function currentDocument(): unknown {
  const scenario = currentScenario();
  const view = captureView(scenario);
  return toDocument({ ...scenario, view: Object.keys(view).length > 0 ? view : undefined });
}
