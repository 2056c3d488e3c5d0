import { Cpu, Pause, Play, Zap } from "lucide-react";
import type { ReactNode } from "react";
import { displayUnit } from "../../scenario/units";
import { SPEEDS, useRun } from "../state/run";
import { useScene } from "../state/scene";
import { CommandButton } from "./CommandButton";

export function Transport(): ReactNode {
  const isPlaying = useRun((state) => state.isPlaying);
  const speed = useRun((state) => state.speed);
  const speedLabel = speed === Infinity ? "Max" : `${speed}×`;
  return (
    <div className="transport" role="group" aria-label="Transport">
      <CommandButton
        id="play"
        className="primary"
        label={isPlaying ? "Pause" : "Play"}
        icon={isPlaying ? Pause : Play}
      />
      <CommandButton id="step" />
      <CommandButton id="reset" />
      <label className="speed">
        <input
          type="range"
          aria-label="Speed"
          aria-valuetext={speedLabel}
          max={SPEEDS.length - 1}
          value={SPEEDS.indexOf(speed)}
          onChange={(event) => useRun.setState({ speed: SPEEDS[Number(event.target.value)] })}
        />
        <span>{speedLabel}</span>
      </label>
      <Clock />
      <BackendLine />
      <CommandButton id="surface" />
      <CommandButton id="plots" showsLabel />
    </div>
  );
}

function Clock(): ReactNode {
  const { symbol, factor } = displayUnit(
    "time",
    useScene(({ scenario }) => scenario.unit),
  );
  const time = useRun(({ frame }) => (frame?.time ?? 0) * factor);
  const steps = useRun(({ frame }) => frame?.steps ?? 0);
  const running = useRun(({ plan }) => plan?.scenario.title);
  return (
    <span
      className="clock"
      role="timer"
      aria-label="Time"
      title={`Step ${steps}`}
      data-steps={steps}
      data-running={running}
    >
      <i>t</i> = {time.toFixed(time < 100 ? 2 : 1)} {symbol}
    </span>
  );
}

function BackendLine(): ReactNode {
  const backend = useRun((state) => state.backend);
  return (
    <span className="backend" data-backend={backend?.name} title={backend?.detail}>
      {backend?.name === "gpu" ? <Zap aria-hidden /> : <Cpu aria-hidden />}
      <span>{backend?.detail ?? "Starting…"}</span>
    </span>
  );
}
