/** Exact fields of initial data released in a uniform medium: d'Alembert's formula in 1D, and a box's modes in 2D. */
import type { Wall } from "../../exact/layers";
import { linspace, maxAbs, wrap } from "../../numerics/scalar";
import { boundariesOf, dimensionOf, extentsOf } from "../../scenario/domain";
import { planarFields } from "../../scenario/fields";
import type { Scenario } from "../../scenario/schema";
import { expandInModes, type Interval } from "./box-modes";
import {
  indexOf,
  initialData,
  type InitialData,
  type Uniform,
  uniformMaterial,
  wallOf,
  waveMedium,
} from "./media";
import { type ExactSolution, pixelCentres } from "./solution";

/** Data this weak at an open side, relative to its peak, does not reach it. */
const NEGLIGIBLE = 1e-7;

export function recogniseReleased(scenario: Scenario): ExactSolution | undefined {
  const { initial, sources, objects, physics, domain } = scenario;
  const medium = uniformMaterial(scenario, scenario.background);
  const known = planarFields(physics).map(({ name }) => name);
  if (!initial || Object.keys(initial).some((name) => !known.includes(name))) return undefined;
  if (sources.length > 0 || objects.length > 0 || !medium || medium.poles?.length) return undefined;
  const data = initialData(scenario);
  if (!staysInside(scenario, data)) return undefined;
  return dimensionOf(domain) === 1 && medium.conductivity === 0
    ? dAlembert(scenario, medium, data)
    : boxModes(scenario, medium, data);
}

const sidesOf = ({ domain, physics }: Scenario, axis: number): (Wall | "open" | "periodic")[] =>
  boundariesOf(domain, axis).map((side) => (side === "pec" || side === "pmc" ? wallOf(side, physics) : side));

/** What starts beyond an open side starts in the absorber, which no exact solution describes. */
function staysInside(scenario: Scenario, { u, flux }: InitialData): boolean {
  const { min, max } = scenario.domain;
  const lines = [0, 1].map((axis) => (axis < min.length ? linspace(min[axis], max[axis], 129) : [0]));
  const peakOn = ([xs, ys]: number[][]): number =>
    maxAbs([u, ...flux].flatMap((field) => (field ? ys.map((y) => maxAbs(xs.map((x) => field(x, y)))) : [])));
  const edges = min.flatMap((_, axis) =>
    sidesOf(scenario, axis).flatMap((side, end) =>
      side === "open" ? [peakOn(lines.with(axis, [[min, max][end][axis]]))] : [],
    ),
  );
  return maxAbs(edges) <= NEGLIGIBLE * peakOn(lines);
}

function dAlembert(scenario: Scenario, medium: Uniform, { u, flux: [w] }: InitialData): ExactSolution {
  const [[low], [high]] = [scenario.domain.min, scenario.domain.max];
  const sides = sidesOf(scenario, 0);
  const { a, b } = waveMedium(medium, scenario.physics);

  /** The part of the data at x that travels towards +x (`way` = 1) or −x, with walls as mirrors. */
  const travelling = (x: number, way: number): number => {
    if (x >= low && x <= high) return ((u?.(x, 0) ?? 0) + way * Math.sqrt(b / a) * (w?.(x, 0) ?? 0)) / 2;
    if (sides[0] === "periodic") return travelling(low + wrap(x - low, high - low), way);
    const side = sides[x < low ? 0 : 1];
    if (side === "open") return 0;
    return (side === "pinned" ? -1 : 1) * travelling(2 * (x < low ? low : high) - x, -way);
  };
  return {
    name: "a wave on a uniform line, by d'Alembert's formula",
    isSteady: false,
    validFrom: 0,
    validUntil: Infinity,
    on: (raster) => (time) => {
      // Between two walls the field repeats after two round trips.
      const travel = sides.includes("open")
        ? time / indexOf(medium)
        : (time / indexOf(medium)) % (4 * (high - low));
      return Float64Array.from(
        pixelCentres(raster, 0),
        (x) => travelling(x - travel, 1) + travelling(x + travel, -1),
      );
    },
  };
}

function boxModes(scenario: Scenario, medium: Uniform, data: InitialData): ExactSolution | undefined {
  const { domain, physics } = scenario;
  // An open side becomes a wall this far out, and the solution ends before anything can come back from it.
  const margin = 0.4 * Math.max(...extentsOf(domain));
  const [x, y] = [0, 1].map((axis): Interval | undefined => {
    if (axis >= dimensionOf(domain)) return undefined;
    const sides = sidesOf(scenario, axis);
    const [low, high] = sides.map((side) => (side === "open" ? "pinned" : side));
    const [before, after] = sides.map((side) => (side === "open" ? margin : 0));
    return { from: domain.min[axis] - before, to: domain.max[axis] + after, sides: [low, high] };
  });
  const damping = medium.conductivity / medium.epsilon;
  const equation = { ...waveMedium(medium, physics), damping, dampsScalar: physics !== "te" };
  const on = expandInModes([x, y], data, equation);
  const isOpen = domain.min.some((_, axis) => sidesOf(scenario, axis).includes("open"));
  return (
    on && {
      name: isOpen
        ? "a pulse in a uniform medium, by its Fourier series"
        : "a rectangular cavity, by its modes",
      isSteady: false,
      validFrom: 0,
      validUntil: isOpen ? 2 * margin * indexOf(medium) : Infinity,
      on,
    }
  );
}
