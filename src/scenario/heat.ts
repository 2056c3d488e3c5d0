/**
 * Heat flow: ∂u/∂t = β Δu + f, for a temperature u and a heat flux q = −β grad u. Every material conducts, with the
 * scene's one diffusivity β, unless it is a wall.
 */
import { extentsOf } from "./domain";
import type { Path } from "./errors";
import type { Material, Scenario, Wall } from "./schema";

/** On a wall, (nx, ny) is the normal that points out of the conductor. */
export const HEATING_VARIABLES = ["x", "y", "z", "t"];
export const WALL_VARIABLES = [...HEATING_VARIABLES, "nx", "ny", "nz"];

/** Where a material keeps what may vary with place and time. */
export const THERMAL_PATHS: Path[] = [["heating"], ["wall", "temperature"], ["wall", "flux"]];

export const COLD_WALL: Wall = { kind: "fixed", temperature: 0 };
export const INSULATING_WALL: Wall = { kind: "flux", flux: 0 };

export const diffusivityOf = ({ heat }: Scenario): number => heat?.diffusivity ?? 1;

const definitionOf = ({ materials }: Scenario, name: string): Material | undefined =>
  Object.hasOwn(materials, name) ? materials[name] : undefined;

/** Undefined for a material that conducts. As for a scalar wave, `pec` holds u at 0. */
export const thermalWallOf = (scenario: Scenario, name: string): Wall | undefined =>
  name === "pec" ? COLD_WALL : definitionOf(scenario, name)?.wall;

export const heatingOf = (scenario: Scenario, name: string): number | string =>
  definitionOf(scenario, name)?.heating ?? 0;

/** Of the damped wave that an oscillating heater sends out. */
export const thermalWavelength = (scenario: Scenario, frequency: number): number =>
  Math.sqrt((4 * Math.PI * diffusivityOf(scenario)) / frequency);

/** Roughly how long heat takes to spread across the domain. */
export const diffusionTime = (scenario: Scenario): number =>
  Math.max(...extentsOf(scenario.domain)) ** 2 / (10 * diffusivityOf(scenario));
