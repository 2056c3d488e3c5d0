/** CPU kernels in WebAssembly, which has SIMD and no bounds checks, and so runs stencils several times faster. */
import type { Values } from "../numerics/sparse";
import type { Precision } from "./contract";

const PAGE = 65_536;
const MOST_PAGES = 65_536;
/** Arrays start on cache lines, and clear of address 0. A kernel may read this far past the end of one. */
const ALIGNMENT = 64;
/** A shared memory must name its limit. It may grow to twice its size, and by this many pages more. */
const SPARE_PAGES = 4096;

const modules = [false, true].map(() => new WeakMap<Uint8Array, WebAssembly.Module>());

/** Zeros, for a module whose `real` has this precision. */
export interface Reals {
  length: number;
  precision: Precision;
}

/** A number stands for that many float64 zeros. */
type Contents = number | Reals | Float64Array | Int32Array;
export type Views<Arrays> = {
  [Name in keyof Arrays]: Arrays[Name] extends Int32Array
    ? Int32Array
    : Arrays[Name] extends Reals
      ? Values
      : Float64Array;
};
type ViewType = typeof Int32Array | typeof Float32Array | typeof Float64Array;

export interface Instance<Kernels, Arrays> {
  kernels: Kernels;
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  views: Views<Arrays>;
  /** Copies further arrays in, in place of those that it last copied. The memory may grow, so take `views` afresh. */
  setLists: <Lists extends Record<string, Contents>>(lists: Lists) => Views<Lists>;
}

function typeOf(contents: Contents | Values): ViewType {
  if (ArrayBuffer.isView(contents)) return contents.constructor as ViewType;
  return typeof contents !== "number" && contents.precision === "single" ? Float32Array : Float64Array;
}

const lengthOf = (contents: Contents): number => (typeof contents === "number" ? contents : contents.length);

const bytesOf = (contents: Contents): number =>
  ALIGNMENT * Math.ceil((typeOf(contents).BYTES_PER_ELEMENT * lengthOf(contents)) / ALIGNMENT);

const totalBytes = (arrays: Record<string, Contents>): number =>
  Object.values(arrays).reduce<number>((total, contents) => total + bytesOf(contents), 0);

function lay<Arrays extends Record<string, Contents>>(
  memory: WebAssembly.Memory,
  start: number,
  arrays: Arrays,
): Views<Arrays> {
  let offset = start;
  const views = Object.entries(arrays).map(([name, contents]) => {
    const view = new (typeOf(contents))(memory.buffer, offset, lengthOf(contents));
    if (ArrayBuffer.isView(contents)) view.set(contents);
    offset += bytesOf(contents);
    return [name, view];
  });
  return Object.fromEntries(views) as Views<Arrays>;
}

/** Growing a memory keeps its contents, but empties every view of it. */
function grow<Arrays>(memory: WebAssembly.Memory, pages: number, views: Views<Arrays>): Views<Arrays> {
  const places = Object.entries<Values | Int32Array>(views).map(([name, view]) => ({
    name,
    View: typeOf(view),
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

/**
 * The same module, but importing its memory as a shared one. Its import section is rewritten, which spares the
 * bundle a second copy. Sections are (id, size, contents), and only the short list of types comes before that one.
 */
function sharing(bytes: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  const name = (text: string): number[] => [text.length, ...new TextEncoder().encode(text)];
  const [IMPORTS, MEMORY, SHARED_WITH_LIMIT, MOST_PAGES_AS_LEB128] = [2, 2, 3, [0x80, 0x80, 0x04]];
  const imports = [
    1,
    ...name("env"),
    ...name("memory"),
    MEMORY,
    SHARED_WITH_LIMIT,
    0,
    ...MOST_PAGES_AS_LEB128,
  ];
  const endOf = (section: number): number =>
    bytes[section + 1] < 0x80
      ? section + 2 + bytes[section + 1]
      : section + 3 + (bytes[section + 1] - 0x80) + 0x80 * bytes[section + 2];
  const start = endOf(8);
  const [before, after] = [bytes.subarray(0, start), bytes.subarray(endOf(start))];
  return Uint8Array.from([...before, IMPORTS, imports.length, ...imports, ...after]);
}

function compile(bytes: Uint8Array<ArrayBuffer>, memory: WebAssembly.Memory): WebAssembly.Module {
  const isShared = typeof SharedArrayBuffer === "function" && memory.buffer instanceof SharedArrayBuffer;
  const cache = modules[Number(isShared)];
  const module = cache.get(bytes) ?? new WebAssembly.Module(isShared ? sharing(bytes) : bytes);
  cache.set(bytes, module);
  return module;
}

export const startModule = <Kernels>(bytes: Uint8Array<ArrayBuffer>, memory: WebAssembly.Memory): Kernels =>
  new WebAssembly.Instance(compile(bytes, memory), { env: { memory } }).exports as Kernels;

/** Starts an `.as` module with its own copies of `arrays`. A kernel takes an array as its view's `byteOffset`. */
export function instantiate<Kernels, Arrays extends Record<string, Contents>>(
  bytes: Uint8Array<ArrayBuffer>,
  arrays: Arrays,
  isShared = false,
): Instance<Kernels, Arrays> {
  const end = ALIGNMENT + totalBytes(arrays);
  const initial = Math.min(Math.ceil((end + ALIGNMENT) / PAGE), MOST_PAGES);
  const maximum = Math.min(2 * initial + SPARE_PAGES, MOST_PAGES);
  const memory = new WebAssembly.Memory(isShared ? { initial, maximum, shared: true } : { initial });
  const instance: Instance<Kernels, Arrays> = {
    kernels: startModule(bytes, memory),
    module: compile(bytes, memory),
    memory,
    views: lay(memory, ALIGNMENT, arrays),
    setLists: (lists) => {
      const shortfall = end + totalBytes(lists) + ALIGNMENT - memory.buffer.byteLength;
      if (shortfall > 0) instance.views = grow(memory, Math.ceil(shortfall / PAGE), instance.views);
      return lay(memory, end, lists);
    },
  };
  return instance;
}
