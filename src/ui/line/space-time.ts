/** A 1D field's past, and its picture. */
import { clamp } from "../../numerics/scalar";
import { type ColourMap, colourTable, TABLE_SIZE } from "../../render/colour-maps";

export interface Moment {
  time: number;
  values: Float32Array | Float64Array;
}

export const ROWS = 240;
const MOST_COLUMNS = 1024;

/** The moments in the last `span` of time, at most about one to a row. A time that goes back starts afresh. */
export function remember(past: readonly Moment[], moment: Moment, span: number): Moment[] {
  const kept = past.filter(
    (_, i) => (past[i + 1] ?? moment).time > moment.time - span && past[past.length - 1].time <= moment.time,
  );
  const isCrowded = kept.length > 1 && moment.time - kept[kept.length - 2].time < span / ROWS;
  return [...(isCrowded ? kept.slice(0, -1) : kept), moment];
}

/** The times that the diagram shows: it fills from the bottom, and then scrolls. */
export function windowOf(past: readonly Moment[], span: number): [start: number, end: number] {
  const end = Math.max(span, past.at(-1)?.time ?? 0);
  return [end - span, end];
}

/**
 * Time runs up. Each row blends the moments on either side. Rows outside the past are clear, and so are those between
 * moments over `longestGap` apart, where a blend would show a wave that was never there.
 */
export function paintSpaceTime(
  past: readonly Moment[],
  span: number,
  map: ColourMap,
  limit: number,
  longestGap = Infinity,
): ImageData {
  const width = clamp(past.at(-1)?.values.length ?? 1, 1, MOST_COLUMNS);
  const image = new ImageData(width, ROWS);
  const colours = new Uint32Array(image.data.buffer);
  const table = new Uint32Array(colourTable(map).buffer);
  const [start] = windowOf(past, span);
  for (let row = 0, next = 1; row < ROWS && past.length > 1; row++) {
    const time = start + ((row + 0.5) * span) / ROWS;
    if (time > past[past.length - 1].time || time <= past[0].time) continue;
    while (past[next].time < time) next++;
    const [before, after] = [past[next - 1], past[next]];
    const isOnMoment = Math.min(time - before.time, after.time - time) <= span / ROWS;
    if (after.time - before.time > longestGap && !isOnMoment) continue;
    const share = (time - before.time) / (after.time - before.time);
    for (let column = 0; column < width; column++) {
      const at = ({ values }: Moment): number => values[Math.floor(((column + 0.5) * values.length) / width)];
      const value = ((1 - share) * at(before) + share * at(after)) / limit || 0;
      const level = clamp(map.isSigned ? (value + 1) / 2 : value, 0, 1);
      colours[(ROWS - 1 - row) * width + column] = table[Math.round(level * (TABLE_SIZE - 1))];
    }
  }
  return image;
}
