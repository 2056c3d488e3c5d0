/** Runs the benchmarks' scripts in Meep. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { BENCH_FOLDER } from "../folders";

/** Debian's package belongs to the system's Python, which may not be the first on the PATH. */
const PYTHONS = ["/usr/bin/python3", "python3"];

let found: string | undefined;

/** Gives the JSON that ends the script's output. */
export function runMeep<Output>(script: string, args: readonly (string | number)[]): Output {
  found ??= PYTHONS.find((name) => spawnSync(name, ["-c", "import meep"]).status === 0);
  if (!found)
    throw new Error('Meep is not installed. On Debian: "apt-get install python3-meep python3-matplotlib".');
  const { status, stdout, stderr } = spawnSync(found, [join(BENCH_FOLDER, script), ...args.map(String)], {
    encoding: "utf8",
    env: { ...process.env, OMP_NUM_THREADS: "1" },
  });
  if (status !== 0) throw new Error(`Meep failed: ${stderr.trim().split("\n").at(-1)}`);
  return JSON.parse(stdout.trim().split("\n").at(-1) ?? "") as Output;
}
