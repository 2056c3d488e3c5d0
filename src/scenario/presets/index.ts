import { linspace, roundTo } from "../../numerics/scalar";
import { InputError, suggest } from "../errors";
import type { ScenarioInput } from "../schema";
import { SCHEME_PRESETS } from "./schemes";
import { welcomeScene } from "./welcome";

export interface Preset {
  id: string;
  scenario: ScenarioInput;
}

const band = (low: number, high: number, count: number): number[] =>
  linspace(low, high, count).map((frequency) => roundTo(frequency, 6));

export const PRESETS: Preset[] = [
  { id: "welcome", scenario: welcomeScene() },
  {
    id: "glass-rod",
    scenario: {
      version: 1,
      title: "Glass rod",
      description: "One pulse gives the rod's whole scattering spectrum.",
      physics: "tm",
      domain: { min: [-1.25, -1.25], max: [1.25, 1.25] },
      materials: { glass: { epsilon: 2.25 } },
      objects: [{ shape: "circle", center: [0, 0], radius: 0.5, material: "glass" }],
      sources: [{ kind: "plane", waveform: { kind: "pulse", frequency: 0.9, bandwidth: 1.6 } }],
      monitors: [
        { id: "widths", kind: "scattering", frequencies: band(0.5, 1.3, 33) },
        { id: "pattern", kind: "farfield", frequencies: [0.6, 1.2] },
      ],
      solver: { resolution: 60 },
    },
  },
  ...SCHEME_PRESETS,
];

export const GALLERY: Record<string, Preset[]> = { Start: PRESETS };

export function presetById(id: string): Preset {
  const preset = PRESETS.find((candidate) => candidate.id === id);
  if (preset) return preset;
  throw new InputError(
    `No preset is called "${id}". ${suggest(
      id,
      PRESETS.map((known) => known.id),
    )}`,
  );
}
