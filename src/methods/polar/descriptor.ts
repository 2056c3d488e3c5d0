import { materialNamed, namesInUse } from "../../materials/fill";
import { hasLoss, overlapObstacle } from "../../overlap/descriptor";
import { PEC, VACUUM } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import type { MethodDescriptor } from "../../solver/contract";
import { staggeredDescriptor } from "../../staggered/descriptor";
import { stableStep } from "../../staggered/grid";

function obstacle(scenario: Scenario): string | undefined {
  const { objects, background = VACUUM } = scenario;
  const general = overlapObstacle(scenario);
  if (general) return general;
  const other = objects.findIndex(({ shape }) => shape !== "circle" && shape !== "lattice");
  if (other >= 0) return `It solves circles and lattices of them, and objects[${other}] is neither.`;
  if (background === PEC || hasLoss(scenario, background))
    return "It needs a background that is neither metal, lossy nor dispersive.";
  const unfit = namesInUse(scenario).find((name) => {
    const { poles = [], conductivity } = materialNamed(scenario, name);
    return conductivity !== 0 || poles.length > 1 || poles.some(({ kind }) => kind !== "drude");
  });
  return unfit && `Its materials may have one Drude pole and no other loss, and "${unfit}" has more.`;
}

export const polar: MethodDescriptor = {
  id: "polar",
  title: "Polar grids",
  summary:
    "A polar grid round each rod, with Fourier accuracy in angle. For wires of metal, Drude metal or glass.",
  options: {
    angles: {
      label: "Angles",
      help: "The nodes on each ring. 0 chooses enough for the sources' wavelengths.",
      default: 0,
      min: 0,
      max: 512,
      whole: true,
    },
    edges: {
      label: "Edges",
      help: "What a grid's edge takes from its neighbour. All are as accurate, but the last two grow in long runs of closed scenes.",
      default: "interpolated",
      choices: { interpolated: "Every field", characteristic: "Incoming wave", paper: "The paper's rule" },
    },
    metal: {
      label: "Perfect metal",
      help: "A staircase on the Cartesian grid is the paper's comparison.",
      default: "polar",
      choices: { polar: "Polar grid", staircase: "Staircase" },
    },
    thinModes: {
      label: "Thin modes",
      help: "Near a disc's centre, drops the angular modes that hold no field. The time step is then several times longer.",
      default: true,
    },
    dissipation: {
      label: "Dissipation",
      help: "The share of the shortest wave that is lost in a leap. The paper's 0.005 lets the overlap grow in closed scenes.",
      default: 0.2,
      min: 0,
      max: 0.5,
    },
    filter: {
      label: "Time filter",
      help: "Damps the leapfrog's mode that changes sign every step. The paper has none, and that mode then grows at the overlap.",
      default: 0.04,
      min: 0,
      max: 0.2,
    },
    ...staggeredDescriptor.options,
  },
  smallestFeature: 0,
  obstacle,
  stableStep,
  schemes: [{ title: "Collocated leapfrog", options: {} }],
  load: async () => (await import("./solver")).solver,
  about: async () => (await import("./about")).about,
};
