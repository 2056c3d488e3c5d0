/** Where a segment crosses a solid's surface, from the signed distance along it. */

const PRECISION = 1e-5;

/** The distance at a fraction of the way along the segment, in units of its length. */
type Along = (t: number) => number;

export function crossingsOf(distance: Along): { startsInside: boolean; places: number[] } {
  const start = distance(0);
  const places = Math.abs(start) > 1 ? [] : search(distance, [0, start], [1, distance(1)], 2);
  return { startsInside: start < 0, places };
}

type Probe = [t: number, distance: number];

function search(distance: Along, from: Probe, to: Probe, depth: number): number[] {
  if (from[1] < 0 !== to[1] < 0) return [rootBetween(distance, from, to)];
  const clearance = Math.abs(from[1] + to[1]);
  if (depth === 0 || clearance >= to[0] - from[0] || clearance === 0) return [];
  // However thin or slanted a flat layer between the ends is, this lands in it.
  const t = from[0] + ((to[0] - from[0]) * Math.abs(from[1])) / clearance;
  const middle: Probe = [t, distance(t)];
  return [...search(distance, from, middle, depth - 1), ...search(distance, middle, to, depth - 1)];
}

/** False position, and then bisection for a line that runs along a face, where the distance is flat. */
function rootBetween(distance: Along, [a, atA]: Probe, [b, atB]: Probe): number {
  const secant = (): number => a + ((b - a) * atA) / (atA - atB);
  for (let step = 0; b - a > 2 * PRECISION; step++) {
    const t = step < 6 ? Math.min(Math.max(secant(), a + PRECISION), b - PRECISION) : (a + b) / 2;
    const value = distance(t);
    if (value < 0 === atA < 0) [a, atA] = [t, value];
    else [b, atB] = [t, value];
  }
  return secant();
}
