// Brings a checkout up to date. These scripts run before anything is installed, so they use only Node itself.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Set while the dependencies are installed, to keep npm from building the whole package afterwards. */
export const INSTALLING = "PHASEFRONT_INSTALLING";

const SHARED_INPUTS = ["src", "shaders", "scripts", "vite.config.ts", "package-lock.json"];
const TARGETS = {
  cli: { args: ["--ssr"], inputs: SHARED_INPUTS },
  library: { args: ["--mode", "library"], inputs: SHARED_INPUTS },
  site: { args: [], inputs: [...SHARED_INPUTS, "index.html", "public", "lessons"] },
};

/**
 * Runs a program in the checkout. Unless `output` says otherwise it prints to standard error,
 * which keeps standard output for data.
 * @param {string} program
 * @param {string[]} args
 * @param {1 | 2} output
 * @returns {boolean} whether it succeeded
 */
export function attempt(program, args, output = 2) {
  const shell = process.platform === "win32" && program !== process.execPath;
  return spawnSync(program, args, { cwd: ROOT, stdio: ["ignore", output, 2], shell }).status === 0;
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * Runs a command that an installed package provides.
 * @param {string} script its path under node_modules
 * @param {string[]} args
 * @param {1 | 2} output
 * @returns {boolean} whether it succeeded
 */
export function attemptTool(script, args, output = 2) {
  return attempt(process.execPath, [join(ROOT, "node_modules", script), ...args], output);
}

/**
 * Does `work` unless `stamp` shows that it was last done for the same `fingerprint`.
 * @param {string} stamp
 * @param {string | Buffer} fingerprint
 * @param {() => void} work
 * @returns {void}
 */
function whenStale(stamp, fingerprint, work) {
  const path = join(ROOT, stamp);
  const digest = createHash("sha256").update(fingerprint).digest("hex");
  if (existsSync(path) && readFileSync(path, "utf8") === digest) return;
  work();
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, digest);
}

/** @returns {void} */
export function ensureDependencies() {
  whenStale("node_modules/.installed", readFileSync(join(ROOT, "package-lock.json")), () => {
    console.error("Installing dependencies…");
    const args = [
      "ci",
      "--include=dev",
      "--include=optional",
      "--dry-run=false",
      "--no-audit",
      "--no-fund",
      "--loglevel=error",
    ];
    process.env[INSTALLING] = "1";
    const isInstalled = attempt("npm", args);
    delete process.env[INSTALLING];
    if (!isInstalled) fail("The dependencies could not be installed.");
  });
}

/**
 * @param {string} path
 * @returns {string[]} the name, size and time of every file at or under `path`
 */
function describe(path) {
  const stats = statSync(path);
  if (!stats.isDirectory()) return [`${path} ${stats.size} ${stats.mtimeMs}`];
  return readdirSync(path).flatMap((name) => describe(join(path, name)));
}

/**
 * @param {keyof typeof TARGETS} target
 * @returns {void}
 */
export function ensureBuilt(target) {
  const { args, inputs } = TARGETS[target];
  const fingerprint = inputs.flatMap((input) => describe(join(ROOT, input))).join("\n");
  whenStale(`dist/${target}/.built`, fingerprint, () => {
    if (target === "site") console.error("Building the lab…");
    // A caller's own setting, such as a test runner's, would put React's development code in the build.
    process.env.NODE_ENV = "production";
    if (!attemptTool("vite/bin/vite.js", ["build", ...args, "--logLevel", "error"]))
      fail("The build failed.");
  });
}
