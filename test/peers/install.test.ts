/** A real install, with the network, of the commit that is checked out. */
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { folder, saved } from "../support/cli";

const inFolder = (program, ...args) =>
  execFileSync(program, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });

test("it installs from a git address, without the package webgpu, and runs", () => {
  const commit = execFileSync("git", ["rev-parse", "HEAD"], { encoding: "utf8" }).trim();
  saved("package.json", { private: true });
  inFolder("npm", "install", `git+${pathToFileURL(process.cwd())}#${commit}`);
  expect(JSON.parse(inFolder("npx", "--no", "phasefront", "run", "thin-films")).method).toBe("uebm");
  const installed = ["phasefront/dist/site/index.html", "webgpu"].map((path) =>
    existsSync(join(folder, "node_modules", path)),
  );
  expect(installed).toEqual([true, false]);
});
