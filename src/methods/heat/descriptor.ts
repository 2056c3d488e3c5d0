import { allBoundariesOf, dimensionOf } from "../../scenario/domain";
import type { Scenario } from "../../scenario/schema";
import type { MethodDescriptor } from "../../solver/contract";

function obstacle({ physics, domain, sources, monitors }: Scenario): string | undefined {
  if (physics !== "heat") return "It solves heat flow, not waves.";
  if (dimensionOf(domain) === 1) return "It solves 2D and 3D scenes, and this one is 1D.";
  if (allBoundariesOf(domain).includes("periodic"))
    return 'Its sides are walls, so none can be periodic. A side of symmetry is "pmc", which is insulated.';
  const ray = sources.find(({ kind }) => kind !== "point" && kind !== "line");
  if (ray)
    return `Heat comes from point and line sources, and from heated materials, not the kind "${ray.kind}".`;
  const meter = monitors.find(({ kind }) => !["probe", "phasor", "energy"].includes(kind));
  return meter && `Heat has probe, phasor and energy monitors, but no ${meter.kind} monitor.`;
}

export const heat: MethodDescriptor = {
  id: "heat",
  title: "Heat flow by sine transforms",
  summary: "Diffusion at fourth order inside any shape, with steps of any length.",
  options: {
    schur: {
      label: "Wall solve",
      help: "A stored inverse makes steps fast and set-up slow. BiCG needs no set-up.",
      default: "auto",
      choices: { auto: "Automatic", lu: "Stored inverse (LU)", bicg: "BiCG" },
    },
    spread: {
      label: "Spread a step",
      help: "How many cells heat spreads in one time step, √(βΔt)/h. Any value is stable, and smaller ones are more accurate.",
      default: 2,
      min: 0.05,
      max: 40,
    },
    steps: {
      label: "Steps to the end",
      help: "If not 0, the run takes this many steps to its end time, whatever the spread.",
      default: 0,
      min: 0,
      max: 100_000,
      whole: true,
    },
    smoothStart: {
      label: "Smooth start",
      help: "Takes the first steps, and those after an edit, by backward Euler. Without it, sharp edges flicker.",
      default: true,
    },
    digits: {
      label: "BiCG digits",
      help: "How far BiCG lowers its residual in each step. The GPU stops at 5.",
      default: 6,
      min: 3,
      max: 13,
      whole: true,
    },
  },
  smallestFeature: 1,
  obstacle,
  stableStep: () => Infinity,
  load: async () => (await import("./solver")).solver,
  loadSolid: async () => (await import("./solid/solver")).solver,
  about: async () => (await import("./about")).about,
};
