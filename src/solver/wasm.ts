/** CPU kernels in WebAssembly, which has SIMD and no bounds checks, and so runs stencils several times faster. */
const PAGE = 65_536;
const MOST_PAGES = 65_536;
/** Arrays start on cache lines, and clear of address 0. */
const ALIGNMENT = 64;

const modules = new WeakMap<Uint8Array, WebAssembly.Module>();

/** A number stands for that many float64 zeros. */
type Contents = number | Float64Array | Int32Array;
type Views<Arrays> = { [Name in keyof Arrays]: Arrays[Name] extends Int32Array ? Int32Array : Float64Array };

export interface Instance<Kernels, Arrays> {
  kernels: Kernels;
  views: Views<Arrays>;
  /** Copies arrays into the spare room, in place of those last put there. */
  setLists: <Lists extends Record<string, Contents>>(lists: Lists) => Views<Lists>;
}

const bytesOf = (contents: Contents): number =>
  ALIGNMENT * Math.ceil((typeof contents === "number" ? 8 * contents : contents.byteLength) / ALIGNMENT);

function lay<Arrays extends Record<string, Contents>>(
  memory: WebAssembly.Memory,
  start: number,
  arrays: Arrays,
): Views<Arrays> {
  let offset = start;
  const views = Object.entries(arrays).map(([name, contents]) => {
    const View = contents instanceof Int32Array ? Int32Array : Float64Array;
    const view = new View(memory.buffer, offset, typeof contents === "number" ? contents : contents.length);
    if (typeof contents !== "number") view.set(contents);
    offset += bytesOf(contents);
    return [name, view];
  });
  return Object.fromEntries(views) as Views<Arrays>;
}

/** Starts an `.as` module with its own copies of `arrays`. A kernel takes an array as its view's `byteOffset`. */
export function instantiate<Kernels, Arrays extends Record<string, Contents>>(
  bytes: Uint8Array<ArrayBuffer>,
  arrays: Arrays,
  spareBytes = 0,
): Instance<Kernels, Arrays> {
  const end = Object.values(arrays).reduce<number>((total, contents) => total + bytesOf(contents), ALIGNMENT);
  const memory = new WebAssembly.Memory({
    initial: Math.min(Math.ceil((end + spareBytes) / PAGE), MOST_PAGES),
  });
  const module = modules.get(bytes) ?? new WebAssembly.Module(bytes);
  modules.set(bytes, module);
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return {
    kernels: exports as Kernels,
    views: lay(memory, ALIGNMENT, arrays),
    setLists: (lists) => lay(memory, end, lists),
  };
}
