import { frequenciesOf } from "./monitors";
import type { Scenario } from "./schema";

/** The frequencies that the user cares about: the monitors' if they name any, or else the sources'. */
export function bandOfInterest({ monitors, sources }: Scenario): [low: number, high: number] | undefined {
  const measured = monitors.flatMap((monitor) =>
    monitor.kind === "resonances" ? monitor.band : frequenciesOf(monitor),
  );
  const driven = sources.flatMap(({ waveform }) => {
    const half = waveform.kind === "pulse" ? waveform.bandwidth / 2 : 0;
    return [Math.max(0, waveform.frequency - half), waveform.frequency + half];
  });
  const frequencies = measured.length > 0 ? measured : driven;
  if (frequencies.length === 0) return undefined;
  return [frequencies.reduce((a, b) => Math.min(a, b)), frequencies.reduce((a, b) => Math.max(a, b))];
}
