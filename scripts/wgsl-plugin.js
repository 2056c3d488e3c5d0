import { readFile } from "node:fs/promises";

/**
 * Leaves the comments and indents out of the shaders that the site carries. Their lines keep their numbers.
 * @returns {import("vite").Plugin}
 */
export function leanShaders() {
  return {
    name: "lean-shaders",
    apply: "build",
    enforce: "pre",
    async load(id) {
      if (!id.endsWith(".wgsl?raw")) return undefined;
      const source = await readFile(id.replace("?raw", ""), "utf8");
      return `export default ${JSON.stringify(source.replace(/^ +|\/\/.*/gm, ""))};`;
    },
  };
}
