/** CPU kernels in WebAssembly, which has SIMD and no bounds checks, and so runs stencils several times faster. */
const PAGE = 65_536;
const MOST_PAGES = 65_536;
/** Arrays start on cache lines, and clear of address 0. */
const ALIGNMENT = 64;

const modules = new WeakMap<Uint8Array, WebAssembly.Module>();

/** A number stands for that many float64 zeros. */
type Contents = number | Float64Array | Int32Array;
export type Views<Arrays> = {
  [Name in keyof Arrays]: Arrays[Name] extends Int32Array ? Int32Array : Float64Array;
};

export interface Instance<Kernels, Arrays> {
  kernels: Kernels;
  memory: WebAssembly.Memory;
  views: Views<Arrays>;
  /** Copies further arrays in, in place of those that it last copied. The memory may grow, so take `views` afresh. */
  setLists: <Lists extends Record<string, Contents>>(lists: Lists) => Views<Lists>;
}

const bytesOf = (contents: Contents): number =>
  ALIGNMENT * Math.ceil((typeof contents === "number" ? 8 * contents : contents.byteLength) / ALIGNMENT);

const totalBytes = (arrays: Record<string, Contents>): number =>
  Object.values(arrays).reduce<number>((total, contents) => total + bytesOf(contents), 0);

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

/** Growing a memory keeps its contents, but empties every view of it. */
function grow<Arrays>(memory: WebAssembly.Memory, pages: number, views: Views<Arrays>): Views<Arrays> {
  const places = Object.entries<Float64Array | Int32Array>(views).map(([name, view]) => ({
    name,
    View: view instanceof Int32Array ? Int32Array : Float64Array,
    offset: view.byteOffset,
    length: view.length,
  }));
  memory.grow(pages);
  const entries = places.map(({ name, View, offset, length }) => [
    name,
    new View(memory.buffer, offset, length),
  ]);
  return Object.fromEntries(entries) as Views<Arrays>;
}

export function startModule<Kernels>(bytes: Uint8Array<ArrayBuffer>, memory: WebAssembly.Memory): Kernels {
  const module = modules.get(bytes) ?? new WebAssembly.Module(bytes);
  modules.set(bytes, module);
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Kernels;
}

/** Starts an `.as` module with its own copies of `arrays`. A kernel takes an array as its view's `byteOffset`. */
export function instantiate<Kernels, Arrays extends Record<string, Contents>>(
  bytes: Uint8Array<ArrayBuffer>,
  arrays: Arrays,
): Instance<Kernels, Arrays> {
  const end = ALIGNMENT + totalBytes(arrays);
  const memory = new WebAssembly.Memory({ initial: Math.min(Math.ceil(end / PAGE), MOST_PAGES) });
  const instance: Instance<Kernels, Arrays> = {
    kernels: startModule(bytes, memory),
    memory,
    views: lay(memory, ALIGNMENT, arrays),
    setLists: (lists) => {
      const shortfall = end + totalBytes(lists) - memory.buffer.byteLength;
      if (shortfall > 0) instance.views = grow(memory, Math.ceil(shortfall / PAGE), instance.views);
      return lay(memory, end, lists);
    },
  };
  return instance;
}
