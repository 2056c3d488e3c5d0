/** Scenes with exact solutions, each with panes worth comparing. */
import type { PaneSpec } from "../../analysis/compare/experiment";
import type { ScenarioInput } from "../../scenario/schema";

const pulse = { kind: "pulse", frequency: 1, bandwidth: 1.6 } as const;

export const EXAMPLES: Record<string, { scene: ScenarioInput; panes: PaneSpec[] }> = {
  rod: {
    scene: {
      version: 1,
      title: "Pulse on a metal rod",
      physics: "te",
      domain: { min: [-2, -2], max: [2, 2] },
      objects: [{ shape: "circle", center: [0, 0], radius: 0.7, material: "pec" }],
      sources: [{ kind: "plane", waveform: pulse }],
      solver: { resolution: 30, until: 5.2 },
    },
    panes: [{ method: "conformal" }, { method: "yee" }],
  },
  coated: {
    scene: {
      version: 1,
      title: "Pulse on a coated rod",
      physics: "te",
      domain: { min: [-1.5, -1.5], max: [1.5, 1.5] },
      materials: { glass: { epsilon: 2.25 } },
      objects: [
        { shape: "circle", center: [0, 0], radius: 0.8, material: "glass" },
        { shape: "circle", center: [0, 0], radius: 0.3, material: "pec" },
      ],
      sources: [{ kind: "plane", waveform: pulse }],
      solver: { resolution: 30, until: 5.5 },
    },
    panes: [{ resolution: 30 }, { resolution: 60 }],
  },
  slab: {
    scene: {
      version: 1,
      title: "Pulse on a glass slab, in 1D",
      physics: "tm",
      domain: { min: [-4], max: [4] },
      materials: { glass: { epsilon: 4 } },
      objects: [{ shape: "rectangle", center: [0], size: [1.5], material: "glass" }],
      sources: [{ kind: "plane", waveform: pulse }],
      solver: { resolution: 40, until: 10.5 },
    },
    panes: [{ resolution: 20 }, { resolution: 80 }],
  },
  cavity: {
    scene: {
      version: 1,
      title: "Pulse in a closed box",
      physics: "scalar",
      domain: { min: [-1, -1], max: [1, 1], boundary: "pec" },
      initial: { u: "exp(-80 * ((x - 0.3)^2 + (y - 0.2)^2))" },
      solver: { resolution: 32, until: 2 },
    },
    panes: [
      { method: "yee" },
      { method: "poisson", options: { scheme: "p13" } },
      { method: "upwind", options: { scheme: "uw2" } },
      { method: "upwind", options: { scheme: "uw4" } },
    ],
  },
};
