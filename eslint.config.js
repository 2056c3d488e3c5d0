import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import { readdirSync } from "node:fs";
import typescript from "typescript-eslint";

/** The folders of `src`. Each may import only from those before it. */
const LAYERS = [
  "numerics",
  "scenario",
  "geometry",
  "materials",
  "mesh",
  "exact",
  "gpu",
  "sources",
  "solver",
  "staggered",
  "nodal",
  "edge",
  "stencil",
  "overlap",
  "methods",
  "engine",
  "analysis",
  "editing",
  "formats",
  "library",
  "render",
  "ui",
  "cli",
];

const foldersIn = (path) =>
  readdirSync(new URL(path, import.meta.url), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);

const unlisted = foldersIn("src").filter((folder) => !LAYERS.includes(folder));
if (unlisted.length > 0) throw new Error(`Give src/${unlisted[0]} a place in LAYERS, in eslint.config.js.`);

const PAGE_ONLY = [
  "window",
  "document",
  "navigator",
  "location",
  "localStorage",
  "requestAnimationFrame",
  "DOMParser",
];

/** The page, the command line and the tests share one engine, so it may use neither the DOM nor Node. */
function layerRules(layer, extraPatterns = []) {
  const later = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  const isPage = layer === "render" || layer === "ui";
  const barred = layer === "cli" ? ["render", "ui"] : later;
  const patterns = [
    {
      regex: `^(\\.\\./)+(${barred.join("|")})(/|$)`,
      message: `src/${layer} may import only from the layers before it.`,
    },
    ...(layer === "cli" ? [] : [{ regex: "^node:", message: "Only the command line may use Node." }]),
    ...(isPage ? [] : [{ regex: "^(react|three|zustand|lil-gui)", message: "Only the page may use this." }]),
    ...extraPatterns,
  ];
  return {
    "no-restricted-imports": ["error", { patterns }],
    "no-restricted-globals": isPage ? "off" : ["error", ...PAGE_ONLY],
  };
}

const methods = foldersIn("src/methods");

export default defineConfig(
  globalIgnores(["dist", "test-results"]),
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
    },
  },
  {
    files: ["src/ui/**"],
    plugins: { "react-hooks": reactHooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
  LAYERS.map((layer) => ({ files: [`src/${layer}/**`], rules: layerRules(layer) })),
  {
    files: ["src/methods/*/**"],
    rules: layerRules("methods", [
      {
        regex: `^(\\.\\./)+(${methods.join("|")})/`,
        message: "Methods never import each other. Move what they share up.",
      },
    ]),
  },
);
