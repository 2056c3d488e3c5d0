/** Exact results for the monitors of scenes that have them. */
import type { MonitorResult } from "../../engine/monitors/types";
import { cylinderWidths } from "../../exact/cylinder";
import { slabField } from "../../exact/layers";
import { besselSlope, besselTable } from "../../numerics/bessel";
import { absSquared, complex, multiply, subtract, exp } from "../../numerics/complex";
import { TAU } from "../../numerics/scalar";
import { boundariesOf, dimensionOf, extentsOf } from "../../scenario/domain";
import { planarFields } from "../../scenario/fields";
import { PEC } from "../../scenario/rules";
import type { Monitor, MonitorOf, Scenario } from "../../scenario/schema";
import { complexAmplitude } from "../../sources/currents";
import { currentField } from "./driven";
import { concentricLayers, recogniseRod, recogniseStack, seriesHolds } from "./layouts";
import { indexOf, isClear, layerConstants, uniformMaterial, wallOf } from "./media";
import { sphereMonitor } from "./sphere";

export function exactMonitor(scenario: Scenario, monitor: Monitor): MonitorResult | undefined {
  if (scenario.mesh) return undefined;
  if (dimensionOf(scenario.domain) > 2) return sphereMonitor(scenario, monitor);
  if (monitor.kind === "resonances") return resonances(scenario, monitor);
  if (scenario.sources.length !== 1 || scenario.initial) return undefined;
  if (monitor.kind === "scattering") return scattering(scenario, monitor);
  if (monitor.kind === "transmission") return transmission(scenario, monitor);
  return monitor.kind === "phasor" ? phasor(scenario, monitor) : undefined;
}

function scattering(scenario: Scenario, { frequencies }: MonitorOf<"scattering">): MonitorResult | undefined {
  const rod = recogniseRod(scenario);
  if (!rod || scenario.sources[0].kind !== "plane") return undefined;
  if (
    !seriesHolds(
      scenario,
      rod,
      frequencies.map((frequency) => complex(TAU * frequency)),
    )
  )
    return undefined;
  const cylinder = {
    polarization: scenario.physics === "te" ? "te" : "tm",
    background: rod.materials[0],
    shells: rod.edges.map((radius, i) => ({ radius, medium: rod.materials[i + 1] ?? PEC })).reverse(),
  } as const;
  const widths = frequencies.map((frequency) => cylinderWidths(cylinder, frequency));
  return {
    scattering: widths.map((width) => width.scattering),
    absorption: widths.map((width) => width.absorption),
  };
}

function transmission(
  scenario: Scenario,
  { frequencies }: MonitorOf<"transmission">,
): MonitorResult | undefined {
  const [source] = scenario.sources;
  const stack = source.kind === "plane" ? recogniseStack(scenario, source) : undefined;
  const last = (stack?.materials.length ?? 0) - 1;
  if (!stack || stack.edges.length === 0 || !(stack.wall || isClear(stack.materials[last]))) return undefined;
  const powers = frequencies.map((frequency) => {
    const layers = stack.materials.map((material) =>
      layerConstants(material, scenario.physics, complex(TAU * frequency)),
    );
    const field = slabField(layers, stack.edges, stack.wall);
    const incident = exp(multiply(layers[0].k, complex(0, stack.edges[0])));
    const carried = layers[last].admittance.re / layers[0].admittance.re;
    return [
      absSquared(subtract(field(0, stack.edges[0]), incident)),
      stack.wall ? 0 : carried * absSquared(field(last, stack.edges[last - 1])),
    ];
  });
  return { reflectance: powers.map(([r]) => r), transmittance: powers.map(([, t]) => t) };
}

function phasor(
  scenario: Scenario,
  { at, field, frequencies }: MonitorOf<"phasor">,
): MonitorResult | undefined {
  const {
    sources: [source],
    objects,
    domain,
    physics,
  } = scenario;
  const medium = uniformMaterial(scenario, scenario.background);
  const isOpen = domain.min.every((_, axis) => boundariesOf(domain, axis).every((side) => side === "open"));
  const isScalar = field === undefined || field === planarFields(physics)[0]?.name;
  if (source.kind !== "point" || objects.length > 0 || !isOpen || !isScalar || !medium) return undefined;
  const distance = Math.hypot(...at.map((x, axis) => x - source.at[axis]));
  if (distance === 0 || !isClear(medium)) return undefined;
  const values = frequencies.map((frequency) =>
    multiply(complexAmplitude(source), currentField(scenario, medium, complex(TAU * frequency), distance)),
  );
  return { re: values.map(({ re }) => re), im: values.map(({ im }) => im) };
}

/** Every mode in the band, though a source or a monitor on a node will miss some. */
function resonances(scenario: Scenario, { band }: MonitorOf<"resonances">): MonitorResult | undefined {
  const rings = concentricLayers(scenario);
  const isDisc = rings?.radii.length === 1 && rings.names[0] === PEC;
  const medium = uniformMaterial(scenario, isDisc ? rings.names[1] : scenario.background);
  if (!medium || !isClear(medium) || (!isDisc && scenario.objects.length > 0)) return undefined;
  // A little beyond the band, so that a mode which the grid has moved into it finds its match.
  const top = 1.2 * TAU * band[1] * indexOf(medium);
  const wavenumbers = isDisc
    ? discZeros(top * rings.radii[0], scenario.physics === "te").map((zero) => zero / rings.radii[0])
    : boxWavenumbers(scenario, top);
  return wavenumbers && { frequencies: wavenumbers.map((k) => k / (TAU * indexOf(medium))) };
}

function boxWavenumbers({ domain, physics }: Scenario, top: number): number[] | undefined {
  let wavenumbers = [0];
  for (const [axis, extent] of extentsOf(domain).entries()) {
    const sides = boundariesOf(domain, axis);
    if (sides.includes("open") || top * extent > 3000) return undefined;
    const pinned = sides.filter(
      (side) => (side === "pec" || side === "pmc") && wallOf(side, physics) === "pinned",
    );
    const unit = ((sides[0] === "periodic" ? 2 : 1) * Math.PI) / extent;
    const along = Array.from({ length: Math.ceil(top / unit) + 1 }, (_, m) => (m + pinned.length / 2) * unit);
    wavenumbers = wavenumbers.flatMap((k) => along.map((other) => Math.hypot(k, other)));
  }
  return wavenumbers.filter((k) => k > 0 && k <= top);
}

/** The zeros below `top` of every Jₙ, or of every Jₙ′. */
function discZeros(top: number, isSlope: boolean): number[] {
  const valueAt = (n: number, x: number): number => {
    const { j } = besselTable(complex(x), n + 1);
    return (isSlope ? besselSlope(j, n) : j[n]).re;
  };
  const zeros: number[] = [];
  for (let n = 0; n < top; n++) {
    // The zeros lie above n, and more than 1 apart.
    for (let start = Math.max(n, 1); start < top; start++) {
      let [low, high] = [start, start + 1];
      const sign = Math.sign(valueAt(n, low));
      if (sign === Math.sign(valueAt(n, high))) continue;
      while (high - low > 1e-13 * high) {
        const middle = (low + high) / 2;
        [low, high] = Math.sign(valueAt(n, middle)) === sign ? [middle, high] : [low, middle];
      }
      zeros.push(low);
    }
  }
  return zeros;
}
