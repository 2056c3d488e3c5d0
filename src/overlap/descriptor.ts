/** What the descriptors of the methods on overlapping grids share. */
import { boundsOfObject } from "../geometry/outline";
import { boxesOverlap, toPoint } from "../geometry/rings";
import { isGraded, materialNamed, namesInUse } from "../materials/fill";
import { roundTo } from "../numerics/scalar";
import { boundariesOf, dimensionOf, extentsOf, isInSpace } from "../scenario/domain";
import { metalPinsScalar } from "../scenario/fields";
import { PEC, VACUUM } from "../scenario/rules";
import type { Scenario } from "../scenario/schema";
import type { MethodDescriptor, Refinement } from "../solver/contract";
import { directionOf } from "../sources/currents";
import { staggeredDescriptor } from "../staggered/descriptor";
import { solidOverlapObstacle } from "./solid/descriptor";

export const orderOption = {
  label: "Scheme",
  help: "The order of accuracy, up to the walls.",
  default: "order4",
  choices: { order2: "Order 2", order4: "Order 4" },
};

export const collarOptions = {
  cornerRadius: {
    label: "Corner radius",
    help: "Corners are rounded to this radius. 0 takes the least that the resolution allows, about five cells.",
    default: 0,
    min: 0,
    max: 1e6,
  },
  collarCells: {
    label: "Collar cells",
    help: "How many cells thick the body-fitted grids are. They get thinner where there is no room.",
    default: 4,
    min: 4,
    max: 64,
    whole: true,
  },
  electricField: {
    label: "E in TE",
    help: "Whether Ex and Ey are integrated from Hz, or each stepped by a wave equation, which takes three times as long.",
    default: "integrated",
    choices: { integrated: "From Hz", stepped: "Stepped" },
  },
  absorberCells: staggeredDescriptor.options.absorberCells,
} satisfies MethodDescriptor["options"];

export const overlapOptions = { courant: staggeredDescriptor.options.courant, ...collarOptions };

const GRID_RATIO = 1.5;

/** It starts from the scene's own resolution, since a lower one may have no room for the grids. */
export const overlapRefinement: Refinement = {
  order: 4,
  gain: 3,
  rung({ solver, domain }, level) {
    const first = solver.resolution ?? 100 / Math.max(...extentsOf(domain));
    return {
      resolution: roundTo(first * GRID_RATIO ** level, 3),
      options: { absorberCells: Math.min(12 + 4 * level, 200) },
    };
  },
};

export const hasLoss = (scenario: Scenario, name: string): boolean => {
  const { poles = [], conductivity } = materialNamed(scenario, name);
  return poles.length > 0 || conductivity !== 0;
};

export function losslessObstacle(scenario: Scenario): string | undefined {
  const lossy = namesInUse(scenario).find((name) => hasLoss(scenario, name));
  return (
    overlapObstacle(scenario) ??
    (lossy && `It has no dispersive or conducting materials, and "${lossy}" is one.`)
  );
}

/** Whether there is room for the grids depends on the resolution, and is found out in set-up. */
export function overlapObstacle(scenario: Scenario): string | undefined {
  const { physics, domain, objects, solver, sources } = scenario;
  if (physics === "heat") return "It solves waves, not heat flow.";
  if (dimensionOf(domain) === 1) return "It solves 2D and 3D scenes, and this one is 1D.";
  const graded = namesInUse(scenario).find((name) => isGraded(materialNamed(scenario, name)));
  if (graded) return `It needs uniform materials, and "${graded}" is graded.`;
  if (isInSpace(scenario)) return solidOverlapObstacle(scenario) ?? backgroundObstacle(scenario);

  const box = { min: toPoint(domain.min), max: toPoint(domain.max) };
  const crossing = objects.findIndex((object) => {
    const bounds = boundsOfObject(object, 1e-4 * Math.max(...extentsOf(domain)));
    const isInside = [0, 1].every(
      (axis) => bounds.min[axis] > box.min[axis] && bounds.max[axis] < box.max[axis],
    );
    const repeats = [0, 1].some((axis) => boundariesOf(domain, axis)[0] === "periodic");
    return !isInside && (repeats || boxesOverlap(bounds, box));
  });
  if (crossing >= 0)
    return `It wraps a grid round each body, and objects[${crossing}] reaches the domain's edge.`;

  const isStepped = physics === "te" && solver.options.electricField === "stepped";
  if (isStepped && (scenario.initial || sources.some(({ kind }) => kind === "beam")))
    return 'With "electricField" stepped it takes neither beams nor initial fields.';
  return backgroundObstacle(scenario) ?? planeWaveObstacle(scenario);
}

function backgroundObstacle(scenario: Scenario): string | undefined {
  const { sources, background = VACUUM } = scenario;
  if (sources.some(({ kind }) => kind === "plane") && (background === PEC || hasLoss(scenario, background)))
    return "Its plane waves need a background that is neither metal, lossy nor dispersive.";
  return undefined;
}

function planeWaveObstacle(scenario: Scenario): string | undefined {
  const { sources, domain, physics } = scenario;
  const keepsScalar = metalPinsScalar(physics) ? "pmc" : "pec";
  for (const source of sources) {
    if (source.kind !== "plane") continue;
    const fits = directionOf(source.angle).every((part, axis) =>
      boundariesOf(domain, axis).every(
        (side) => side === "open" || (part === 0 && ["periodic", keepsScalar].includes(side)),
      ),
    );
    if (!fits) return `Its plane waves need open sides, or to run along periodic or "${keepsScalar}" ones.`;
  }
  return undefined;
}
