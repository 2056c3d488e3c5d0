/** Which method to solve accurately with, and the ever finer settings to try. */
import { defaultResolution, prepare } from "../../engine/plan";
import { AUTO, chooseMethod, METHODS, resolveOptions } from "../../methods/registry";
import { roundTo } from "../../numerics/scalar";
import { isInputError } from "../../scenario/errors";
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
  /** The scenario at a level from 0 up. Undefined above the top. */
  at(level: number): Scenario | undefined;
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
