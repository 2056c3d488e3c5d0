// Builds all that the package ships. npm runs this before packing, and when installing from a git address.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { attemptTool, ensureBuilt, ensureDependencies, fail, INSTALLING, ROOT } from "./checkout.js";

const TYPES = join(ROOT, "dist/types");

/**
 * Under Node's own rules for modules, a declaration's imports need their whole file names.
 * @param {string} file
 * @returns {void}
 */
function completeImports(file) {
  const text = readFileSync(file, "utf8").replace(/(from |import\()"(\.[^"]*)"/g, (_, lead, path) => {
    const isFile = existsSync(join(dirname(file), `${path}.d.ts`));
    return `${lead}"${path}${isFile ? "" : "/index"}.js"`;
  });
  writeFileSync(file, text);
}

// A checkout that is only installing its dependencies builds each part when it is first needed.
if (!process.env[INSTALLING]) {
  if (!existsSync(join(ROOT, "node_modules/vite"))) ensureDependencies();
  for (const target of /** @type {const} */ (["cli", "site", "library"])) ensureBuilt(target);
  rmSync(TYPES, { recursive: true, force: true });
  if (!attemptTool("typescript/bin/tsc", ["--project", "tsconfig.library.json"]))
    fail("The type declarations could not be built.");
  for (const file of readdirSync(TYPES, { recursive: true, encoding: "utf8" }))
    if (file.endsWith(".d.ts")) completeImports(join(TYPES, file));
}
