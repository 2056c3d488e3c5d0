/** The materials that heat scenes are drawn in, and what a scene needs when its physics changes to heat or back. */
import { roundTo } from "../numerics/scalar";
import { AXIS_NAMES, boundariesOf, extentsOf } from "../scenario/domain";
import { diffusivityOf, thermalWallOf } from "../scenario/heat";
import type { Material, Scenario } from "../scenario/schema";

export const THERMAL_MATERIALS = ["hot", "insulator", "heater"];

/** A heater of the usual size warms its surroundings by about 1. */
export function newThermalMaterial(scenario: Scenario, name: string): Pick<Material, "wall" | "heating"> {
  if (name === "hot") return { wall: { kind: "fixed", temperature: 1 } };
  if (name === "insulator") return { wall: { kind: "flux", flux: 0 } };
  const heating = (200 * diffusivityOf(scenario)) / Math.max(...extentsOf(scenario.domain)) ** 2;
  return name === "heater" ? { heating: roundTo(heating, 1) } : {};
}

export type Look = "pec" | "glass" | "vacuum" | "hot" | "insulator" | "heater";

/** How a material is drawn. In a heat scene, a wall that is at 0 or cools towards it looks like metal. */
export function lookOf(scenario: Scenario, name = "vacuum"): Look {
  if (scenario.physics !== "heat") return name === "pec" || name === "vacuum" ? name : "glass";
  const wall = thermalWallOf(scenario, name);
  if (!wall) return scenario.materials[name]?.heating ? "heater" : "vacuum";
  const datum = wall.kind === "flux" ? wall.flux : wall.temperature;
  if (datum === 0 && wall.kind === "flux") return "insulator";
  return typeof datum === "string" || datum > 0 ? "hot" : "pec";
}

/** Keeps the drawing. What only waves can have goes, and glass is made hot, so that something happens. */
export function adaptToHeat(scenario: Scenario): void {
  const { domain } = scenario;
  const sides = domain.min.flatMap((_, axis) =>
    boundariesOf(domain, axis).map((side, end) => [
      AXIS_NAMES[axis] + ["Min", "Max"][end],
      side === "pec" || side === "open" ? "pec" : "pmc",
    ]),
  );
  domain.boundary = Object.fromEntries(sides) as Scenario["domain"]["boundary"];
  scenario.sources = [];
  scenario.monitors = scenario.monitors.filter(({ kind }) => kind === "probe" || kind === "energy");
  delete scenario.unit;
  for (const [name, material] of Object.entries(scenario.materials)) {
    if (name !== scenario.background && !material.heating)
      material.wall ??= { kind: "fixed", temperature: 1 };
  }
}
