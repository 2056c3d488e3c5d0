/** The transport's settings, and what the run reports. */
import { create } from "zustand";
import type { BackendName } from "../../engine/backend";
import type { Plan } from "../../engine/plan";
import type { Frame } from "../../engine/scheduler";
import type { Progress } from "../../solver/machine/solve";

/** Multiples of the usual pace. */
export const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4, 10, Infinity];

export interface BackendStatus {
  name: BackendName;
  /** Why it is not the GPU, or which GPU it is. */
  detail: string;
  hasSurface: boolean;
}

interface RunState {
  isPlaying: boolean;
  speed: number;
  backend: BackendStatus | undefined;
  plan: Plan | undefined;
  frame: Frame | undefined;
  /** Why the run cannot go on. */
  failure: string | undefined;
  /** How far a long solve in the set-up has got. */
  solving?: Progress;
}

export const prefersStillness = (): boolean => matchMedia("(prefers-reduced-motion: reduce)").matches;

export const useRun = create<RunState>(() => ({
  isPlaying: !prefersStillness(),
  speed: 1,
  backend: undefined,
  plan: undefined,
  frame: undefined,
  failure: undefined,
}));
