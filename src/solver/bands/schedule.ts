/**
 * Reorders the passes of a step so that they work through the grid block by block, while each block is in the cache,
 * and so that bands of blocks can go to different threads. The result is that of running the passes in turn.
 *
 * Every item of a pass gets the earliest slot at which all that it depends on is done. Slot 0 comes before the bands,
 * slots 1 to `blocks` are the blocks, and the last slot comes after the bands. Within a slot the passes keep their order.
 */

export interface Access {
  reads(place: number): void;
  writes(place: number): void;
}

/** No item of a pass may depend on another of the same pass. */
export interface Pass {
  count: number;
  visit(item: number, access: Access): void;
}

export interface Tiling {
  blocks: number;
  bands: number;
  places: number;
  /** The block, from 0, that each of the first places belongs to. What writes there waits for that block. */
  homes: readonly number[];
}

export const BEFORE = 0;

export const bandOf = (slot: number, { blocks, bands }: Tiling): number =>
  Math.floor(((slot - 1) * bands) / blocks);

/** For each pass, the slots of its items. */
export function schedule(passes: readonly Pass[], tiling: Tiling): Int32Array[] {
  const after = tiling.blocks + 1;
  const bands = Int32Array.from({ length: after }, (_, slot) => bandOf(slot, tiling));
  /** The first slot that follows both. Different bands run at once, so only the last slot follows two of them. */
  const join = (a: number, b: number): number =>
    a === BEFORE || b === BEFORE || bands[a] === bands[b] ? Math.max(a, b) : after;
  const written = new Int32Array(tiling.places);
  const used = new Int32Array(tiling.places);
  tiling.homes.forEach((block, place) => (used[place] = block + 1));

  let slot = BEFORE;
  const wait: Access = {
    reads: (place) => void (slot = join(slot, written[place])),
    writes: (place) => void (slot = join(slot, used[place])),
  };
  const record: Access = {
    reads: (place) => void (used[place] = join(used[place], slot)),
    writes: (place) => {
      written[place] = join(written[place], slot);
      used[place] = join(used[place], slot);
    },
  };
  return passes.map((pass) => {
    const slots = new Int32Array(pass.count);
    for (let item = 0; item < pass.count; item++) {
      slot = BEFORE;
      pass.visit(item, wait);
      slots[item] = slot;
    }
    for (let item = 0; item < pass.count; item++) {
      slot = slots[item];
      pass.visit(item, record);
    }
    return slots;
  });
}
