/** The Dispersion view's settings. The address holds them, so that a link shows the same curves. */
import { create } from "zustand";
import { type Dimension, type Scheme, schemesIn } from "../../analysis/dispersion";
import { clamp } from "../../numerics/scalar";

export interface Settings {
  dimension: Dimension;
  /** Schemes' ids, in the order of their colours. */
  schemes: string[];
  courant: number;
  angle: number;
  points: number;
  /** The calculator's goal: a distance in wavelengths, and a phase error in degrees. */
  distance: number;
  phaseError: number;
  /** Errors on log axes, in place of the speeds. */
  isLog: boolean;
  /** A library material whose own dispersion is shown too, or empty. */
  material: string;
  /** The curves of the 3D edge-element methods are shown too. */
  hasEdges: boolean;
}

export const RANGES = {
  courant: { min: 0.05, max: 1.5, step: 0.001 },
  angle: { min: 0, max: 90, step: 0.5 },
  points: { min: 2.5, max: 40, step: 0.1 },
  distance: { min: 1, max: 1000, step: 1 },
  phaseError: { min: 0.1, max: 90, step: 0.1 },
};
export type NumberSetting = keyof typeof RANGES;

/** As many as the charts have colours, less the neutral one. */
export const MOST_SCHEMES = 6;

const DEFAULTS: Settings = {
  dimension: 2,
  schemes: ["yee", "poisson-p13", "upwind-uw4", "rk4"],
  courant: 0.5,
  angle: 0,
  points: 6,
  distance: 100,
  phaseError: 10,
  isLog: false,
  material: "",
  hasEdges: false,
};

export const SCHEMES: Record<Dimension, Scheme[]> = { 1: schemesIn(1), 2: schemesIn(2) };

export const useSettings = create<Settings>(() => DEFAULTS);

export const chosenSchemes = ({ dimension, schemes }: Pick<Settings, "dimension" | "schemes">): Scheme[] =>
  schemes.flatMap((id) => SCHEMES[dimension].filter((scheme) => scheme.id === id)).slice(0, MOST_SCHEMES);

/** With all colours taken, the scheme chosen first gives way. */
export function chooseScheme(id: string, isChosen: boolean): void {
  const settings = useSettings.getState();
  const others = settings.schemes.filter((other) => other !== id);
  const shown = chosenSchemes({ ...settings, schemes: others });
  const kept =
    isChosen && shown.length === MOST_SCHEMES ? others.filter((other) => other !== shown[0].id) : others;
  useSettings.setState({ schemes: isChosen ? [...kept, id] : kept });
}

/** Takes what it can from a link's query. A method's id stands for all its schemes. */
export function readQuery(query: Record<string, string | undefined>): void {
  const settings: Partial<Settings> = {};
  for (const name of Object.keys(RANGES) as NumberSetting[]) {
    const value = Number(query[name] || NaN);
    if (Number.isFinite(value)) settings[name] = clamp(value, RANGES[name].min, RANGES[name].max);
  }
  if (query.dimension) settings.dimension = query.dimension === "1" ? 1 : 2;
  if (query.material !== undefined) settings.material = query.material;
  if (query.hasEdges) settings.hasEdges = query.hasEdges === "true";
  if (query.scale) settings.isLog = query.scale === "log";
  if (query.schemes !== undefined) {
    const all = [...SCHEMES[2], ...SCHEMES[1]];
    const named = query.schemes.split(",").flatMap((name) => {
      const exact = all.filter(({ id }) => id === name);
      return exact.length > 0 ? exact : all.filter(({ method }) => method === name);
    });
    settings.schemes = [...new Set(named.map(({ id }) => id))];
  }
  useSettings.setState(settings);
}

export function toQuery({ isLog, schemes, ...numbers }: Settings): Record<string, string> {
  const entries = Object.entries(numbers).map(([name, value]): [string, string] => [name, String(value)]);
  return { schemes: schemes.join(","), ...Object.fromEntries(entries), scale: isLog ? "log" : "linear" };
}
