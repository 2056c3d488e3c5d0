/** The field inside and around a stack of slabs or of concentric cylinders, at a complex frequency. */
import { besselSlope, besselTable, hankelTable } from "../numerics/bessel";
import { abs, add, type Complex, complex, divide, exp, multiply, scale, subtract } from "../numerics/complex";

/** A layer's wavenumber k, and k/b, which turns a slope of the scalar into the flux. */
export interface LayerConstants {
  k: Complex;
  admittance: Complex;
}

/** A wall holds the scalar at zero (`pinned`) or its slope (`free`). */
export type Wall = "pinned" | "free";

/** The scalar and its weighted slope. Both are continuous at an interface. */
type Trace = [value: Complex, flux: Complex];
/** Of two waves: one like the incident wave (forward, or regular), then the other (backward, or outgoing). */
type Pair<Item> = [Item, Item];

const [ZERO, ONE] = [complex(0), complex(1)];

const cross = (a: Trace, b: Trace): Complex => subtract(multiply(a[0], b[1]), multiply(a[1], b[0]));

const combine = ([p, q]: Pair<Complex>, first: Complex, second: Complex): Complex =>
  add(multiply(p, first), multiply(q, second));

/**
 * Each layer's two amplitudes, for a unit incident wave. Layer 0 is the one that the wave comes from, and interface
 * i lies between layers i and i + 1. The last layer ends at a wall, or else holds only the first kind of wave.
 */
function matchLayers(
  count: number,
  wall: Wall | undefined,
  wavesAt: (layer: number, edge: number) => Pair<Trace>,
): Pair<Complex>[] {
  const fit = (trace: Trace, [first, second]: Pair<Trace>): Pair<Complex> => [
    divide(cross(trace, second), cross(first, second)),
    divide(cross(first, trace), cross(first, second)),
  ];
  const amplitudes: Pair<Complex>[] = [
    wall ? fit(wall === "pinned" ? [ZERO, ONE] : [ONE, ZERO], wavesAt(count - 1, count - 1)) : [ONE, ZERO],
  ];
  for (let edge = count - 2; edge >= 0; edge--) {
    const [first, second] = wavesAt(edge + 1, edge);
    const beyond = amplitudes[0];
    const trace: Trace = [combine(beyond, first[0], second[0]), combine(beyond, first[1], second[1])];
    amplitudes.unshift(fit(trace, wavesAt(edge, edge)));
  }
  const [incident] = amplitudes[0];
  return amplitudes.map(([p, q]) => [divide(p, incident), divide(q, incident)]);
}

/** The total scalar in a layer, for the wave exp(ikx) coming in. The `edges` ascend, and a wall is the last. */
export function slabField(
  layers: readonly LayerConstants[],
  edges: readonly number[],
  wall: Wall | undefined,
): (layer: number, x: number) => Complex {
  // Later layers count their phase from their own front, so that a lossy one cannot overflow.
  const waves = (layer: number, x: number): Pair<Complex> => {
    const phase = multiply(layers[layer].k, complex(0, layer === 0 ? x : x - edges[layer - 1]));
    return [exp(phase), exp(scale(phase, -1))];
  };
  const amplitudes = matchLayers(layers.length, wall, (layer, edge) => {
    const [forward, backward] = waves(layer, edges[edge]);
    const { admittance } = layers[layer];
    return [
      [forward, multiply(admittance, forward)],
      [backward, scale(multiply(admittance, backward), -1)],
    ];
  });
  return (layer, x) => {
    const [forward, backward] = waves(layer, x);
    // An endless last layer has no backward wave. Deep in a lossy one that would overflow, and 0 × ∞ is NaN.
    const isEndless = !wall && layer === layers.length - 1;
    return combine(amplitudes[layer], forward, isEndless ? ZERO : backward);
  };
}

/** How many angular orders a wave holds at this wavenumber and radius. */
export const ordersFor = (k: Complex, radius: number): number => Math.ceil(1.3 * abs(k) * radius) + 12;

/**
 * The radial factors Rₙ of the scalar Σ Rₙ(r) cos nφ in a layer, for the wave exp(ikx) coming in. In layer 0 they
 * are of the scattered wave alone. The `radii` descend, and a wall is the last.
 */
export function cylinderHarmonics(
  layers: readonly LayerConstants[],
  radii: readonly number[],
  wall: Wall | undefined,
): (layer: number, radius: number) => Complex[] {
  const top = ordersFor(layers[0].k, radii[0]);
  const tables = layers.map(({ k }, layer) =>
    [layer - 1, layer].map((edge) => {
      const z = scale(k, radii[edge] ?? radii[0]);
      return [besselTable(z, top).j, hankelTable(z, top)];
    }),
  );
  const amplitudes = Array.from({ length: top }, (_, n) => {
    const matched = matchLayers(layers.length, wall, (layer, edge) => {
      const [regular, outgoing] = tables[layer][edge - layer + 1].map((table): Trace => [
        table[n],
        multiply(layers[layer].admittance, besselSlope(table, n)),
      ]);
      return [regular, outgoing];
    });
    // exp(ikx) = Σ εₙ iⁿ Jₙ(kr) cos nφ, with ε₀ = 1 and the rest 2.
    const share = scale(exp(complex(0, (n * Math.PI) / 2)), n === 0 ? 1 : 2);
    return matched.map(([p, q], layer): Pair<Complex> => [
      layer === 0 ? ZERO : multiply(share, p),
      multiply(share, q),
    ]);
  });
  return (layer, radius) => {
    const { k } = layers[layer];
    const isCore = !wall && layer === layers.length - 1;
    // Near the axis the higher orders vanish, and computing them would overflow.
    const count = isCore ? Math.min(top, ordersFor(k, radius) + 8) : top;
    const { j, y } = besselTable(scale(k, radius), count);
    return amplitudes.slice(0, count).map((pairs, n) => {
      const outgoing = isCore ? ZERO : add(j[n], multiply(complex(0, 1), y[n]));
      return combine(pairs[layer], j[n], outgoing);
    });
  };
}
