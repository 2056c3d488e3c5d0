/** Which method to solve accurately with, and the ever finer settings to try. */
import { defaultResolution, highestWavenumber, prepare } from "../../engine/plan";
import { dispersiveNames } from "../../materials/dispersion";
import { AUTO, chooseMethod, METHODS, resolveOptions } from "../../methods/registry";
import { roundTo } from "../../numerics/scalar";
import { dimensionOf, extentsOf } from "../../scenario/domain";
import { isInputError } from "../../scenario/errors";
import { PEC } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import type { MethodDescriptor, Refinement } from "../../solver/contract";

const GRID_RATIO = 1.5;

/** For a method that names no way of its own: finer grids, with absorbers that are thicker in cells and in length. */
function finerGrids(method: MethodDescriptor): Refinement {
  const order = 2;
  return {
    order,
    gain: GRID_RATIO ** order,
    rung(scenario, level) {
      const given = resolveOptions(method, scenario).options;
      const absorbers = Object.entries(method.options).flatMap(([name, spec]) => {
        if (!name.startsWith("absorber") || !("max" in spec)) return [];
        const thicker = given[name] * (spec.whole ? GRID_RATIO : Math.sqrt(GRID_RATIO)) ** level;
        return [[name, Math.min(spec.whole ? Math.round(thicker) : thicker, spec.max)] as const];
      });
      const first = (scenario.solver.resolution ?? defaultResolution(scenario)) / GRID_RATIO;
      return { resolution: roundTo(first * GRID_RATIO ** level, 3), options: Object.fromEntries(absorbers) };
    },
  };
}

const refinementOf = (method: MethodDescriptor): Refinement => method.refinement ?? finerGrids(method);

export interface Ladder {
  gain: number;
  /** Set if its results are extrapolated, and it is given up where that does not pay. */
  isShortcut?: boolean;
  /** The scenario at a level from 0 up. Undefined above the top. */
  at(level: number): Scenario | undefined;
}

/** Under this, the noise that cut cells add to a grid's error defeats extrapolation. */
const FINEST_SHORTCUT = 2e-4;
/** The points to a wavelength on the shortcut's first grid. */
const SHORTCUT_POINTS = 16;
/** The least share of the default resolution that it has. */
const SHORTCUT_SHARE = 0.75;

/** At a metal's corners, and where plasmons run, the error jumps about from one grid to the next. */
function convergesSmoothly(scenario: Scenario): boolean {
  const { objects, physics, background } = scenario;
  const firstMetal = objects.findIndex(({ material }) => material === PEC);
  const isRoundMetal = ({ shape, material }: Scenario["objects"][number]): boolean =>
    material === PEC && (shape === "circle" || shape === "ellipse");
  // Whatever is drawn over a metal may cut corners into it.
  const hasCorners =
    background === PEC || (firstMetal >= 0 && !objects.slice(firstMetal).every(isRoundMetal));
  return !hasCorners && !(physics === "te" && dispersiveNames(scenario).length > 0);
}

/**
 * A few coarse grids of the usual method, extrapolated, give three digits much sooner than a method of high order.
 * Undefined if the scene names its method, or is of a kind whose error is not second order.
 */
export function shortcutFor(scenario: Scenario, requested: number): Ladder | undefined {
  const { solver, monitors, domain } = scenario;
  const method = chooseMethod(scenario);
  const isSpectral = monitors.every((monitor) => "frequencies" in monitor);
  if (solver.method !== AUTO || requested < FINEST_SHORTCUT || !isSpectral) return undefined;
  if (method.id !== "conformal" || dimensionOf(domain) !== 2 || !convergesSmoothly(scenario))
    return undefined;
  // The longer side keeps a whole number of cells, so that the spacings are in the exact ratio.
  const side = Math.max(...extentsOf(domain));
  const first = Math.max(
    SHORTCUT_POINTS * highestWavenumber(scenario),
    SHORTCUT_SHARE * defaultResolution(scenario),
  );
  const cells = 4 * Math.ceil((first * side) / 4);
  return {
    gain: GRID_RATIO ** 2,
    isShortcut: true,
    at: (level) => ({
      ...scenario,
      solver: {
        ...solver,
        method: method.id,
        resolution: Math.round(cells * GRID_RATIO ** level) / side,
        options: { ...solver.options, courant: 0.98, absorberCells: 10 + 2 * level },
      },
    }),
  };
}

/**
 * Takes the scenario's method if it names one. Otherwise it takes the one of the highest order that can solve the
 * scene and finds no trouble spots in it, or failing that the usual one.
 */
export async function chooseLadder(scenario: Scenario): Promise<Ladder> {
  const usual = chooseMethod(scenario);
  const orderOf = (method: MethodDescriptor): number => refinementOf(method).order;
  const rivals = METHODS.filter(
    (method) =>
      scenario.solver.method === AUTO && orderOf(method) > orderOf(usual) && !method.obstacle(scenario),
  );
  for (const method of rivals.sort((a, b) => orderOf(b) - orderOf(a))) {
    const ladder = ladderOf(scenario, method, usual);
    if (await isUntroubled(ladder.at(1))) return ladder;
  }
  return ladderOf(scenario, usual, usual);
}

async function isUntroubled(scenario: Scenario | undefined): Promise<boolean> {
  try {
    return scenario !== undefined && (await prepare(scenario)).warnings.every(({ at }) => at === undefined);
  } catch (error) {
    if (isInputError(error)) return false;
    throw error;
  }
}

function ladderOf(scenario: Scenario, method: MethodDescriptor, usual: MethodDescriptor): Ladder {
  // Options that were written for one method mean nothing to another.
  const options = method === usual ? scenario.solver.options : {};
  const base = { ...scenario, solver: { ...scenario.solver, method: method.id, options } };
  const refinement = refinementOf(method);
  return {
    gain: refinement.gain,
    at(level) {
      const rung = refinement.rung(base, level);
      return (
        rung && {
          ...base,
          solver: { ...base.solver, resolution: rung.resolution, options: { ...options, ...rung.options } },
        }
      );
    },
  };
}
