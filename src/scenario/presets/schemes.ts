/** A scene for each family of schemes, which shows what it is good at. */
import type { Preset } from ".";

export const SCHEME_PRESETS: Preset[] = [
  {
    id: "poisson-ring",
    scenario: {
      version: 1,
      title: "A ring that stays round",
      description:
        "A bump only a few cells wide spreads as a ring. Thirteen points keep it round and sharp. Choose the scheme P5, and it grows a wake along the axes.",
      physics: "scalar",
      domain: { min: [-2, -2], max: [2, 2], boundary: "periodic" },
      initial: { u: "exp(-(x^2 + y^2) / 0.06^2)" },
      solver: { method: "poisson", resolution: 40, until: 1.8, options: { scheme: "p13" } },
    },
  },
  {
    id: "upwind-top-hat",
    scenario: {
      version: 1,
      title: "A front that barely rings",
      description:
        "A top hat splits in two. The limited upwind scheme keeps its edges smooth. UW4 makes them sharper, with a few ripples, and the centred C2 fills the line with ripples.",
      physics: "scalar",
      domain: { min: [-1], max: [1], boundary: "periodic" },
      initial: { u: "step(0.25 - abs(x))" },
      monitors: [{ id: "probe", kind: "probe", at: [0.5] }],
      solver: { method: "upwind", resolution: 200, until: 2.5, options: { scheme: "hr2", courant: 0.8 } },
    },
  },
  {
    id: "conducting-wall",
    scenario: {
      version: 1,
      title: "A conducting wall",
      description:
        "A pulse dies away in a box with a lossy rod and a wall that conducts well. LEX4 takes a longer step than leapfrog. RK4 and CO4 must take a far shorter one.",
      physics: "tm",
      domain: { min: [-1.5, -1], max: [1.5, 1], boundary: "pec" },
      materials: { conductor: { conductivity: 1000 }, lossy: { epsilon: 2, conductivity: 3 } },
      objects: [
        { shape: "rectangle", center: [0, -0.35], size: [0.15, 1.3], material: "conductor" },
        { shape: "circle", center: [0.8, 0.2], radius: 0.35, material: "lossy" },
      ],
      sources: [{ kind: "point", at: [-0.8, 0.1], waveform: { kind: "pulse", frequency: 2, bandwidth: 2 } }],
      monitors: [{ id: "energy", kind: "energy" }],
      solver: { method: "lex4", resolution: 50, until: 20 },
    },
  },
  {
    id: "dispersed-pulse",
    scenario: {
      version: 1,
      title: "A pulse through a resonant medium",
      description:
        "A short pulse spreads into a chirp, its low frequencies ahead. Order 4 follows it on a coarse grid. Choose order 2, and the grid adds a spread of its own.",
      physics: "tm",
      domain: { min: [0], max: [40] },
      materials: {
        medium: {
          poles: [
            { kind: "lorentz", strength: 1, frequency: 2.2, damping: 0.01 },
            { kind: "debye", strength: 0.02, time: 1 },
          ],
        },
      },
      objects: [{ shape: "rectangle", center: [22], size: [40], material: "medium" }],
      sources: [{ kind: "plane", waveform: { kind: "pulse", frequency: 1, bandwidth: 0.8 } }],
      monitors: [{ id: "probe", kind: "probe", at: [30] }],
      solver: { method: "gdm", resolution: 24, until: 75 },
    },
  },
  {
    id: "flat-plasmon",
    scenario: {
      version: 1,
      title: "A plasmon at fourth order",
      description:
        "A source beside a Drude metal launches a surface wave along it, both ways. Ghost points keep the scheme's order right up to the surface.",
      physics: "te",
      domain: { min: [-2.5, -2.5], max: [0.6, 2.5] },
      materials: { metal: { poles: [{ kind: "drude", plasma: 2, damping: 0.02 }] } },
      objects: [{ shape: "rectangle", center: [1, 0], size: [2, 6], material: "metal" }],
      sources: [{ kind: "point", at: [-0.22, 0], waveform: { kind: "continuous", frequency: 1 } }],
      solver: { method: "convolution", resolution: 25, options: { absorberWavelengths: 1.5 } },
    },
  },
];
