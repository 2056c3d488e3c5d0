/** Henshaw's symmetric operators on a periodic square, and his interface conditions in one dimension. */
import { centredScheme } from "../../methods/overset/scheme";
import { ACTIVE, type Collar, forEachNode, GHOST, INTERPOLATED, type Sheet } from "../../mesh/overlap/grids";
import type { Point } from "../../geometry/rings";
import { add, type Complex, complex, polar } from "../../numerics/complex";
import { maxAbs, sum, TAU } from "../../numerics/scalar";
import { Assembly, schedule } from "../../overlap/assembly";
import { centredOperators } from "../../overlap/centred";
import { PassRunner } from "../../overlap/cpu-stepper";
import { ExactData, forEachIn } from "../../overlap/exact";
import { wallRows } from "../../overlap/fills";
import { wallRules } from "../../overlap/ghosts";
import { type Metric, symmetricLaplacian } from "../../overlap/laplacians";
import { RowList } from "../../overlap/rows";
import { INTERIOR, SCALAR } from "../../overlap/scheme";
import { Calculus, type Stencil } from "../../overlap/stencil";
import { passesOf, patchesOf } from "../../overlap/stepping";
import { spansWhere, SweepBuilder } from "../../overlap/sweeps";
import { atMost, type Check, near, nearRelative } from "../checks";

const ORDERS = [2, 4, 6, 8];

const tabulate = (size: number, value: (r: number, s: number, node: number) => number): Float64Array =>
  Float64Array.from({ length: size ** 2 }, (_, node) =>
    value((node % size) / size, Math.floor(node / size) / size, node),
  );

/** From ∂x/∂r, ∂x/∂s, ∂y/∂r and ∂y/∂s, with r and s in nodes. */
function metricFrom(
  size: number,
  [xr, xs, yr, ys]: Float64Array[],
  dt: number,
): Metric & { J: Float64Array } {
  const J = xr.map((_, k) => xr[k] * ys[k] - xs[k] * yr[k]);
  const over = (top: (k: number) => number): Float64Array => J.map((area, k) => top(k) * (dt / area) ** 2);
  const cross = over((k) => -xr[k] * xs[k] - yr[k] * ys[k]);
  const R = [
    [over((k) => xs[k] ** 2 + ys[k] ** 2), cross],
    [cross, over((k) => xr[k] ** 2 + yr[k] ** 2)],
  ];
  return { calculus: new Calculus([size, size]), J, R };
}

/** x = r + A sin 2πs, y = s + A sin 2πr, and a wave on it whose Laplacian is −8π² times itself. */
export function skewedSquare(
  size: number,
  dt = 1,
): { metric: Metric & { J: Float64Array }; wave: Float64Array } {
  const A = 0.05;
  const slopes = [
    () => 1,
    (_: number, s: number) => TAU * A * Math.cos(TAU * s),
    (r: number) => TAU * A * Math.cos(TAU * r),
    () => 1,
  ].map((slope) => tabulate(size, (r, s) => slope(r, s) / size));
  const wave = tabulate(
    size,
    (r, s) => Math.sin(TAU * (r + A * Math.sin(TAU * s))) * Math.cos(TAU * (s + A * Math.sin(TAU * r))),
  );
  return { metric: metricFrom(size, slopes, dt), wave };
}

/** Evenly spread over [−½, ½), and the same on every run. */
const noise = (size: number, seed: number): Float64Array =>
  tabulate(size, (_r, _s, node) => (Math.abs(43758.5453 * Math.sin(12.9898 * node + seed)) % 1) - 0.5);

const inner = (J: Float64Array, u: Float64Array, v: Float64Array): number =>
  sum(J.map((area, k) => area * u[k] * v[k]));

export function operatorChecks(): Check[] {
  return ORDERS.flatMap((order) => {
    const [coarse, fine] = [32, 64].map((size) => {
      const { metric, wave } = skewedSquare(size);
      const laplacian = symmetricLaplacian(metric, order);
      const apply = (field: Float64Array): Float64Array =>
        metric.calculus.apply(laplacian, field) as Float64Array;
      const [u, v] = [noise(size, 1), noise(size, 2)];
      return {
        error: maxAbs(apply(wave).map((value, k) => value + 2 * TAU ** 2 * wave[k])),
        asymmetry: Math.abs(
          (inner(metric.J, u, apply(v)) - inner(metric.J, apply(u), v)) / inner(metric.J, u, apply(u)),
        ),
      };
    });
    return [
      near(`SD${order}, order`, Math.log2(coarse.error / fine.error), order, 0.3, "order"),
      atMost(`SD${order}, relative gap between ⟨u, Lv⟩ and ⟨Lu, v⟩`, fine.asymmetry, 1e-12, "exact"),
    ];
  });
}

/** Steps u″ − 2u′ + u = A u′, and returns the largest relative change in the energy (5.7). */
function energyDrift({ calculus, J }: Metric & { J: Float64Array }, A: Stencil, steps: number): number {
  const [size, nodes] = [calculus.shape[0], J.length];
  const sheet: Sheet = { start: 0, width: size, height: size, ends: [0, 1].map(() => ["wrap", "wrap"]) };
  const own = (plane: number): Stencil[number] & { plane: number } => ({ plane, offset: [0, 0], weight: 1 });
  const passes = [
    [...A.map((tap) => ({ ...tap, plane: 0 })), own(nodes)],
    [own(nodes), own(0)],
  ].map((taps, stage) => {
    const sweep = new SweepBuilder();
    sweep.add(
      sheet,
      spansWhere(sheet, () => true),
      stage === 0 ? nodes : 0,
      taps,
    );
    return sweep.build();
  });
  const runner = new PassRunner(passes, [0, 1], 2 * nodes, 0);
  runner.state.set(tabulate(size, (r, s) => Math.exp(Math.cos(TAU * r) + Math.sin(TAU * s))));
  const energies: number[] = [];
  for (let step = 0; step < steps; step++) {
    runner.step(new Float64Array(0), 0);
    if (step % 100 !== 0) continue;
    const [u, change] = [runner.state.subarray(0, nodes), runner.state.subarray(nodes)];
    const before = u.map((value, k) => value - change[k]);
    energies.push(inner(J, change, change) - inner(J, u, calculus.apply(A, before) as Float64Array));
  }
  return maxAbs(energies.map((energy) => energy / energies[0] - 1));
}

export function energyChecks(): Check[] {
  const size = 20;
  const dt = 0.3 / size;
  const { centred, apply } = new Calculus([size, size]);
  const slopes = [0, 1].flatMap((coordinate) =>
    [0, 1].map((axis) => {
      const moves = apply(centred(axis), noise(size, coordinate)) as Float64Array;
      return moves.map((move) => (Number(axis === coordinate) + move / 2) / size);
    }),
  );
  const metric = metricFrom(size, slopes, dt);
  return ORDERS.map((order) => {
    const A =
      order === 4 ? centredOperators(metric, 4, symmetricLaplacian).S : symmetricLaplacian(metric, order);
    const name = `T${order === 4 ? 4 : 2}SD${order}`;
    return atMost(
      `${name}, drift of the energy up to t = 100`,
      energyDrift(metric, A, 100 / dt),
      1e-10,
      "printed",
    );
  });
}

/** ε = 1 | 4 on [−1, 1], as two collars on a straight wall. Returns the errors in the normal and the tangential E. */
function interfaceErrors(cells: number): number[] {
  const [h, width, until] = [1 / cells, 9, 2];
  const steps = Math.ceil(until / (0.9 * h));
  const dt = until / steps;
  const ring = Array.from({ length: width }, (_, i): Point => [0, i]);
  const wall = {
    ring,
    bounds: { min: ring[0], max: ring[0] },
    normals: ring.map((): Point => [1, 0]),
    curvatures: ring.map(() => 0),
    spacing: 1,
  };
  const height = cells + 5;
  const collars = [-1, 1].map((side, region): Collar => ({
    kind: "collar",
    region,
    wall,
    side,
    wallRow: 2,
    depthStep: h,
    width,
    height,
    start: region * width * height,
    ends: [
      ["wrap", "wrap"],
      ["none", "none"],
    ],
  }));
  const kinds = new Uint8Array(2 * width * height);
  for (const collar of collars)
    forEachNode(
      collar,
      (node, _, j) => (kinds[node] = j < 2 ? GHOST : j < cells + 2 ? ACTIVE : INTERPOLATED),
    );
  const media = [1, 4].map((b) => ({ a: 1, b, poles: [] }));
  const scheme = centredScheme({ order: 4, isSymmetric: false, damping: "scaled", strength: 0 });
  const assembly = new Assembly(kinds.length, scheme.planes, [0, 1, 2], dt);
  const patches = patchesOf({ grids: collars, kinds, walls: [], collars: [] }, media, dt, 0, false);

  // wx is the tangential E, which is continuous with its slope. wy is the normal E, whose slope and ε times it are.
  const wave = (x: number, region: number, transmitted: number, reflected: number): Complex =>
    region === 0 ? add(polar(1, TAU * x), polar(reflected, -TAU * x)) : polar(transmitted, 2 * TAU * x);
  const field = ([x]: Point, region: number): Complex[] => [
    complex(0),
    wave(x, region, 2 / 3, -1 / 3),
    wave(x, region, 1 / 3, 1 / 3),
  ];
  const s = complex(0, -TAU);
  const exact = new ExactData(assembly, patches, { s, field });
  const ends = new RowList();
  kinds.forEach((kind, node) => {
    for (const component of kind === INTERPOLATED ? [1, 2] : [])
      ends
        .push(assembly.harmonic(s, exact.amplitudes[node][component], 1))
        .end(assembly.planeStart(SCALAR, component) + node);
  });
  const rules = wallRules({ collars, media, components: [1, 2], isPinned: false, order: 4 });
  const fill = [ends.stage(), wallRows(assembly, rules, scheme.filled)];
  const { passes, order } = schedule(
    passesOf(assembly, patches, (setting) => scheme.step(setting), { force: [], fill }),
  );
  const runner = new PassRunner(passes, order, exact.initialState(scheme.filled), 2);
  for (let step = 1; step <= steps; step++)
    runner.step(Float64Array.of(Math.cos(s.im * step * dt), Math.sin(s.im * step * dt)), 0);

  // The end is a whole number of periods.
  return [2, 1].map((component) => {
    const gaps: number[] = [];
    for (const patch of patches) {
      forEachIn(patch, INTERIOR, (node) =>
        gaps.push(
          runner.state[assembly.planeStart(SCALAR, component) + node] - exact.amplitudes[node][component].re,
        ),
      );
    }
    return maxAbs(gaps);
  });
}

export function interfaceChecks(): Check[] {
  const expected = { 40: [2.891e-4, 5.726e-4], 80: [1.824e-5, 3.618e-5] };
  return Object.entries(expected).flatMap(([cells, errors]) =>
    interfaceErrors(Number(cells)).map((error, k) =>
      nearRelative(
        `${k === 0 ? "normal" : "tangential"} E, error at h = 1/${cells}`,
        error,
        errors[k],
        0.02,
        "prototype",
      ),
    ),
  );
}
