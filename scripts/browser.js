// Finds the Chrome or Chromium that the tests drive, and installs one if there is none.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { attempt, attemptTool, fail } from "./checkout.js";

/** @type {typeof import("./browsers.json")} */
export const browsers = JSON.parse(readFileSync(new URL("browsers.json", import.meta.url), "utf8"));

export const BROWSER_SETTING = browsers.setting;

/** Each system's commands, in order. */
const INSTALLERS = {
  "apt-get": [["update"], ["install", "-y", "chromium"]],
  dnf: [["install", "-y", "chromium"]],
  pacman: [["-S", "--noconfirm", "chromium"]],
  zypper: [["--non-interactive", "install", "chromium"]],
  apk: [["add", "chromium", "chromium-swiftshader"]],
  brew: [["install", "--cask", "google-chrome"]],
};

/**
 * @param {string} name
 * @returns {string | undefined}
 */
function onPath(name) {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** @returns {Promise<string | undefined>} */
export async function findBrowser() {
  const named = process.env[BROWSER_SETTING];
  if (named)
    return existsSync(named) ? named : fail(`${BROWSER_SETTING} names "${named}", which does not exist.`);
  const downloaded = (await import("@playwright/test")).chromium.executablePath();
  return [...browsers.names.map(onPath), ...browsers.locations, downloaded].find(
    (path) => path && existsSync(path),
  );
}

/** @returns {void} */
function installFromSystem() {
  const [manager, commands] = Object.entries(INSTALLERS).find(([name]) => onPath(name)) ?? [];
  if (!manager || !commands) return;
  console.error(`Installing Chromium with ${manager}…`);
  const needsSudo = manager !== "brew" && process.getuid?.() !== 0;
  process.env.DEBIAN_FRONTEND = "noninteractive";
  for (const args of commands) {
    if (needsSudo) attempt("sudo", [manager, ...args]);
    else attempt(manager, args);
  }
}

/** @returns {Promise<string>} the path of a browser that starts */
export async function ensureBrowser() {
  let browser = await findBrowser();
  if (browser) return browser;

  console.error("No Chrome or Chromium was found. Downloading Playwright's…");
  process.env.PLAYWRIGHT_DOWNLOAD_CONNECTION_TIMEOUT ??= "10000";
  attemptTool("@playwright/test/cli.js", ["install", "--no-shell", "chromium"]);
  browser = await findBrowser();
  // The download does not bring the system libraries that it needs.
  if (browser && attempt(browser, ["--version"])) return browser;

  installFromSystem();
  return (
    (await findBrowser()) ??
    fail(`No browser could be installed. Install Chromium, or set ${BROWSER_SETTING} to its path.`)
  );
}
