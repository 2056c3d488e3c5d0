/**
 * The scheme of `kernels.ts` on overlapping grids, with the upwind corrector (44). One material fills a grid, so each
 * quantity of the step is a fixed combination of planes, and the step is written once as algebra on those.
 */
import { centredForcing, centredOperators, MIDPOINT_POTENTIAL } from "../../overlap/centred";
import { courantOf } from "../../overlap/laplacians";
import {
  addTo,
  EVERYWHERE,
  FIRST_OWN_PLANE,
  INCREMENT,
  INTERIOR,
  type OverlapScheme,
  POTENTIAL,
  SCALAR,
  type Setting,
  type Stage,
  STEPPED,
  type Term,
  update,
  WAVE,
} from "../../overlap/scheme";
import type { Factor } from "../../overlap/stencil";
import { stableStep } from "./stable-step";

/** Δt²c²Δ₂E, Δt³c²Δ₂E_t, and E two steps back. */
const [BEND, WAVE_RATE, OLDER] = [0, 1, 2].map((k) => FIRST_OWN_PLANE + k);
/** For each pole: P, its last change w, and the change in w, which afterwards holds the old P. */
const planesOf = (pole: number): number[] => [0, 1, 2].map((k) => OLDER + 1 + 3 * pole + k);

/** A sum of operators on planes. */
type Form = Term[];

/** A pole's coefficients in units of Δt, and its unknowns. */
interface Oscillator extends Record<"A0" | "A1" | "B0" | "B1", number> {
  P: Form;
  w: Form;
}

/** A pole's equation for the step, p = force + gain · a. */
interface Response {
  force: Form;
  gain: number;
}

const plane = (number: number): Form => [[number, 1]];
const [E, v] = [SCALAR, INCREMENT].map(plane);

class Algebra {
  readonly poles: Oscillator[];

  constructor(private readonly setting: Setting) {
    const { dt, medium } = setting;
    this.poles = medium.poles.map(({ a0, a1, b0, b1 }, pole) => {
      const [P, w] = planesOf(pole).map(plane);
      return { A0: a0 * dt ** 2, A1: a1 * dt, B0: b0 * dt ** 2, B1: b1 * dt, P, w };
    });
  }

  mix(...parts: [Factor, Form][]): Form {
    const { plus, times } = this.setting.metric.calculus;
    const sums = new Map<number, Factor>();
    for (const [factor, form] of parts) {
      for (const [number, operator] of form)
        sums.set(number, plus(sums.get(number) ?? 0, times(factor, operator)));
    }
    return [...sums];
  }

  /** The second differences of E and of each P, given the wave's own, W. */
  solve(W: Form, responses: Response[]): { a: Form; p: Form[] } {
    const inertia = responses.reduce((total, { gain }) => total + gain, 1);
    const a = this.mix(
      [1 / inertia, W],
      ...responses.map(({ force }): [number, Form] => [-1 / inertia, force]),
    );
    return { a, p: responses.map(({ force, gain }) => this.mix([1, force], [gain, a])) };
  }

  /** (23). */
  secondOrder(): Response[] {
    return this.poles.map(({ A0, A1, B0, B1, P, w }) => ({
      force: this.mix([1 / (1 + B1 / 2), this.mix([A0, E], [A1, v], [-B0, P], [-B1, w])]),
      gain: A1 / (2 + B1),
    }));
  }

  /** (35), (37) and (39), from the prediction of order 2. */
  fourthOrder({ a, p }: { a: Form; p: Form[] }, waveRate: Form): Response[] {
    const Et = this.mix([1, v], [1 / 2, a]);
    const thirds = this.poles.map(({ A0, A1, B0, B1, P, w }, m) =>
      this.mix(
        [B1 * B1 - B0, this.mix([1, w], [1 / 2, p[m]])],
        [B1 * B0, P],
        [-B1 * A0, E],
        [A0 - A1 * B1, Et],
        [A1, a],
      ),
    );
    const E3 = this.mix([1, waveRate], ...thirds.map((third): [number, Form] => [-1, third]));
    return this.secondOrder().map(({ force, gain }, m) => {
      const { A0, A1, B0, B1 } = this.poles[m];
      const [gamma, raised] = [1 + B1 / 2, 1 + B1 / 2 + B0 / 12];
      return {
        force: this.mix([gamma / raised, force], [B1 / 12 / raised, thirds[m]], [-A1 / 12 / raised, E3]),
        gain: (gamma * gain + A0 / 12) / raised,
      };
    });
  }
}

function stepOf(setting: Setting, order: number, isDamped: boolean): Stage[] {
  const { metric } = setting;
  const { overAxes, times, second } = metric.calculus;
  const algebra = new Algebra(setting);
  const { L2, S } = centredOperators(metric, order);
  const bend: Form = [[SCALAR, L2]];
  const responses = algebra.secondOrder();
  const predicted = algebra.solve(bend, responses).a;
  // S already has Δ₂ of Δ₂E, so only the poles' share of (32)'s correction is left.
  const polarShare = algebra.mix([
    times(order === 4 ? 1 / 12 : 0, L2),
    algebra.mix([1, predicted], [-1, bend]),
  ]);
  const waveRate = algebra.mix([L2, v], [times(1 / 2, L2), predicted]);
  const plain = algebra.solve(plane(WAVE), responses);
  const needsRate = order === 4 && responses.length > 0;
  const { p } = needsRate
    ? algebra.solve(plane(WAVE), algebra.fourthOrder(algebra.solve(plane(BEND), responses), plane(WAVE_RATE)))
    : plain;
  const poles = responses.map((_, pole) => planesOf(pole));
  const [weight, degree] = order === 4 ? [5 / 576, 3] : [-1 / 32, 2];
  // A denser body traps its waves, which then have time to grow. Its low Courant number leaves room for more damping.
  const trapping = Math.min(setting.medium.slowness ?? 1, 2);
  const damping = overAxes((axis) => times(trapping * weight, courantOf(metric, axis), second(axis, degree)));
  const corrector: Stage[] = [
    [update(INTERIOR, WAVE, [SCALAR, damping], [OLDER, times(-1, damping)])],
    [addTo(INTERIOR, SCALAR, [WAVE, 1]), addTo(INTERIOR, INCREMENT, [WAVE, 1])],
    "fill",
  ];

  return [
    [
      addTo(EVERYWHERE, POTENTIAL, [SCALAR, 1]),
      update(EVERYWHERE, OLDER, [SCALAR, 1], [INCREMENT, -1]),
      update(INTERIOR, WAVE, ...algebra.mix([S, E], [1, polarShare])),
      update(needsRate ? INTERIOR : [], BEND, ...bend),
      update(needsRate ? INTERIOR : [], WAVE_RATE, ...waveRate),
    ],
    "force",
    // The absorbing layer takes the poles at second order.
    poles.flatMap(([, , change], m) => [
      update(INTERIOR, change, ...p[m]),
      update(["layer"], change, ...plain.p[m]),
    ]),
    [
      addTo(STEPPED, INCREMENT, [WAVE, 1], ...poles.map(([, , change]): Term => [change, -1])),
      update(["set"], BEND, [SCALAR, 1]),
      ...poles.map(([, w, change]) => addTo(STEPPED, w, [change, 1])),
    ],
    poles.map(([P, , old]) => update(["set"], old, [P, 1])),
    [addTo(STEPPED, SCALAR, [INCREMENT, 1]), ...poles.map(([P, w]) => addTo(STEPPED, P, [w, 1]))],
    "fill",
    ...(isDamped ? corrector : []),
    [
      update(["set"], INCREMENT, [SCALAR, 1], [BEND, -1]),
      ...poles.map(([P, w, old]) => update(["set"], w, [P, 1], [old, -1])),
    ],
  ];
}

/** The Taylor series back from time 0, for an unpolarized material. `INCREMENT` holds Δt times the rate of E + ΣP. */
function startOf(setting: Setting, order: number): Stage[] {
  const algebra = new Algebra(setting);
  const { L2, L } = centredOperators(setting.metric, order);
  const less = (form: Form, parts: Form[]): Form =>
    algebra.mix([1, form], ...parts.map((part): [number, Form] => [-1, part]));
  // Entry k is Δtᵏ times the k-th derivative in time.
  const Ps: Form[][] = [algebra.poles.map(() => []), algebra.poles.map(({ A1 }) => algebra.mix([A1, E]))];
  const Es = [E, less(v, Ps[1])];
  for (let k = 2; k <= order; k++) {
    Ps[k] = algebra.poles.map(({ A0, A1, B0, B1 }, m) =>
      algebra.mix([A0, Es[k - 2]], [A1, Es[k - 1]], [-B0, Ps[k - 2][m]], [-B1, Ps[k - 1][m]]),
    );
    // The fourth derivative needs only second order, which keeps its stencil within reach.
    const source = k === 4 ? less(algebra.mix([L2, E]), Ps[2]) : Es[k - 2];
    Es[k] = less(algebra.mix([k === 2 ? L : L2, source]), Ps[k]);
  }
  const back = (series: Form[]): Form =>
    algebra.mix(
      ...[1, -1 / 2, 1 / 6, -1 / 24]
        .slice(0, order)
        .map((weight, k): [number, Form] => [weight, series[k + 1]]),
    );
  const changes = algebra.poles.map((_, m) => back(Ps.map((forms) => forms[m])));
  return [
    "fill",
    [
      update(STEPPED, WAVE, ...back(Es)),
      ...changes.map((change, m) => update(STEPPED, planesOf(m)[1], ...change)),
    ],
    // Going back a step and filling there gives the other nodes their changes.
    [
      update(EVERYWHERE, OLDER, [SCALAR, 1]),
      ...changes.map((_, m) => update(STEPPED, planesOf(m)[0], [planesOf(m)[1], -1])),
    ],
    [addTo(STEPPED, SCALAR, [WAVE, -1])],
    "fill",
    [
      update(EVERYWHERE, INCREMENT, [OLDER, 1], [SCALAR, -1]),
      ...changes.map((_, m) => update(EVERYWHERE, planesOf(m)[1], [planesOf(m)[0], -1])),
    ],
    [update(EVERYWHERE, SCALAR, [OLDER, 1]), ...changes.map((_, m) => update(EVERYWHERE, planesOf(m)[0]))],
  ];
}

/** A single Cartesian grid needs no corrector. */
export function overlappingScheme(order: 2 | 4, poleCount: number, isDamped = true): OverlapScheme {
  return {
    order,
    planes: planesOf(poleCount)[0],
    filled: [
      { plane: SCALAR },
      ...Array.from({ length: poleCount }, (_, pole) => ({
        plane: planesOf(pole)[0],
        pole,
        increment: planesOf(pole)[1],
      })),
    ],
    potential: MIDPOINT_POTENTIAL,
    stableStep: (rates, _, { poles }) => stableStep(poles, 1 / Math.hypot(...rates), order),
    step: (setting) => stepOf(setting, order, isDamped),
    forcing(setting) {
      const algebra = new Algebra(setting);
      const inertia = algebra.secondOrder().reduce((total, { gain }) => total + gain, 1);
      const { times } = setting.metric.calculus;
      const { L2 } = centredOperators(setting.metric, 2);
      const forcings = centredForcing(setting.metric, order, STEPPED, WAVE);
      if (order === 2) return forcings;
      // The forcing is part of the prediction too, and so of everything that is made from that.
      return [
        ...forcings,
        { zones: INTERIOR, plane: WAVE, derivative: 0, operator: times((1 / inertia - 1) / 12, L2) },
        { zones: INTERIOR, plane: BEND, derivative: 0, operator: Number(poleCount > 0) },
        { zones: INTERIOR, plane: WAVE_RATE, derivative: 1, operator: Number(poleCount > 0) },
        {
          zones: INTERIOR,
          plane: WAVE_RATE,
          derivative: 0,
          operator: times(poleCount > 0 ? 1 / inertia / 2 : 0, L2),
        },
      ];
    },
    start: (setting) => startOf(setting, order),
  };
}
