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
/** Of a failed check's output, which ends with the tool's own account of what failed. */
const REPEATED_LINES = 80;

/** @typedef {{ name: string, ending: string }} Failure */

/**
 * A check in the background yields the processor to the others, and prints nothing until it ends.
 * @param {string} name
 * @param {boolean} isBackground
 * @returns {Promise<Failure | undefined>}
 */
function run(name, isBackground) {
  const [tool, ...args] = CHECKS[name];
  const started = performance.now();
  if (!isBackground) console.log(`\n== ${name}`);
  const child = spawn(process.execPath, [join(ROOT, "node_modules", tool), ...args], {
    cwd: ROOT,
    stdio: ["ignore", "pipe", "pipe"],
  });
  if (isBackground && child.pid) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);

  /** @type {Buffer[]} */
  const held = [];
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => held.push(chunk));
    if (!isBackground) stream.pipe(process.stdout, { end: false });
  }
  return new Promise((resolve) =>
    child.on("close", (status) => {
      const output = String(Buffer.concat(held));
      if (isBackground) console.log(`\n== ${name}\n${output}`);
      const seconds = Math.round((performance.now() - started) / 1000);
      console.log(`== ${name} ${status === 0 ? "passed" : "failed"} in ${seconds} s`);
      resolve(
        status === 0 ? undefined : { name, ending: output.split("\n").slice(-REPEATED_LINES).join("\n") },
      );
    }),
  );
}

/**
 * @param {string[]} names
 * @param {boolean} isBackground
 * @returns {Promise<Failure[]>}
 */
async function runInTurn(names, isBackground) {
  const failures = [];
  for (const name of names) {
    const failure = await run(name, isBackground);
    if (failure) failures.push(failure);
  }
  return failures;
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
// The other checks' output buries a failure, and a CI log may keep only its end.
if (names.length > 1)
  for (const { name, ending } of failed) console.log(`\n== ${name} ended with\n${ending}`);
// Exiting at once could drop output that a pipe has not taken yet.
process.exitCode = failed.length > 0 ? 1 : 0;
console.log(
  failed.length > 0 ? `\nFailed: ${failed.map(({ name }) => name).join(", ")}.` : "\nAll checks passed.",
);
