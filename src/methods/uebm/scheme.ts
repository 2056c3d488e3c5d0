/**
 * Centred differences of fourth order, with all fields on the nodes. The paper corrects the nodes beside an interface
 * after each stage. That correction is a projection, so it is folded into the rows, and the result is the same.
 */
import type { FlatLayers } from "../../geometry/flat-layers";
import type { Point } from "../../geometry/rings";
import { derivativeWeights } from "../../numerics/lagrange";
import { sumTerms, type Terms } from "../../numerics/sparse";
import { differenceLoss, plainDifference } from "../../stencil/damping";
import {
  applyDifference,
  centredDifference,
  type Currents,
  type Difference,
  firstOrderRate,
  plainGain,
  type Scheme,
  type SchemeContext,
  type SchemeKind,
} from "../../stencil/scheme";
import { shifted } from "../../stencil/sites";
import { BANDWIDTH } from "./descriptor";
import {
  admittanceAt,
  CONTINUITY,
  Interface,
  type JumpCondition,
  replaceWave,
  type State,
} from "./interface";

/** Data from outside the scene, as the paper's cases have them. */
export interface Given {
  jump?: JumpCondition;
  /** With this, each wall is replaced by the paper's open end, where the incoming wave is this state's. */
  outside?: (axis: number, node: Point) => State;
}

const INTERIOR = centredDifference(1, 5);

const [SECOND_DIFFERENCE, THIRD_DIFFERENCE] = [2, 3].map(plainDifference);
/** The strength of the loss along an interface, relative to that across the layers. */
const ALONG_SHARE = 2.5;

export interface Closure {
  layers: FlatLayers | undefined;
  /** Of the ghosts' polynomial: one less than the order at interfaces. */
  degree: number;
  /** The strength of `dissipation`. */
  damping: number;
}

/** An empty scene needs no damping. */
const dampingOf = ({ layers, damping }: Closure): number => ((layers?.layers.length ?? 0) > 1 ? damping : 0);

export const uebmKind = (closure: Closure): SchemeKind => ({
  planes: 3,
  isCollocated: true,
  order: 4,
  lag: 1 / 30,
  bandwidth: BANDWIDTH,
  dissipation: (64 + 16 * ALONG_SHARE) * dampingOf(closure),
  reach: 8,
  layers: closure.layers,
  create: (context) => new UpwindedScheme(context, closure),
});

export class UpwindedScheme implements Scheme {
  private readonly interfaces = new Map<string, Interface>();

  constructor(
    private readonly context: SchemeContext,
    private readonly closure: Closure,
    private readonly given: Given = {},
  ) {}

  gain(plane: number, node: Point): number {
    const { sites } = this.context;
    return plainGain(sites, plane, sites.regionAt(node));
  }

  readonly slope: Scheme["slope"] = (plane, axis, node) => {
    const { sites, note } = this.context;
    const region = sites.regionAt(node);
    let isIrregular = false;
    const terms = applyDifference(sites, this.differenceAt(axis, node), axis, node, (site) => {
      if (sites.regionAt(site) === region) return this.value(plane, site);
      isIrregular = true;
      const sense = Math.sign(site[axis] - node[axis]);
      const cut =
        this.interfaceBeside(axis, node, sense) ??
        this.interfaceBeside(axis, shifted(node, axis, sense), sense);
      const ghost = (cut as Interface).continued(sense > 0 ? 0 : 1, this.closure.degree, site[axis])[
        plane === 0 ? 0 : 1
      ];
      return note({ kind: "ghost", plane, point: site, axis, derivative: 0, terms: ghost });
    });
    return isIrregular ? note({ kind: "irregular", plane, point: node, axis, derivative: 1, terms }) : terms;
  };

  rate(plane: number, node: Point, currents: Currents): Terms {
    const centred = firstOrderRate(this.context.sites, this.slope, [plane, node, currents]);
    return sumTerms([[1, centred], ...this.dissipation(plane, node)]);
  }

  /** No row reads what the correction replaces, so this only keeps the stored values right for monitors. */
  constraint(plane: number, node: Point): Terms | undefined {
    const hasData = this.given.jump ?? this.given.outside;
    return hasData || this.gain(plane, node) === 0 ? undefined : this.correctedValue(plane, node);
  }

  /** A field at a node, as the paper has it after a stage. */
  value(plane: number, node: Point): Terms {
    return this.correctedValue(plane, node) ?? this.endValue(plane, node);
  }

  /** The interface between a node and the next in the direction `sense`, if there is one. */
  interfaceBeside(axis: number, node: Point, sense: number): Interface | undefined {
    const { sites } = this.context;
    const last = shifted(node, axis, Math.min(sense, 0));
    const below = sites.regionAt(last);
    if (below === sites.regionAt(shifted(last, axis, 1))) return undefined;
    let found = this.interfaces.get(last.join());
    if (!found) {
      const middle = shifted(last, axis, 0.5);
      const crossing = sites.crossingAfter(sites.regionAt(middle) === below ? middle : last, axis);
      const stateAt = (site: Point): State => [this.endValue(0, site), this.endValue(1 + axis, site)];
      found = new Interface(sites, crossing, last, stateAt, this.given.jump ?? CONTINUITY);
      this.interfaces.set(last.join(), found);
    }
    return found;
  }

  /**
   * The paper's closure amplifies a wave by about (kh)⁴ each time it meets an interface, so a cavity blows up. A loss
   * −damping · (c/h) · DᵀD across the layers, with D the third differences within one, cancels that at a strength of
   * about 0.034 for every position of the interface. It also removes the sawtooth wave. Guided waves need a loss of
   * second differences along the interface too, which is confined to the nodes beside it and so keeps the order.
   */
  private dissipation(plane: number, node: Point): [number, Terms][] {
    const { sites } = this.context;
    const [damping, across] = [dampingOf(this.closure), this.closure.layers?.axis ?? 0];
    if (damping === 0) return [];
    const region = sites.regionAt(node);
    const { a, b } = sites.material(region);
    const isInLayer = (site: Point): boolean => sites.regionAt(site) === region;
    const isBeside = ![-2, 2].every((by) => isInLayer(shifted(node, across, by)));
    const loss = (difference: number[], axis: number, strength: number): [number, Terms][] => {
      const rate = strength / (Math.sqrt(a * b) * sites.grid[axis].spacing);
      const weights = differenceLoss(difference, axis, node, (window) => window.every(isInLayer));
      return weights.map(([weight, site]) => [-rate * weight, this.value(plane, site)]);
    };
    return sites.axes.flatMap((axis) => {
      if (axis === across) return loss(THIRD_DIFFERENCE, axis, damping);
      return isBeside ? loss(SECOND_DIFFERENCE, axis, ALONG_SHARE * damping) : [];
    });
  }

  private correctedValue(plane: number, node: Point): Terms | undefined {
    for (const axis of this.context.sites.axes) {
      if (plane !== 0 && plane !== 1 + axis) continue;
      for (const sense of [1, -1]) {
        const cut = this.interfaceBeside(axis, node, sense);
        if (cut) return cut.corrected(sense > 0 ? 0 : 1)[plane === 0 ? 0 : 1];
      }
    }
    return undefined;
  }

  /** The stored value, with the incoming wave replaced at the open ends across the first `count` axes. */
  private endValue(plane: number, node: Point, count = this.context.sites.axes.length): Terms {
    const { sites } = this.context;
    const { outside } = this.given;
    if (!outside || count === 0) return sites.value(plane, node);
    const axis = count - 1;
    const [toStart, toEnd] = this.roomAround(axis, node);
    if ((toStart > 0 && toEnd > 0) || (plane !== 0 && plane !== 1 + axis))
      return this.endValue(plane, node, axis);
    const own: State = [this.endValue(0, node, axis), this.endValue(1 + axis, node, axis)];
    return replaceWave(own, outside(axis, node), admittanceAt(sites, node), toStart === 0 ? 1 : -1)[
      plane === 0 ? 0 : 1
    ];
  }

  /** (2.3), or within two nodes of an open end the cubic of (2.14)–(2.17). */
  private differenceAt(axis: number, node: Point): Difference {
    const [toStart, toEnd] = this.roomAround(axis, node);
    if (!this.given.outside || Math.min(toStart, toEnd) >= 2) return INTERIOR;
    const offsets = [0, 1, 2, 3].map((k) => (toStart < 2 ? k - toStart : toEnd - k));
    return { derivative: 1, offsets, weights: derivativeWeights(offsets, 0, 1) };
  }

  /** How many of the domain's nodes lie before and after this one. */
  private roomAround(axis: number, node: Point): number[] {
    const { first, count } = this.context.sites.grid[axis];
    const before = Math.floor(node[axis]) - first;
    return [before, count - 1 - before];
  }
}
