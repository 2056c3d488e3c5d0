/** The three steppers of Botchev, Harutyunyan and van der Vegt, each a method, on the same lowest-order edge elements. */
import {
  edgeDescriptor,
  hexahedralObstacle,
  losslessObstacle,
  potentialObstacle,
  STEP_OPTIONS,
  tetrahedralObstacle,
} from "../../edge/descriptor";
import type { MethodDescriptor, OptionSpec } from "../../solver/contract";

export type Filter = "gautschi" | "leapfrog" | "newmark";

const LONG_STEP: OptionSpec = {
  label: "Time step",
  help: "The time step as a multiple of leapfrog's limit on this mesh. Any value is stable.",
  default: 2,
  min: 0.01,
  max: 20,
};

const describe = (
  id: Filter,
  title: string,
  summary: string,
  options: Record<string, OptionSpec> = {},
): MethodDescriptor => ({
  ...edgeDescriptor,
  takesTensors: true,
  id,
  title,
  summary,
  options: {
    ...STEP_OPTIONS,
    ...options,
    elements: {
      label: "Elements",
      help: "By default, hexahedra wherever they can follow the drawing.",
      default: "auto",
      choices: { auto: "Automatic", hexahedra: "Hexahedra", tetrahedra: "Tetrahedra" },
    },
  },
  obstacle(scenario) {
    const { elements } = scenario.solver.options;
    const ofShape =
      elements === "hexahedra"
        ? hexahedralObstacle
        : elements === "tetrahedra"
          ? tetrahedralObstacle
          : undefined;
    return potentialObstacle(scenario) ?? losslessObstacle(scenario) ?? ofShape?.(scenario);
  },
  loadSolid: async () => (await import("./solver")).solverFor(id),
  about: async () => (await import("./about")).aboutFilter(id),
});

export const GAUTSCHI_METHODS = [
  describe(
    "gautschi",
    "Gautschi",
    "Edge elements with a cosine of the matrix. It has no CFL limit, and no error in time once the sources end.",
    {
      courant: LONG_STEP,
      krylov: {
        label: "Krylov dimension",
        help: "The vectors for each matrix function. With 0, each step takes as many as it needs.",
        default: 0,
        min: 0,
        max: 64,
        whole: true,
      },
      process: {
        label: "Krylov process",
        help: "Lanczos' stops on a ratio of norms. Arnoldi's tests each entry, as the paper does, and costs more.",
        default: "lanczos",
        choices: { lanczos: "Lanczos", arnoldi: "Arnoldi on M⁻¹A", transposed: "Arnoldi on AM⁻¹" },
      },
    },
  ),
  describe(
    "leapfrog",
    "Edge elements with leapfrog",
    "The cheapest step on lowest-order edge elements, limited by the smallest of them.",
  ),
  describe(
    "newmark",
    "Edge elements with Newmark",
    "An implicit step of any length. Its waves lag, where the elements' run fast.",
    {
      courant: LONG_STEP,
    },
  ),
];
