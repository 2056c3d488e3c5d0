/** The embedded scheme in 3D: Yee's leapfrog, with rows that turn its differences one-sided beside a surface. */
import type { Vector } from "../../../geometry/vectors";
import { roundTo, sum } from "../../../numerics/scalar";
import { scaleTerms, sumTerms, type Terms, weighTerms } from "../../../numerics/sparse";
import { PEC } from "../../../scenario/rules";
import type { Scenario } from "../../../scenario/schema";
import type { SolidSolver } from "../../../solver/solid-contract";
import type { SolidData } from "../../../staggered/solid/data";
import { across, COMPONENTS, placeOf, stepped, toScene } from "../../../staggered/solid/grid";
import type { SolidRows, SolidRule } from "../../../staggered/solid/matter";
import { solidSolver } from "../../../staggered/solid/solver";
import { addDamping } from "./damping";
import { SolidDielectrics } from "./dielectric";
import { SolidSites } from "./sites";
import { SolidWalls } from "./walls";

/** The step as a share of Yee's. One-sided rows raise the highest frequency, and the damping is explicit. */
const stepShareFor = (damping: number): number => Math.min(0.6, 0.06 / damping);

const SLOW_GROWTH =
  'Beside metal that is slanted or curved, this scheme can grow, most of all in hollows. For long runs, use "conformal".';

/** Whether all the metal is round and convex, with nothing carved out of it. No growth was found beside such metal. */
function hasOnlyBeads({ background, objects }: Scenario): boolean {
  const fromFirstMetal = objects.slice(objects.findIndex(({ material }) => material === PEC));
  return (
    background !== PEC &&
    fromFirstMetal.every(
      ({ shape, material }) => material === PEC && (shape === "sphere" || shape === "ellipsoid"),
    )
  );
}

type Row = [index: number, terms: Terms];

/** It lists in `magneticRows` what it adds to a step of H. */
const ruleWith =
  (damping: number, magneticRows: Row[] = []): SolidRule =>
  (materials) => {
    const sites = new SolidSites(materials);
    const walls = new SolidWalls(sites);
    const dielectrics = new SolidDielectrics(sites, walls);
    const { grid } = materials.scene;

    /** What an unknown's curl of the other field has beyond the plain grid's. */
    const correctionOf = (target: number, place: Vector): Terms =>
      sumTerms(
        across(target % 3).map((axis, turn) => {
          const component = (target < 3 ? 3 : 0) + 3 - (target % 3) - axis;
          const differenceIn = (source: SolidSites | SolidWalls): Terms =>
            weighTerms(
              [-1, 1],
              [-0.5, 0.5].map((half) => source.value(component, stepped(place, axis, half))),
            );
          const slope = dielectrics.slope(target, place, component, axis) ?? differenceIn(walls);
          return [(1 - 2 * turn) / grid[axis].spacing, weighTerms([1, -1], [slope, differenceIn(sites)])];
        }),
      );

    const addRows = (rows: SolidRows): void => {
      const { assembly, gainOf } = rows;
      sites.forEachNear(COMPONENTS, (component, { index, place }) => {
        const terms = gainOf(index) > 0 ? correctionOf(component, place) : [];
        if (terms.length === 0) return;
        if (component < 3) assembly.scalar.add(index, scaleTerms(terms, gainOf(index)));
        else magneticRows.push([index, scaleTerms(terms, -gainOf(index))]);
      });
      for (const row of magneticRows) assembly.flux.add(...row);
      if (damping > 0) addDamping(rows, sites, walls, damping);
      if (walls.isSlanted && !hasOnlyBeads(materials.scene.scenario)) assembly.warnings.push(SLOW_GROWTH);
      for (const place of walls.cramped.slice(0, 1)) {
        const where = toScene(grid, place).map((coordinate) => roundTo(coordinate, 3));
        assembly.warnings.push(
          `Metal has a gap or an inner corner too tight for this grid near (${where.join(", ")}), and is staircased there.`,
        );
      }
    };

    return {
      edge(axis, site) {
        const matter = sites.matterAt(axis, placeOf(axis, site));
        return matter && { opening: 1, matter };
      },
      faceMass(axis, site) {
        const place = placeOf(3 + axis, site);
        const round = walls.matterRound(axis, place);
        return round ? (sites.matterAt(3 + axis, place) ?? round).mu : 0;
      },
      addRows,
      warnings: [],
    };
  };

export const solver: SolidSolver<SolidData> = {
  ...solidSolver(ruleWith(0)),
  discretise(scenario, settings) {
    const { courant, damping } = settings.options;
    const share = stepShareFor(damping);
    const options = { ...settings.options, courant: share * courant };
    const magneticRows: Row[] = [];
    const found = solidSolver(ruleWith(damping, magneticRows)).discretise(scenario, { ...settings, options });
    // The initial H has been taken back half a step by the plain curl alone.
    const start = found.program.data.initialState;
    if (start) {
      for (const [index, terms] of magneticRows)
        start[index] -= sum(terms.map(([column, weight]) => weight * start[column])) / 2;
    }
    return { ...found, program: { ...found.program, stableDt: share * found.program.stableDt } };
  },
};
