import { readFile } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";

const FLAGS = ["-O3", "--runtime", "stub", "--importMemory", "--noAssert", "--enable", "simd"];

/**
 * Compiles an imported `.as` file (AssemblyScript) to WebAssembly with SIMD. The import's value is the module's bytes.
 * In it and the files that it imports, the type `real` is f64, or f32 if the import ends in `?single`.
 * @returns {import("vite").Plugin}
 */
export function assemblyScript() {
  return {
    name: "assemblyscript",
    async load(id) {
      const [path, query] = id.split("?");
      if (!path.endsWith(".as")) return undefined;
      const { main } = await import("assemblyscript/asc");
      const prelude = `type real = ${new URLSearchParams(query).has("single") ? "f32" : "f64"}; `;
      /** @type {Uint8Array | string | undefined} */
      let binary;
      // The compiler knows its sources only by the ending ".ts".
      const { stderr } = await main([`${basename(path, ".as")}.ts`, "--outFile", "out.wasm", ...FLAGS], {
        readFile: (name) =>
          readFile(resolve(dirname(path), name.replace(/\.ts$/, ".as")), "utf8").then(
            (source) => prelude + source,
            () => null,
          ),
        writeFile: (_, contents) => void (binary = contents),
        listFiles: () => [],
      });
      if (!(binary instanceof Uint8Array)) throw new Error(`${id} did not compile.\n${stderr.toString()}`);
      return `export default new Uint8Array([${binary.join(",")}]);`;
    },
  };
}
