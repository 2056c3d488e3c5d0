/** Heat flow in a 3D shape. Only the geometry differs from the 2D method. */
import { minus, plus, toVector, type Vector } from "../../../geometry/vectors";
import { scaleTerms } from "../../../numerics/sparse";
import { diffusivityOf } from "../../../scenario/heat";
import type { Scenario } from "../../../scenario/schema";
import type { Settings } from "../../../solver/contract";
import type { SolidDiscretisation, SolidSolver } from "../../../solver/solid-contract";
import { complexAmplitude, divideLine } from "../../../sources/currents";
import { scale } from "../../../numerics/complex";
import { createBox, gridPlace } from "../box";
import { closeRuns } from "../closure";
import { HeatCpuStepper } from "../cpu-stepper";
import type { HeatData } from "../data";
import { createGpuStepper } from "../gpu-stepper";
import type { SourceShares } from "../heating";
import { buildProgram } from "../program";
import { SolidBody } from "./body";
import { valuesBeyond } from "./fictitious";
import { cubicAt, sharesAt } from "./interpolation";

/** Along the conductor's edges some walls must be of low order. Beyond this share of them, it is too thin for the grid. */
const MOST_ROUGH = 0.1;

function discretise(scenario: Scenario, settings: Settings): SolidDiscretisation<HeatData> {
  const box = createBox(scenario, settings);
  const body = new SolidBody(scenario, box);
  const conductance = diffusivityOf(scenario) / box.spacing;
  const crossings = closeRuns(body, body.crossings, (crossing, mayCast) =>
    valuesBeyond(body, conductance, crossing, mayCast),
  );
  const inGrid = (point: readonly number[]): Vector => toVector(gridPlace(box, point));
  const sharesOf: SourceShares = (source) => {
    const [from, to] = ("from" in source ? [source.from, source.to] : [source.at, source.at]).map(toVector);
    const pieces =
      "from" in source
        ? divideLine(from, to, { domain: scenario.domain, spacing: box.spacing / 2 })
        : [{ along: 0, length: 1 }];
    return pieces.map(({ along, length }) => ({
      terms: sharesAt(body, inGrid(plus(from, minus(to, from), along))),
      strength: scale(complexAmplitude(source), length),
    }));
  };
  const { program, warnings } = buildProgram(scenario, settings, body, crossings, sharesOf);

  const values = crossings.flatMap((crossing) => crossing.values);
  const rough = values.filter(({ isCast }) => !isCast).length / values.length;
  if (rough > MOST_ROUGH)
    warnings.push(
      `The conductor is too narrow or sharp for this grid at ${Math.round(100 * rough)}% of its wall, which is only first order there. Raise the resolution.`,
    );
  return {
    program,
    warnings,
    sample(component, at) {
      const place = inGrid(at);
      const linear = sharesAt(body, place);
      const cubic =
        linear.length > 0 ? cubicAt(body, place, [0, 1, 2], component >= 3 ? component - 3 : undefined) : [];
      return {
        terms: component >= 3 ? scaleTerms(cubic ?? [], -conductance) : (cubic ?? linear),
        timeOffset: 0,
      };
    },
    splitting: () => 0,
  };
}

export const solver: SolidSolver<HeatData> = {
  discretise,
  createCpu: (program) => new HeatCpuStepper(program),
  createGpu: createGpuStepper,
};
