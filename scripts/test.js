// `npm test`: installs whatever is missing, then runs every check. `npm test -- unit browser` runs only those named.
import { BROWSER_SETTING, ensureBrowser } from "./browser.js";
import { attemptTool, ensureBuilt, ensureDependencies, fail } from "./checkout.js";

/** @type {Record<string, string[]>} */
const CHECKS = {
  format: ["prettier/bin/prettier.cjs", "--check", "--log-level", "warn", "."],
  lint: ["eslint/bin/eslint.js", "--max-warnings", "0", "."],
  types: ["typescript/bin/tsc"],
  unit: ["vitest/vitest.mjs", "run"],
  browser: ["@playwright/test/cli.js", "test"],
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in CHECKS));
if (unknown) fail(`There is no check called "${unknown}". Use any of: ${Object.keys(CHECKS).join(", ")}.`);

ensureDependencies();
// The unit tests need it too: its software Vulkan driver is what runs their WGSL.
process.env[BROWSER_SETTING] = await ensureBrowser();
ensureBuilt("cli");
ensureBuilt("site");

const failed = (asked.length > 0 ? asked : Object.keys(CHECKS)).filter((name) => {
  console.log(`\n== ${name}`);
  const [tool, ...args] = CHECKS[name];
  return !attemptTool(tool, args, 1);
});
if (failed.length > 0) fail(`\nFailed: ${failed.join(", ")}.`);
console.log("\nAll checks passed.");
