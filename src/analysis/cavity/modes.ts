/** The lowest resonances of a closed scene, and their shapes. */
import { evaluate } from "../../edge/assembly";
import { checkHasUnknowns } from "../../edge/discretise";
import { isotropicMediumOf, mediumOf, propertyOf } from "../../edge/medium";
import { pencilOf, searchModes } from "../../edge/modes";
import { locatorOf, meshFor } from "../../edge/scene";
import { discontinuousSpace } from "../../edge/spaces/discontinuous";
import { HexahedralSpace } from "../../edge/spaces/hexahedral";
import { geometriesOf } from "../../edge/spaces/space";
import { tetrahedralSpace } from "../../edge/spaces/tetrahedral";
import {
  conformingSystem,
  discontinuousSystem,
  type MaxwellSystem,
  mixedSystem,
  twoEdgeSystem,
} from "../../edge/systems";
import { materialNamed, namesInUse } from "../../materials/fill";
import type { SolidScene } from "../../mesh/solid/scene";
import { PENALTY } from "../../methods/curl-dg/solver";
import { mapOf, repeatWhile } from "../../numerics/krylov/operations";
import { conjugateGradient } from "../../numerics/krylov/iterations";
import { clamp, TAU } from "../../numerics/scalar";
import { rowCount } from "../../numerics/sparse";
import { diagonalMatrix, diagonalOf } from "../../numerics/sparse-algebra";
import { indexStretch } from "../../scenario/anisotropy";
import { extentsOf, isInSpace } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import { PEC } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import { type PencilIn, Recurrence, type RitzPair } from "../../solver/machine/spectrum";
import { type Cut, fieldPicture, type Picture } from "./picture";
import { planarCavity } from "./planar";
import { ELEMENTS, type Elements, modesObstacle } from "./reach";

export interface ModeRequest {
  elements: Elements;
  /** About how many modes to look for, counting each of a degenerate set. */
  count: number;
  /** Points per wavelength at the highest frequency sought. */
  points: number;
}

export interface Modes {
  /** Ascending. Modes of exactly one frequency are listed once. */
  frequencies: number[];
  /**
   * The furthest that any frequency lies from those of a coarser mesh, as a share of it. Absent if the drawing
   * allows no coarser mesh. One mode's own shift would mislead, because another may have moved into its place.
   */
  shift?: number;
  unknowns: number;
  warnings: string[];
  pictureOf(mode: number, cut: Cut): Picture;
}

const CAPACITY = 2 ** 25;
const SOLVE_TOLERANCE = 1e-8;
const SEARCH_TOLERANCE = 1e-4;
/** The coarser mesh has this share of the resolution, and counts only with under this share of the unknowns. */
const COARSER = { resolution: 0.6, unknowns: 0.7 };
/** Its search goes this much higher, so that the last mode's partner is not cut off. */
const COARSER_REACH = 1.15;

const SYSTEMS: Record<
  Elements,
  { degree: number; entriesPerCell: number; build: (scene: SolidScene) => MaxwellSystem }
> = {
  "mixed-fem": {
    degree: 2,
    entriesPerCell: 54 ** 2,
    build(scene) {
      const geometries = geometriesOf(scene.mesh, 2);
      return mixedSystem(
        new HexahedralSpace(scene, geometries, 2, 1),
        new HexahedralSpace(scene, geometries, 2, 2),
        mediumOf(scene),
      );
    },
  },
  "curl-dg": {
    degree: 2,
    entriesPerCell: 2250,
    build: (scene) => discontinuousSystem(discontinuousSpace(scene, 2), isotropicMediumOf(scene), PENALTY),
  },
  nedelec: {
    degree: 1,
    entriesPerCell: 144,
    build: (scene) => conformingSystem(tetrahedralSpace(scene, 1), mediumOf(scene)),
  },
  "edge-leapfrog": {
    degree: 1,
    entriesPerCell: 36,
    build: (scene) =>
      twoEdgeSystem(
        tetrahedralSpace(scene, "whitney"),
        tetrahedralSpace(scene, "whitney", false),
        mediumOf(scene),
        propertyOf(scene, "mu"),
      ),
  },
};

interface Problem {
  pencil: PencilIn;
  unknowns: number;
  warnings: string[];
  pictureOf(mode: Float64Array, cut: Cut): Picture;
}

function solidProblem(scenario: Scenario, elements: Elements, resolution: number): Problem {
  const { degree, entriesPerCell, build } = SYSTEMS[elements];
  const obstacle = ELEMENTS[elements].obstacle(scenario);
  if (obstacle) throw new InputError(obstacle);
  const shape = elements === "mixed-fem" ? "hexahedron" : "tetrahedron";
  const system = build(
    meshFor(scenario, { resolution, capacity: CAPACITY }, { shape, degree, entriesPerCell }),
  );
  const { space } = system;
  checkHasUnknowns(space);
  const locate = locatorOf(space);
  return {
    pencil: pencilOf(system, SOLVE_TOLERANCE),
    unknowns: space.size,
    warnings: [
      ...space.scene.warnings,
      ...(elements === "edge-leapfrog"
        ? ["Many of these modes are spurious. Other elements list the true ones."]
        : []),
    ],
    pictureOf: (mode, cut) =>
      fieldPicture(scenario.domain, cut, (point) => {
        const place = locate(point);
        return place && evaluate([space, "values"], mode, place.cell, place.reference);
      }),
  };
}

function planarProblem(scenario: Scenario, resolution: number): Problem {
  const { mass, stiffness, pictureOf } = planarCavity(scenario, resolution);
  const size = rowCount(mass);
  const precondition = mapOf(diagonalMatrix(diagonalOf(mass).map((value) => 1 / value)));
  const pencil: PencilIn = (workspace) => {
    const cg = conjugateGradient(workspace, { size, apply: mapOf(mass), precondition }, SOLVE_TOLERANCE);
    return {
      size,
      stiffness: mapOf(stiffness),
      mass: mapOf(mass),
      inverseMass: (right, solution) => [
        ...cg.start(right, solution),
        repeatWhile(cg.isRunning, 500, cg.step(solution)),
      ],
    };
  };
  return { pencil, unknowns: size, warnings: [], pictureOf };
}

const frequencyOf = ({ value }: RitzPair): number => Math.sqrt(value) / TAU;

/** The modes under a frequency. Its progress runs from `from` to `to`. */
function* modesUnder(
  recurrence: Recurrence,
  highest: number,
  [from, to]: number[],
): Generator<number, RitzPair[]> {
  const search = searchModes(recurrence, { ceiling: (TAU * highest) ** 2, tolerance: SEARCH_TOLERANCE });
  let found = search.next();
  for (; !found.done; found = search.next())
    yield from + (to - from) * clamp(Math.log(found.value) / Math.log(SEARCH_TOLERANCE), 0, 1);
  return found.value;
}

/** Undefined if the mesh is too coarse to be made. */
function unlessRefused(make: () => Problem): Problem | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Yields its progress, from 0 to 1. */
export function* findModes(
  scenario: Scenario,
  { elements, count, points }: ModeRequest,
): Generator<number, Modes> {
  const obstacle = modesObstacle(scenario);
  if (obstacle) throw new InputError(obstacle);
  // Weyl's law, for the whole domain in its least dense material, where the resolution counts.
  const measure = extentsOf(scenario.domain).reduce((product, extent) => product * extent);
  const wavenumber = isInSpace(scenario)
    ? Math.cbrt((3 * count) / (8 * Math.PI * measure))
    : Math.sqrt((count + 2 * Math.sqrt(count)) / (Math.PI * measure));
  const materials = namesInUse(scenario)
    .filter((name) => name !== PEC)
    .map((name) => materialNamed(scenario, name));
  const highest =
    wavenumber /
    Math.min(
      ...materials.map(
        (each) => indexStretch(each) * Math.sqrt((Number(each.epsilon) || 1) * (Number(each.mu) || 1)),
      ),
    );
  const problemAt = (resolution: number): Problem =>
    isInSpace(scenario)
      ? solidProblem(scenario, elements, resolution)
      : planarProblem(scenario, 2 * resolution);
  const problem = problemAt(points * wavenumber);

  const recurrence = new Recurrence(problem.pencil);
  const pairs = yield* modesUnder(recurrence, highest, [0, 0.4]);
  const shaping = recurrence.vectorsOf(pairs);
  let shaped = shaping.next();
  for (; !shaped.done; shaped = shaping.next())
    yield 0.4 + (0.4 * shaped.value) / recurrence.matrix.diagonal.length;
  const vectors = shaped.value;
  const frequencies = pairs.map(frequencyOf);

  const coarser = unlessRefused(() => problemAt(COARSER.resolution * points * wavenumber));
  const others =
    coarser && coarser.unknowns < COARSER.unknowns * problem.unknowns
      ? yield* modesUnder(new Recurrence(coarser.pencil), COARSER_REACH * highest, [0.8, 1])
      : [];
  const shiftOf = (frequency: number): number =>
    Math.min(...others.map((pair) => Math.abs(frequencyOf(pair) / frequency - 1)));
  return {
    frequencies,
    shift: others.length > 0 ? Math.max(0, ...frequencies.map(shiftOf)) : undefined,
    unknowns: problem.unknowns,
    warnings: problem.warnings,
    pictureOf: (mode, cut) => problem.pictureOf(vectors[mode], cut),
  };
}
