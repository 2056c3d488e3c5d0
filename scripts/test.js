// `npm test`: installs whatever is missing, then runs every check. `npm test -- unit browser` runs only those named.
import { spawn } from "node:child_process";
import { constants, setPriority } from "node:os";
import { join } from "node:path";
import { BROWSER_SETTING, ensureBrowser } from "./browser.js";
import { ensureBuilt, ensureDependencies, fail, ROOT } from "./checkout.js";

/** @type {Record<string, string[]>} */
const CHECKS = {
  format: ["prettier/bin/prettier.cjs", "--check", "--log-level", "warn", "."],
  lint: ["eslint/bin/eslint.js", "--max-warnings", "0", "."],
  types: ["typescript/bin/tsc"],
  unit: ["vitest/vitest.mjs", "run", "--exclude", "test/peers/**"],
  browser: ["@playwright/test/cli.js", "test"],
  peers: ["vitest/vitest.mjs", "run", "test/peers"],
};
/** It needs Meep, Firefox and the network, so it runs only when it is named. */
const ON_REQUEST = "peers";

/**
 * A check in the background yields the processor to the others, and prints nothing until it ends.
 * @param {string} name
 * @param {boolean} isBackground
 * @returns {Promise<boolean>} whether it passed
 */
function run(name, isBackground) {
  const [tool, ...args] = CHECKS[name];
  const output = isBackground ? "pipe" : "inherit";
  const started = performance.now();
  if (!isBackground) console.log(`\n== ${name}`);
  const child = spawn(process.execPath, [join(ROOT, "node_modules", tool), ...args], {
    cwd: ROOT,
    stdio: ["ignore", output, output],
  });
  if (isBackground && child.pid) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);

  /** @type {Buffer[]} */
  const held = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (chunk) => held.push(chunk));
  return new Promise((resolve) =>
    child.on("close", (status) => {
      if (isBackground) console.log(`\n== ${name}\n${Buffer.concat(held)}`);
      const seconds = Math.round((performance.now() - started) / 1000);
      console.log(`== ${name} ${status === 0 ? "passed" : "failed"} in ${seconds} s`);
      resolve(status === 0);
    }),
  );
}

/**
 * @param {string[]} names
 * @param {boolean} isBackground
 * @returns {Promise<string[]>} those that failed
 */
async function runInTurn(names, isBackground) {
  const failed = [];
  for (const name of names) if (!(await run(name, isBackground))) failed.push(name);
  return failed;
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in CHECKS));
if (unknown) fail(`There is no check called "${unknown}". Use any of: ${Object.keys(CHECKS).join(", ")}.`);

ensureDependencies();
// The unit tests need it too: its software Vulkan driver is what runs their WGSL.
process.env[BROWSER_SETTING] = await ensureBrowser();
ensureBuilt("cli");
ensureBuilt("site");
ensureBuilt("library");

// The browser's tests spend much of their time waiting, so the other checks fill the gaps. The unit tests come
// last, because they alone can use every core once the browser has finished.
const names = asked.length > 0 ? asked : Object.keys(CHECKS).filter((name) => name !== ON_REQUEST);
const browser = names.filter((name) => name === "browser");
const others = names.filter((name) => name !== "browser");
const failed = (await Promise.all([runInTurn(browser, false), runInTurn(others, browser.length > 0)])).flat();
if (failed.length > 0) fail(`\nFailed: ${failed.join(", ")}.`);
console.log("\nAll checks passed.");
