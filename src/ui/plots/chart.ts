/** What a chart shows, as plain data. */
export interface Series {
  label: string;
  x: readonly number[];
  /** A null leaves a gap. */
  y: readonly (number | null)[];
  /** By default a line, with dots if it has few points. Specks are small dots. */
  style?: "line" | "dashed" | "dots" | "specks";
  /** Which of the palette's colours to take. By default, the series' own place in the list. */
  colour?: number;
  /** The error of each value, drawn as a band this far to either side, along y or along x. */
  band?: { along: "x" | "y"; half: number };
}

export interface Axis {
  label: string;
  isLog?: boolean;
  /** By default, whatever holds the data. */
  range?: [number, number];
}

/** A place along x or, with `to`, a band. */
export interface Mark {
  from: number;
  to?: number;
  label?: string;
  isSolid?: boolean;
}

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** x is then an angle in degrees, and y a radius. */
  isPolar?: boolean;
  /** Both axes have one scale, so that a circle is round. */
  isEqual?: boolean;
  marks?: Mark[];
}

/** Keeps the extremes of each of `buckets` stretches, so that a long trace draws quickly and loses no peak. */
export function thin({ x, y }: Series, buckets: number): [number, number | null][] {
  if (x.length <= 2 * buckets) return x.map((value, i) => [value, y[i]]);
  return Array.from({ length: buckets }).flatMap((_, bucket) => {
    const start = Math.floor((bucket * x.length) / buckets);
    let [low, high] = [start, start];
    for (let i = start; i < Math.floor(((bucket + 1) * x.length) / buckets); i++) {
      if ((y[i] ?? 0) < (y[low] ?? 0)) low = i;
      if ((y[i] ?? 0) > (y[high] ?? 0)) high = i;
    }
    return [Math.min(low, high), Math.max(low, high)].map((i): [number, number | null] => [x[i], y[i]]);
  });
}
