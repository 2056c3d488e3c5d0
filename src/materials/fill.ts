/** What fills a part of the scene, as functions of position. */
import { centreOfObject } from "../geometry/outline";
import { roundTo } from "../numerics/scalar";
import { InputError } from "../scenario/errors";
import { compileExpression } from "../scenario/expression";
import { type Poles, polesOf } from "../scenario/poles";
import { MATERIAL_VARIABLES, PEC, VACUUM } from "../scenario/rules";
import type { Material, Scenario } from "../scenario/schema";
import { isSolid } from "../scenario/solid-rules";

/** In one, two or three dimensions. */
type Point = readonly number[];

export interface Properties {
  epsilon: number;
  mu: number;
  conductivity: number;
}

export interface Fill {
  name: string;
  isMetal: boolean;
  isGraded: boolean;
  /** They add to ε, and are the same everywhere. */
  poles: Poles;
  /** It multiplies the properties. Only a method that `takesTensors` meets one. */
  anisotropy?: Material["anisotropy"];
  /**
   * The properties at a point. A cell that an object only partly fills may have its centre outside, where a
   * graded profile need not make sense, so a valid value within `reach` of the point will do.
   */
  at(point: Point, reach: number): Properties;
}

const EMPTY_SPACE: Material = { epsilon: 1, mu: 1, conductivity: 0 };
const KEYS = ["epsilon", "mu", "conductivity"] as const;

export const materialNamed = ({ materials }: Scenario, name: string): Material =>
  Object.hasOwn(materials, name) ? materials[name] : EMPTY_SPACE;

export const isGraded = (material: Material): boolean =>
  KEYS.some((key) => typeof material[key] === "string");

export function namesInUse({ background = VACUUM, objects, mesh }: Scenario): string[] {
  const parts = mesh?.regions ?? [{ material: background }, ...objects];
  return [...new Set(parts.map(({ material }) => material))];
}

/** The background's fill and each object's. Objects of one uniform material share a fill. */
export function fillsOf(scenario: Scenario): { background: Fill; objects: Fill[] } {
  const shared = new Map<string, Fill>();
  const fillFor = (name: string, centre: Point): Fill => {
    const fill = shared.get(name) ?? createFill(name, materialNamed(scenario, name), centre);
    if (!fill.isGraded) shared.set(name, fill);
    return fill;
  };
  return {
    background: fillFor(scenario.background ?? VACUUM, [0, 0]),
    objects: scenario.objects.map((object) =>
      fillFor(object.material, isSolid(object) ? object.center : centreOfObject(object)),
    ),
  };
}

/** A graded material measures `r` from `centre`. */
export function createFill(name: string, material: Material, centre: Point): Fill {
  const [epsilon, mu, conductivity] = KEYS.map((key) => {
    const value = material[key];
    return typeof value === "number" ? () => value : compileExpression(value, MATERIAL_VARIABLES);
  });
  const evaluate = (point: Point): Properties => {
    const [x, y, z = 0] = point;
    const variables = [x, y, z, Math.hypot(x - centre[0], y - centre[1], z - (centre[2] ?? 0))];
    return { epsilon: epsilon(variables), mu: mu(variables), conductivity: conductivity(variables) };
  };

  const at = (point: Point, reach: number): Properties => {
    const here = evaluate(point);
    const fault = invalidKey(here);
    if (!fault) return here;
    const nearby = point.reduce<Point[]>(
      (starts, coordinate) =>
        starts.flatMap((start) => [-1, 0, 1].map((side) => [...start, coordinate + side * reach])),
      [[]],
    );
    const valid = nearby.map(evaluate).find((properties) => !invalidKey(properties));
    if (valid) return valid;
    const where = point.map((coordinate) => roundTo(coordinate, 3)).join(", ");
    const rule = fault === "conductivity" ? "0 or more" : "greater than 0";
    throw InputError.at(
      ["materials", name, fault],
      `Is ${roundTo(here[fault], 3)} at (${where}). It must be finite and ${rule} wherever the material is.`,
    );
  };
  const { anisotropy } = material;
  return {
    name,
    anisotropy,
    isMetal: name === PEC,
    isGraded: isGraded(material),
    poles: polesOf(material),
    at,
  };
}

function invalidKey(properties: Properties): keyof Properties | undefined {
  return KEYS.find((key) => {
    const value = properties[key];
    return !Number.isFinite(value) || value < 0 || (value === 0 && key !== "conductivity");
  });
}
