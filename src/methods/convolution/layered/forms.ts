/** Linear forms in the fields near a node, so that difference formulas can be written as the paper writes them. */
import { sum } from "../../../numerics/scalar";

/** `stored` is Ψ less θE, as the kernels keep it. */
export type Field = "E" | "stored" | "phi";

export interface Tap {
  field: Field;
  component: number;
  dx: number;
  dy: number;
  weight: number;
}

export type Form = readonly Tap[];
export type Difference = (form: Form) => Form;

export const valueOf = (field: Field, component: number): Form => [
  { field, component, dx: 0, dy: 0, weight: 1 },
];

export function combine(...parts: (readonly [factor: number, form: Form])[]): Form {
  const merged = new Map<string, Tap>();
  for (const [factor, form] of parts) {
    for (const tap of form) {
      const key = `${tap.field} ${tap.component} ${tap.dx} ${tap.dy}`;
      merged.set(key, { ...tap, weight: factor * tap.weight + (merged.get(key)?.weight ?? 0) });
    }
  }
  return [...merged.values()].filter(({ weight }) => weight !== 0);
}

const FIRST: Record<number, number[]> = { 2: [-1 / 2, 0, 1 / 2], 4: [1 / 12, -2 / 3, 0, 2 / 3, -1 / 12] };
const SECOND: Record<number, number[]> = { 2: [1, -2, 1], 4: [-1 / 12, 4 / 3, -5 / 2, 4 / 3, -1 / 12] };

export interface Differences {
  alongX: Difference;
  alongY: Difference;
  laplacian: Difference;
}

/** Centred differences of one order. In 1D the second spacing is infinite. */
export function differences(order: number, spacings: readonly [number, number]): Differences {
  const along =
    (axis: number, weights: number[], power: number): Difference =>
    (form) =>
      combine(
        ...weights.map((weight, k): [number, Form] => {
          const [dx, dy] = axis === 0 ? [k - order / 2, 0] : [0, k - order / 2];
          return [
            weight / spacings[axis] ** power,
            form.map((tap) => ({ ...tap, dx: tap.dx + dx, dy: tap.dy + dy })),
          ];
        }),
      );
  const [xx, yy] = [0, 1].map((axis) => along(axis, SECOND[order], 2));
  return {
    alongX: along(0, FIRST[order], 1),
    alongY: along(1, FIRST[order], 1),
    laplacian: (form) => combine([1, xx(form)], [1, yy(form)]),
  };
}

/** What a step adds to the increment of a component, where there are no poles. `reach` is cΔt. */
export function plainStep(order: number, spacings: readonly [number, number], reach: number): Form {
  const E = valueOf("E", 0);
  const { laplacian } = differences(2, spacings);
  return combine(
    [reach ** 2, differences(order, spacings).laplacian(E)],
    [order === 4 ? reach ** 4 / 12 : 0, laplacian(laplacian(E))],
  );
}

export const weightAt = (form: Form, matches: (tap: Tap) => boolean): number =>
  sum(form.filter(matches).map(({ weight }) => weight));
