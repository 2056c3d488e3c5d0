import { Pause, Play, RotateCcw, StepForward } from "lucide-react";
import type { ReactNode } from "react";
import { useStore } from "zustand";
import type { Display } from "../../analysis/compare/experiment";
import { displayUnit } from "../../scenario/units";
import { Button, Segments } from "../views/controls";
import type { Comparison } from "./comparison";

interface Props {
  comparison: Comparison;
  show: Display;
  onShow: (show: Display) => void;
  children?: ReactNode;
}

/** Play, step and reset for all panes at once, and the choice of what they show. */
export function PaneTransport({ comparison, show, onShow, children }: Props): ReactNode {
  const { time, isPlaying, isReady, hasEnded, panes } = useStore(comparison.store);
  const { symbol, factor } = displayUnit("time", comparison.experiment.scene.unit);
  const hasExact = !isReady || panes.some(({ facts }) => facts?.exact);
  return (
    <div className="view-bar" role="group" aria-label="Run the panes">
      <Button
        isBare
        className="primary"
        label={isPlaying ? "Pause" : "Play"}
        icon={isPlaying ? Pause : Play}
        onClick={() => (isPlaying ? comparison.pause() : comparison.play())}
      />
      <Button isBare label="Step" icon={StepForward} disabled={hasEnded} onClick={() => comparison.step()} />
      <Button isBare label="Reset" icon={RotateCcw} onClick={() => comparison.rewind()} />
      <span className="pane-clock" role="timer" aria-label="Time" data-ended={hasEnded}>
        <i>t</i> = {(time * factor).toFixed(2)} {symbol}
      </span>
      {children}
      <Segments
        label="Show"
        value={show}
        options={{ field: "Field", error: "Error", difference: "Difference" }}
        obstacles={{
          error: hasExact ? undefined : "This scene has no exact solution.",
          difference: panes.length > 1 ? undefined : "It needs two panes.",
        }}
        onChange={onShow}
      />
    </div>
  );
}
