import { readFile } from "node:fs/promises";

/**
 * Compiles an imported `.as` file (AssemblyScript) to WebAssembly with SIMD. The import's value is the module's bytes.
 * @returns {import("vite").Plugin}
 */
export function assemblyScript() {
  return {
    name: "assemblyscript",
    async load(id) {
      if (!id.endsWith(".as")) return undefined;
      const { compileString } = await import("assemblyscript/asc");
      const options = {
        optimizeLevel: 3,
        runtime: "stub",
        importMemory: true,
        noAssert: true,
        enable: ["simd"],
      };
      const { binary, stderr } = await compileString(await readFile(id, "utf8"), options);
      if (!binary) throw new Error(`${id} did not compile.\n${stderr.toString()}`);
      return `export default new Uint8Array([${binary.join(",")}]);`;
    },
  };
}
