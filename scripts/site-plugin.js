// What the built site has besides the page: its security policy, the scenario's schema and the offline worker.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { runnerImport } from "vite";
import { ROOT } from "./checkout.js";

/** Every browser with service workers reads WOFF2, so the older font formats are never asked for. */
const NEVER_FETCHED = /\.(ttf|woff)$/;

/** @param {string} path of a TypeScript module, which Node cannot import by itself */
const source = async (path) => (await runnerImport(join(ROOT, path), { configFile: false })).module;

/**
 * @param {string} folder
 * @returns {string} the worker's source, with the list of this build's files
 */
function offlineWorker(folder) {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => statSync(join(folder, file)).isFile() && !NEVER_FETCHED.test(file))
    .sort();
  const hash = createHash("sha256");
  for (const file of files) hash.update(readFileSync(join(folder, file)));
  const build = {
    id: hash.digest("hex").slice(0, 16),
    files: files.map((file) => file.replaceAll(sep, "/")),
  };
  return `const BUILD = ${JSON.stringify(build)};\n${readFileSync(join(ROOT, "scripts/offline-worker.js"), "utf8")}`;
}

/** @returns {import("vite").Plugin} */
export function site() {
  return {
    name: "site",
    apply: "build",
    async transformIndexHtml() {
      const { CONTENT_POLICY } = await source("src/cli/content-policy.ts");
      return [{ tag: "meta", attrs: { "http-equiv": "Content-Security-Policy", content: CONTENT_POLICY } }];
    },
    async writeBundle({ dir = "" }) {
      const { scenarioJsonSchema } = await source("src/scenario/json-schema.ts");
      writeFileSync(join(dir, "scenario.schema.json"), JSON.stringify(scenarioJsonSchema()));
      writeFileSync(join(dir, "offline.js"), offlineWorker(dir));
    },
  };
}
