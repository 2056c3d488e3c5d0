/** A scene for each method that keeps its order where a surface cuts through a plain grid. */
import type { Preset } from ".";

const LIGHT = { kind: "continuous", frequency: 1 } as const;
const PULSE = { kind: "pulse", frequency: 1, bandwidth: 1.2 } as const;

export const EMBEDDED_PRESETS: Preset[] = [
  {
    id: "round-cavity",
    scenario: {
      version: 1,
      title: "A round cavity on a square grid",
      description:
        "The lowest mode of this metal drum lies at 0.383, where the Bessel function J₀ has its first zero. Only the marked nodes know that the wall is round. Point at one.",
      physics: "tm",
      domain: { min: [-1.2, -1.2], max: [1.2, 1.2], boundary: "pec" },
      background: "pec",
      objects: [{ shape: "circle", center: [0, 0], radius: 1, material: "vacuum" }],
      sources: [
        { kind: "point", at: [0.35, 0.2], waveform: { kind: "pulse", frequency: 0.6, bandwidth: 0.9 } },
      ],
      monitors: [{ id: "modes", kind: "resonances", at: [-0.3, 0.25], band: [0.3, 0.9] }],
      solver: { method: "embedded", resolution: 20 },
      view: { grid: true, brightness: 0.4 },
    },
  },
  {
    id: "magnetic-rod",
    scenario: {
      version: 1,
      title: "A rod that is magnetic too",
      description:
        "Both ε and μ double in this rod, so it has the impedance of empty space and reflects nothing where the wave meets it squarely. Show Hy: it jumps at the surface, and fictitious values keep that jump sharp.",
      physics: "tm",
      domain: { min: [-2.4, -1.5], max: [2.4, 1.5] },
      materials: { ferrite: { epsilon: 2, mu: 2 } },
      objects: [{ shape: "circle", center: [-0.4, 0], radius: 0.8, material: "ferrite" }],
      sources: [{ kind: "plane", waveform: LIGHT }],
      solver: { method: "mib", resolution: 32 },
    },
  },
  {
    id: "drude-post",
    scenario: {
      version: 1,
      title: "A metal post with a memory",
      description:
        "The wave soaks a short way into this Drude metal. Each place where its surface crosses a grid line carries one more unknown, which remembers the field there.",
      physics: "tm",
      domain: { min: [-2.4, -1.5], max: [2.4, 1.5] },
      materials: { metal: { epsilon: 2, poles: [{ kind: "drude", plasma: 1.8, damping: 0.1 }] } },
      objects: [{ shape: "ellipse", center: [0, 0], size: [1.6, 1], angle: 40, material: "metal" }],
      sources: [{ kind: "plane", waveform: LIGHT }],
      solver: { method: "mib-drude", resolution: 30 },
    },
  },
  {
    id: "thin-films",
    scenario: {
      version: 1,
      title: "Thin films between the nodes",
      description:
        "Three films, each a quarter of a wave thick, reflect 0.703 of the power at frequency 1. No interface lies on a node, and the scheme still has fourth order.",
      physics: "tm",
      domain: { min: [-2], max: [2] },
      materials: { glass: { epsilon: 2.25 } },
      objects: [-5 / 12, 0, 5 / 12].map((x) => ({
        shape: "rectangle",
        center: [x],
        size: [1 / 6],
        material: "glass",
      })),
      sources: [{ kind: "plane", waveform: PULSE }],
      monitors: [
        { id: "power", kind: "transmission", frequencies: [0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4] },
      ],
      solver: { method: "uebm", resolution: 65 },
    },
  },
  {
    id: "freehand-metal",
    scenario: {
      version: 1,
      title: "Freehand metal",
      description:
        "Ghost points need nothing but the distance to the metal, so a blob, a crescent and a brush stroke are all alike to them. Draw more with the brush.",
      physics: "tm",
      domain: { min: [-4, -2.6], max: [4, 2.6] },
      objects: [
        {
          shape: "curve",
          points: [
            [-1.9, 0.5],
            [-1.2, 0.75],
            [-0.6, 0.4],
            [-0.4, 1.2],
            [-1, 1.75],
            [-1.8, 1.4],
          ],
          material: "pec",
        },
        {
          shape: "curve",
          points: [
            [1.2, -1.7],
            [1.9, -1.1],
            [2.3, 0],
            [1.9, 1.1],
            [1.2, 1.7],
            [0.85, 1.45],
            [1.35, 0.75],
            [1.6, 0],
            [1.35, -0.75],
            [0.85, -1.45],
          ],
          material: "pec",
        },
        {
          shape: "wall",
          points: [
            [-1.9, -1.6],
            [-0.7, -0.9],
          ],
          thickness: 0.3,
          rounded: true,
          material: "pec",
        },
      ],
      sources: [{ kind: "plane", waveform: { kind: "continuous", frequency: 1 } }],
      solver: { method: "bfecc", resolution: 22 },
    },
  },
];
