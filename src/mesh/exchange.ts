/** Between mesh files and scenarios: physical groups become materials and boundary conditions, and back. */
import { boundsOf, type Point } from "../geometry/rings";
import { blockAround } from "../geometry/vectors";
import { dimensionOf, isInSpace } from "../scenario/domain";
import { InputError, suggest } from "../scenario/errors";
import { toDocument } from "../scenario/formulas";
import { parseScenario } from "../scenario/parse";
import { materialNames, VACUUM } from "../scenario/rules";
import type { Scenario } from "../scenario/schema";
import { elementsOf, type Group, labelOf, type Mesh, namedGroups, triangleSteps } from "./mesh";
import { conditionFinder, type SceneMesh } from "./scene";
import { cornersOfFaces, shapeOf, solidStarter, withFullHexahedra } from "./solid/exchange";
import { nextSide, NO_SIDE, pointInTriangle, triangleOf, twinSides } from "./triangles";

/** The 3D methods that cannot take a mesh. A scene that names one leaves the choice to `auto`. */
const SOLID_GRIDS = ["conformal", "yee"];

export const CONDITIONS = ["pec", "pmc", "open"] as const;
/** For a boundary group that sets no condition: the domain's holds on its sides, and metal anywhere else. */
export const UNSET = "default";

/** By a group's label: a region's material, or a boundary's condition. */
export interface Assignments {
  regions: Map<string, string>;
  boundaries: Map<string, string>;
}

const CONDITION_WORDS = { pec: /\b(pec|metal)\b/, pmc: /\bpmc\b/, open: /\b(open|abc|absorb\w*)\b/ };

/** Goes by the groups' names. `chosen` overrides them, by label or by tag. A region that matches nothing gets its own label. */
export function assignGroups(
  mesh: Mesh,
  scenario: Scenario,
  chosen = new Map<string, string>(),
): Assignments {
  const materials = materialNames(scenario);
  const labels = [...mesh.regions, ...mesh.boundaries].map((group) => labelOf(group, mesh));
  const tags = [...mesh.regions, ...mesh.boundaries].map(({ tag }) => String(tag));
  for (const [key, value] of chosen) {
    if (!labels.includes(key) && !tags.includes(key))
      throw new InputError(`The mesh has no group "${key}". ${suggest(key, labels)}`);
    const isRegion = mesh.regions.some((group) => [labelOf(group, mesh), String(group.tag)].includes(key));
    const valid = isRegion ? materials : [...CONDITIONS, UNSET];
    if (!valid.includes(value))
      throw new InputError(`Group "${key}" cannot be "${value}". ${suggest(value, valid)}`);
  }
  const assign = (
    groups: Group[],
    isOwnTag: (tag: number) => boolean,
    guess: (label: string) => string,
  ): Map<string, string> =>
    new Map(
      groups.map((group) => {
        const label = labelOf(group, mesh);
        return [
          label,
          chosen.get(label) ??
            (isOwnTag(group.tag) ? chosen.get(String(group.tag)) : undefined) ??
            guess(label),
        ];
      }),
    );
  const words = (label: string): string => label.toLowerCase().replaceAll("_", " ");
  const materialFor = (label: string): string =>
    materials.find((name) => name === label) ??
    materials.find((name) => words(name) === words(label)) ??
    (words(label) === "air" ? VACUUM : label);
  const conditionFor = (label: string): string =>
    CONDITIONS.find((name) => CONDITION_WORDS[name].test(words(label))) ?? UNSET;
  return {
    regions: assign(mesh.regions, () => true, materialFor),
    // A region and a boundary may share a tag, which then means the region.
    boundaries: assign(
      mesh.boundaries,
      (tag) => mesh.regions.every((region) => region.tag !== tag),
      conditionFor,
    ),
  };
}

/** The materials that are assigned but that the scenario lacks. */
export const newMaterials = ({ regions }: Assignments, scenario: Scenario): string[] =>
  [...new Set(regions.values())].filter((name) => !materialNames(scenario).includes(name));

/** A 3D mesh is seen from above. */
export const planarPoints = ({ points }: Mesh): Point[] =>
  Array.from({ length: points.length / 3 }, (_, i) => [points[3 * i], points[3 * i + 1]]);

export function boundsOfMesh({ dimension, points }: Mesh): { min: number[]; max: number[] } {
  const { min, max } = blockAround(points);
  return { min: min.slice(0, dimension), max: max.slice(0, dimension) };
}

/** The scenario with the mesh in place of its drawing, and its domain drawn round that. New materials start as vacuum. */
export function withMesh(scenario: Scenario, given: Mesh, assignments: Assignments): Scenario {
  const isSolid = given.dimension === 3;
  if (given.dimension !== dimensionOf(scenario.domain) && (isSolid || isInSpace(scenario)))
    throw new InputError(
      `The mesh is ${given.dimension}D, and the scene is ${dimensionOf(scenario.domain)}D.`,
    );
  const mesh = isSolid ? withFullHexahedra(given) : given;
  const added = newMaterials(assignments, scenario).map((name) => [name, {}] as const);
  const document = toDocument(scenario) as Scenario;
  return parseScenario({
    ...document,
    domain: { ...document.domain, ...boundsOfMesh(mesh) },
    materials: { ...document.materials, ...Object.fromEntries(added) },
    background: undefined,
    objects: [],
    solver:
      scenario.solver.method === "nodal-dg" || (isSolid && !SOLID_GRIDS.includes(scenario.solver.method))
        ? document.solver
        : { until: document.solver?.until },
    mesh: {
      order: mesh.order,
      ...(isSolid ? { element: shapeOf(mesh), nodes: mesh.points } : { nodes: planarPoints(mesh).flat() }),
      regions: mesh.regions.map((group) => {
        const name = labelOf(group, mesh);
        return { name, material: assignments.regions.get(name), elements: group.nodes };
      }),
      boundaries: mesh.boundaries.flatMap((group) => {
        const name = labelOf(group, mesh);
        const condition = assignments.boundaries.get(name) ?? UNSET;
        const parts = isSolid
          ? { faces: cornersOfFaces(group) }
          : { edges: elementsOf(group).flatMap((line) => line.slice(0, 2)) };
        return condition === UNSET ? [] : [{ name, condition, ...parts }];
      }),
    },
  });
}

/** A scene with nothing but a source, at the mesh's middle element and at a frequency that its elements can carry. */
export function starterScene(mesh: Mesh): Scenario {
  if (mesh.dimension === 3) return solidStarter(mesh);
  const points = planarPoints(mesh);
  const { min, max } = boundsOf([points]);
  const triangles = mesh.regions
    .flatMap(elementsOf)
    .map((nodes) => nodes.slice(0, 3).map((node) => points[node]));
  const longest = triangles.reduce((most, [a, b]) => Math.max(most, Math.hypot(a[0] - b[0], a[1] - b[1])), 0);
  const centres = triangles.map((corners) =>
    [0, 1].map((axis) => (corners[0][axis] + corners[1][axis] + corners[2][axis]) / 3),
  );
  const away = ([x, y]: number[]): number =>
    Math.hypot(x - (0.7 * min[0] + 0.3 * max[0]), y - (min[1] + max[1]) / 2);
  const at = centres.reduce((best, centre) => (away(centre) < away(best) ? centre : best));
  const frequency = Number(
    Math.min(0.4 / longest, 6 / Math.max(max[0] - min[0], max[1] - min[1])).toPrecision(2),
  );
  return parseScenario({
    version: 1,
    physics: "tm",
    domain: { min, max },
    materials: { glass: { epsilon: 2.25 } },
    sources: [{ kind: "point", at, waveform: { kind: "continuous", frequency } }],
  });
}

/** A scene's mesh as a file holds it. Groups are named after their materials and conditions. */
export function toFileMesh(scenario: Scenario, meshed: SceneMesh, order: number): Mesh {
  const { mesh, fills } = meshed;
  const points = mesh.points.flatMap(([x, y]) => [x, y, 0]);
  const steps = triangleSteps(order);
  const numbers = new Map<string, number>();
  const nodesOf = (triangle: number): number[] =>
    steps.map((step, node) => {
      if (node < 3) return mesh.triangles[3 * triangle + node];
      const key = step
        .flatMap((count, i) => (count > 0 ? [`${mesh.triangles[3 * triangle + i]}:${count}`] : []))
        .sort()
        .join();
      const place = pointInTriangle(
        mesh,
        triangle,
        step.map((count) => count / order),
      );
      const number = numbers.get(key) ?? points.push(...place, 0) / 3 - 1;
      numbers.set(key, number);
      return number;
    });

  const { regions, boundaries, add } = namedGroups(order);
  mesh.regions.forEach((region, triangle) => add(regions, "triangle", fills[region].name, nodesOf(triangle)));
  const conditionOf = conditionFinder(scenario, meshed);
  twinSides(mesh).forEach((twin, side) => {
    if (twin !== NO_SIDE) return;
    const inner = nodesOf(triangleOf(side))
      .slice(3 + (side % 3) * (order - 1))
      .slice(0, order - 1);
    add(boundaries, "line", conditionOf(side), [
      mesh.triangles[side],
      mesh.triangles[nextSide(side)],
      ...inner,
    ]);
  });
  return { dimension: 2, order, points, regions, boundaries };
}
