/** Reads STL files, text or binary, as closed surfaces. */
import { blockAround, minus } from "../geometry/vectors";
import { roundTo } from "../numerics/scalar";
import { InputError } from "../scenario/errors";
import { describeLeak } from "../scenario/solid-rules";
import { encodingOf } from "../scenario/text";

export interface Surface {
  vertices: number[];
  triangles: number[];
}

const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;
const MOST_TRIANGLES = 200_000;
/** Corners that should coincide may differ by their rounding. These are tried in turn, as shares of the model's size. */
const WELD_REACHES = [1e-7, 2e-6, 3e-5];

export function readStl(bytes: Uint8Array): Surface {
  const corners = readCorners(bytes);
  if (corners.length === 0) throw new InputError("The STL file holds no triangles.");
  if (corners.length > 9 * MOST_TRIANGLES)
    throw new InputError(
      `The STL file has ${corners.length / 9} triangles. Reduce it to ${MOST_TRIANGLES} or fewer: no grid shows more.`,
    );
  const bad = corners.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0)
    throw new InputError(
      `Triangle ${Math.floor(bad / 9) + 1} of the STL file has a corner that is not three finite numbers.`,
    );

  const { min, max } = blockAround(corners);
  const extents = minus(max, min);
  let leak: string | undefined;
  for (const reach of WELD_REACHES) {
    const surface = weld(corners, reach * Math.max(...extents) || 1);
    leak = describeLeak(surface.vertices, surface.triangles);
    if (!leak && (surface.triangles.length < 12 || Math.min(...extents) === 0))
      throw new InputError("The STL file is flat, and encloses nothing.");
    if (!leak) return surface;
  }
  throw new InputError(`The STL file cannot be used. ${leak}`);
}

/** Nine numbers for each triangle. A binary file may also begin with "solid", so its length decides. */
function readCorners(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const count = bytes.length >= HEADER_BYTES ? view.getUint32(HEADER_BYTES - 4, true) : Infinity;
  const length = HEADER_BYTES + TRIANGLE_BYTES * count;
  if (count > 0 && length <= bytes.length) {
    return Array.from({ length: 9 * count }, (_, i) =>
      roundTo(view.getFloat32(HEADER_BYTES + TRIANGLE_BYTES * Math.floor(i / 9) + 12 + 4 * (i % 9), true), 8),
    );
  }
  // A name may be in any encoding, and only UTF-16 changes how the numbers are spelt.
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (/\bfacet\b/i.test(text)) return readText(text);
  if (bytes.length === 0 || count === 0 || /^\s*solid\b[^\0]*$/i.test(text)) return [];
  if (count <= 50 * MOST_TRIANGLES)
    throw new InputError(
      `The STL file has been cut short: it lists ${count} triangles, which need ${length} bytes, and has ${bytes.length}.`,
    );
  throw new InputError(
    'This is not an STL file: it is neither binary STL, nor text with "facet" and "vertex" lines.',
  );
}

function readText(text: string): number[] {
  const loops = text.split(/\bouter\s+loop\b/i).slice(1);
  return loops.flatMap((loop, facet) => {
    const corners = [...loop.split(/\bendloop\b/i)[0].matchAll(/\bvertex\s+(\S+)\s+(\S+)\s+(\S+)/gi)];
    if (corners.length !== 3 || !/\bendloop\b/i.test(loop))
      throw new InputError(
        `Facet ${facet + 1} of the STL file is incomplete or is no triangle: it has ${corners.length} corners.`,
      );
    // Some programs write numbers with the decimal comma of their locale, and Fortran writes D for E.
    return corners.flatMap((match) =>
      match.slice(1).map((word) => Number(word.replace(/,$/, "").replace(",", ".").replace(/d/i, "e"))),
    );
  });
}

/** Joins corners that lie within `reach` of each other, and drops the triangles that collapse. */
function weld(corners: number[], reach: number): Surface {
  const vertices: number[] = [];
  const buckets = new Map<string, number>();
  const numbers = Array.from({ length: corners.length / 3 }, (_, corner) => {
    const point = corners.slice(3 * corner, 3 * corner + 3);
    const keyAt = (side: number): string =>
      point
        .map((value, axis) => Math.round(value / (2 * reach) + (side < 0 ? 0 : ((side >> axis) & 1) - 0.5)))
        .join();
    let vertex = buckets.get(keyAt(-1));
    for (let side = 0; side < 8; side++) vertex ??= buckets.get(keyAt(side));
    vertex ??= vertices.push(...point) / 3 - 1;
    buckets.set(keyAt(-1), vertex);
    return vertex;
  });
  const triangles = numbers.filter(
    (_, corner) => new Set(numbers.slice(corner - (corner % 3), corner - (corner % 3) + 3)).size === 3,
  );
  return { vertices, triangles };
}
