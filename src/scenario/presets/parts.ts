/** Short ways to write presets. Unless one says otherwise, its wavelength is 1. */
import { linspace, roundTo } from "../../numerics/scalar";
import type { ScenarioInput } from "../schema";

export interface Preset {
  id: string;
  scenario: ScenarioInput;
}

type Value = number | string;
type Part<Key extends "objects" | "sources" | "monitors" | "annotations"> = NonNullable<
  ScenarioInput[Key]
>[number];
type Waveform = Part<"sources">["waveform"];

/** `description` says what to look for. Any number in it is checked against theory in `test/presets.test.ts`. */
export const preset = (
  id: string,
  title: string,
  description: string,
  parts: Partial<ScenarioInput>,
): Preset => ({
  id,
  scenario: {
    version: 1,
    title,
    description,
    physics: "tm",
    domain: area(10, 6.5),
    solver: { resolution: 18 },
    ...parts,
  },
});

export const area = (
  x: number,
  y: number,
  boundary?: ScenarioInput["domain"]["boundary"],
): ScenarioInput["domain"] => ({ min: [-x, -y], max: [x, y], boundary });

export const knob = (
  label: string,
  value: number,
  min: number,
  max: number,
): { label: string; value: number; min: number; max: number } => ({ label, value, min, max });

export const band = (low: number, high: number, count: number): number[] =>
  linspace(low, high, count).map((frequency) => roundTo(frequency, 6));

export const glass = (epsilon: Value = 2.25): ScenarioInput["materials"] => ({ glass: { epsilon } });

export const steady = (frequency: Value = 1): Waveform => ({ kind: "continuous", frequency });
export const pulse = (frequency: number, bandwidth: number): Waveform => ({
  kind: "pulse",
  frequency,
  bandwidth,
});

export const plane = (waveform = steady(), angle: Value = 0): Part<"sources"> => ({
  kind: "plane",
  angle,
  waveform,
});
export const point = (at: Value[], waveform = steady(), phase: Value = 0): Part<"sources"> => ({
  kind: "point",
  at,
  waveform,
  phase,
});
export const beam = (at: Value[], angle: Value, waist = 1.5, focus = 4): Part<"sources"> => ({
  kind: "beam",
  at,
  angle,
  waist,
  focus,
  waveform: steady(),
});

export const block = (
  material: string,
  center: Value[],
  size: Value[],
  angle: Value = 0,
): Part<"objects"> => ({ shape: "rectangle", center, size, angle, material });
export const disc = (material: string, center: Value[], radius: Value): Part<"objects"> => ({
  shape: "circle",
  center,
  radius,
  material,
});
export const wall = (material: string, thickness: Value, ...points: Value[][]): Part<"objects"> => ({
  shape: "wall",
  points,
  thickness,
  material,
});

export const ruler = (from: Value[], to: Value[]): Part<"annotations"> => ({ kind: "ruler", from, to });
export const label = (text: string, at: Value[]): Part<"annotations"> => ({ kind: "label", at, text });

export const farField: Part<"monitors"> = { id: "pattern", kind: "farfield", frequencies: [1] };
