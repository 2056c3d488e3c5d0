/** Exact fields of one source: a plane wave on slabs or concentric cylinders, or a point source in empty space. */
import { cylinderHarmonics, ordersFor, slabField } from "../../exact/layers";
import { type Point, toPoint } from "../../geometry/rings";
import { hankelTable } from "../../numerics/bessel";
import { abs, type Complex, complex, divide, exp, multiply, scale } from "../../numerics/complex";
import { sum } from "../../numerics/scalar";
import { allBoundariesOf, dimensionOf, extentsOf } from "../../scenario/domain";
import type { Scenario, Source, SourceOf } from "../../scenario/schema";
import type { Raster } from "../../solver/contract";
import { directionOf } from "../../sources/currents";
import { transientEnd } from "../../sources/waveform";
import {
  type Layers,
  recogniseRod,
  recogniseStack,
  type Rod,
  seriesHolds,
  spanAlong,
  type Stack,
} from "./layouts";
import { indexOf, isClear, layerConstants, type Uniform, uniformMaterial } from "./media";
import { type ExactField, type ExactSolution, pixelCentres, pixelSize } from "./solution";
import { nodesIn, Profile, type Spectrum, spectrumOf, type Stretch } from "./synthesis";

/** Crossings of the domain that a pulse is followed for, and that a steady state is given to form. */
const PULSE_CROSSINGS = 3;
const SETTLING_CROSSINGS = 2;
/** Complex values in a profile's tables. Beyond this a solution would take longer than the run. */
const LARGEST_TABLE = 4e6;

/** The scalar at a point, given each profile's values; undefined where it is not compared. */
type Reader = ((values: Float64Array[]) => number) | undefined;

interface Recipe {
  name: string;
  /** The tables' size for each frequency. */
  size: number;
  build(): { profiles: Profile[]; readerAt(point: Point, cell: number): Reader };
}

interface Setting {
  scenario: Scenario;
  spectrum: Spectrum;
}

export function recogniseDriven(scenario: Scenario): ExactSolution | undefined {
  if (scenario.sources.length !== 1 || scenario.initial) return undefined;
  const [source] = scenario.sources;
  const names = [scenario.background, ...scenario.objects.map(({ material }) => material)];
  const indices = names.flatMap((name) => uniformMaterial(scenario, name) ?? []).map(indexOf);
  const crossing = Math.hypot(...extentsOf(scenario.domain)) * Math.max(1, ...indices);
  const isSteady = source.waveform.kind === "continuous";
  const quiet = transientEnd(source.waveform) + (isSteady ? SETTLING_CROSSINGS : PULSE_CROSSINGS) * crossing;
  const makeRecipe = recipeFor(scenario, source);
  if (!makeRecipe || (!isSteady && quiet * source.waveform.frequency > 2000)) return undefined;
  const spectrum = spectrumOf(source, quiet);
  const recipe = makeRecipe({ scenario, spectrum });
  if (!recipe || recipe.size * spectrum.length > LARGEST_TABLE) return undefined;
  return {
    name: recipe.name,
    isSteady,
    validFrom: isSteady ? quiet : 0,
    validUntil: isSteady ? Infinity : quiet,
    on: (raster) => fieldOf(recipe, raster, dimensionOf(scenario.domain)),
  };
}

function recipeFor(
  scenario: Scenario,
  source: Source,
): ((setting: Setting) => Recipe | undefined) | undefined {
  if (source.kind === "plane") {
    const stack = recogniseStack(scenario, source);
    if (stack) return (setting) => stackRecipe(setting, source, stack);
    const rod = recogniseRod(scenario);
    return rod && ((setting) => rodRecipe(setting, source, rod));
  }
  const medium = uniformMaterial(scenario, scenario.background);
  const isEmpty =
    scenario.objects.length === 0 && allBoundariesOf(scenario.domain).every((side) => side === "open");
  if (source.kind !== "point" || !isEmpty || !medium || !isClear(medium)) return undefined;
  return (setting) => pointRecipe(setting, source, medium);
}

function fieldOf(recipe: Recipe, raster: Raster, dimension: number): ExactField {
  const built = recipe.build();
  const cell = Math.hypot(pixelSize(raster, 0), dimension === 1 ? 0 : pixelSize(raster, 1));
  const columns = pixelCentres(raster, 0);
  const readers = pixelCentres(raster, 1).flatMap((y) =>
    columns.map((x) => built.readerAt([x, dimension === 1 ? 0 : y], cell)),
  );
  return (time) => {
    const values = built.profiles.map((profile) => profile.valuesAt(time));
    const field = new Float64Array(readers.length);
    readers.forEach((read, pixel) => (field[pixel] = read ? read(values) : NaN));
    return field;
  };
}

const largestWavenumber = ({ scenario, spectrum }: Setting, material: Uniform): number =>
  Math.max(...spectrum.map(({ omega }) => abs(layerConstants(material, scenario.physics, omega).k)));

/** A cell that an interface cuts holds an average, which is no value of the exact field. */
const isCut = ({ edges }: Layers, position: number, cell: number): boolean =>
  edges.some((edge) => Math.abs(position - edge) < cell / 2);

/** A continuous wave has its stated phase at the origin, and a pulse starts as it reaches the domain. */
function incidentPhase(scenario: Scenario, source: SourceOf<"plane">, k: Complex, position: number): Complex {
  const start = source.waveform.kind === "pulse" ? spanAlong(scenario, directionOf(source.angle))[0] : 0;
  return exp(multiply(k, complex(0, position - start)));
}

function stackParts(
  setting: Setting,
  source: SourceOf<"plane">,
  stack: Stack,
): { size: number; build(): Profile } {
  const { scenario, spectrum } = setting;
  const [first, last] = spanAlong(scenario, directionOf(source.angle));
  const stretches = stack.materials.map((material, i): Stretch => ({
    from: stack.edges[i - 1] ?? first,
    to: stack.edges[i] ?? last,
    wavenumber: largestWavenumber(setting, material),
  }));
  const build = (): Profile =>
    new Profile(spectrum, stretches, 1, (omega) => {
      const layers = stack.materials.map((material) => layerConstants(material, scenario.physics, omega));
      const field = slabField(layers, stack.edges, stack.wall);
      const phase = incidentPhase(scenario, source, layers[0].k, 0);
      return (layer, x) => [multiply(phase, field(layer, x))];
    });
  return { size: sum(stretches.map(nodesIn)), build };
}

function stackRecipe(setting: Setting, source: SourceOf<"plane">, stack: Stack): Recipe {
  const [dx, dy] = directionOf(source.angle);
  const parts = stackParts(setting, source, stack);
  return {
    name: stack.edges.length === 0 ? "a plane wave in a uniform medium" : "a plane wave on flat layers",
    size: parts.size,
    build() {
      const profile = parts.build();
      const readerAt = ([x, y]: Point, cell: number): Reader => {
        const stencil = profile.stencilAt(x * dx + y * dy);
        if (!stencil || isCut(stack, x * dx + y * dy, cell)) return undefined;
        return ([values]) => profile.sum(values, stencil);
      };
      return { profiles: [profile], readerAt };
    },
  };
}

const farthestCorner = ({ domain }: Scenario, from: Point): number =>
  Math.hypot(...domain.min.map((low, axis) => Math.max(from[axis] - low, domain.max[axis] - from[axis])));

/** Cylindrical waves are steep near their axis, so each doubling of the radius has its own nodes. */
function radialStretches(from: number, to: number, wavenumber: number): Stretch[] {
  if (from === 0 || to <= 3 * from || wavenumber * from > 12) return [{ from, to, wavenumber }];
  return [{ from, to: 2 * from, wavenumber }, ...radialStretches(2 * from, to, wavenumber)];
}

function rodRecipe(setting: Setting, source: SourceOf<"plane">, rod: Rod): Recipe | undefined {
  const { scenario, spectrum } = setting;
  if (
    !seriesHolds(
      scenario,
      rod,
      spectrum.map(({ omega }) => omega),
    )
  )
    return undefined;
  const { materials, edges, wall, centre } = rod;
  const [dx, dy] = directionOf(source.angle);
  const incident = stackParts(setting, source, { materials: [materials[0]], edges: [], wall: undefined });
  const stretches = materials.flatMap((material, layer) =>
    radialStretches(
      edges[layer] ?? 0,
      edges[layer - 1] ?? farthestCorner(scenario, centre),
      largestWavenumber(setting, material),
    ).map((stretch) => ({ ...stretch, layer })),
  );
  const orders = ordersFor(complex(stretches[0].wavenumber), edges[0]);
  return {
    name: `a plane wave on a ${edges.length > 1 ? "layered " : ""}cylinder, by the Bessel series`,
    size: incident.size + orders * sum(stretches.map(nodesIn)),
    build() {
      const plane = incident.build();
      const radial = new Profile(spectrum, stretches, orders, (omega) => {
        const layers = materials.map((material) => layerConstants(material, scenario.physics, omega));
        const harmonics = cylinderHarmonics(layers, edges, wall);
        const phase = incidentPhase(scenario, source, layers[0].k, centre[0] * dx + centre[1] * dy);
        return (i, radius) => harmonics(stretches[i].layer, radius).map((value) => multiply(phase, value));
      });
      const readerAt = ([x, y]: Point, cell: number): Reader => {
        const radius = Math.hypot(x - centre[0], y - centre[1]);
        const cosine = ((x - centre[0]) * dx + (y - centre[1]) * dy) / (radius || 1);
        const ring = radial.stencilAt(radius);
        const front = radius > edges[0] ? plane.stencilAt(x * dx + y * dy) : undefined;
        if (!ring || isCut(rod, radius, cell)) return undefined;
        return (values) => radial.sum(values[0], ring, cosine) + (front ? plane.sum(values[1], front) : 0);
      };
      return { profiles: [radial, plane], readerAt };
    },
  };
}

/** The field of a unit current: −(ωb/4) H₀(kr) in 2D, and −(ωb/2k) exp(ikr) in 1D. */
export function currentField(scenario: Scenario, medium: Uniform, omega: Complex, distance: number): Complex {
  const { k, admittance } = layerConstants(medium, scenario.physics, omega);
  const impedance = divide(omega, admittance);
  return dimensionOf(scenario.domain) === 1
    ? multiply(scale(impedance, -1 / 2), exp(multiply(k, complex(0, distance))))
    : multiply(scale(multiply(impedance, k), -1 / 4), hankelTable(scale(k, distance), 1)[0]);
}

function pointRecipe(setting: Setting, source: SourceOf<"point">, medium: Uniform): Recipe {
  const { scenario, spectrum } = setting;
  const at = toPoint([source.at[0], source.at[1] ?? 0]);
  // The field is singular at the source, so its nearest half wavelength is left out.
  const nearest = 0.5 / (source.waveform.frequency * indexOf(medium));
  const farthest = Math.max(farthestCorner(scenario, at), 2 * nearest);
  const stretches = radialStretches(nearest, farthest, largestWavenumber(setting, medium));
  return {
    name: "a point source in a uniform medium",
    size: sum(stretches.map(nodesIn)),
    build() {
      const profile = new Profile(spectrum, stretches, 1, (omega) => (_, distance) => [
        currentField(scenario, medium, omega, distance),
      ]);
      const readerAt = ([x, y]: Point): Reader => {
        const stencil = profile.stencilAt(Math.hypot(x - at[0], y - at[1]));
        return stencil && (([values]) => profile.sum(values, stencil));
      };
      return { profiles: [profile], readerAt };
    },
  };
}
