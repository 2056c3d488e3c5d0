/** CPU kernels in WebAssembly, which has SIMD and no bounds checks, and so runs stencils several times faster. */
const PAGE = 65_536;
/** Arrays start on cache lines, and clear of address 0. */
const ALIGNMENT = 64;

const modules = new WeakMap<Uint8Array, WebAssembly.Module>();

/** A number stands for that many float64 zeros. */
type Contents = number | Float64Array | Int32Array;
type Views<Arrays> = { [Name in keyof Arrays]: Arrays[Name] extends Int32Array ? Int32Array : Float64Array };

/** Starts an `.as` module with its own copies of `arrays`. A kernel takes an array as its view's `byteOffset`. */
export function instantiate<Kernels, Arrays extends Record<string, Contents>>(
  bytes: Uint8Array<ArrayBuffer>,
  arrays: Arrays,
): { kernels: Kernels; views: Views<Arrays> } {
  let end = ALIGNMENT;
  const placed = Object.entries(arrays).map(([name, contents]) => {
    const offset = end;
    end +=
      ALIGNMENT * Math.ceil((typeof contents === "number" ? 8 * contents : contents.byteLength) / ALIGNMENT);
    return { name, contents, offset };
  });
  const memory = new WebAssembly.Memory({ initial: Math.ceil(end / PAGE) });
  const views = placed.map(({ name, contents, offset }) => {
    const View = contents instanceof Int32Array ? Int32Array : Float64Array;
    const view = new View(memory.buffer, offset, typeof contents === "number" ? contents : contents.length);
    if (typeof contents !== "number") view.set(contents);
    return [name, view];
  });

  const module = modules.get(bytes) ?? new WebAssembly.Module(bytes);
  modules.set(bytes, module);
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return { kernels: exports as Kernels, views: Object.fromEntries(views) as Views<Arrays> };
}
