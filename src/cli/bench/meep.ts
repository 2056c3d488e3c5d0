import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { BENCH_FOLDER } from "../folders";
import { type Benchmark, compareRates, glassRod, type Measurement, updateRate } from "./measure";
import { glassBall } from "./solid";

const RESOLUTION = 120;
const STEPS = 2500;
const ABSORBER_CELLS = 12;
/** Debian's package belongs to the system's Python, which may not be the first on the PATH. */
const PYTHONS = ["/usr/bin/python3", "python3"];

function meepRate(
  python: string,
  physics: string,
  resolution = RESOLUTION,
  count = STEPS,
  absorberCells = ABSORBER_CELLS,
): number {
  const args = [
    join(BENCH_FOLDER, "meep_rod.py"),
    physics,
    ...[resolution, count, absorberCells].map(String),
  ];
  const { status, stdout, stderr } = spawnSync(python, args, {
    encoding: "utf8",
    env: { ...process.env, OMP_NUM_THREADS: "1" },
  });
  if (status !== 0) throw new Error(`Meep failed: ${stderr.trim().split("\n").at(-1)}`);
  const { cells, steps, seconds } = JSON.parse(stdout.trim().split("\n").at(-1) ?? "") as Record<
    string,
    number
  >;
  return (cells * steps) / seconds;
}

function findMeep(): string {
  const python = PYTHONS.find((name) => spawnSync(name, ["-c", "import meep"]).status === 0);
  if (!python)
    throw new Error('Meep is not installed. On Debian: "apt-get install python3-meep python3-matplotlib".');
  return python;
}

export const solidAgainstMeep: Benchmark = async () => {
  const python = findMeep();
  const [resolution, steps, absorberCells] = [36, 250, 8];
  const ratio = await compareRates(
    () => updateRate(glassBall(resolution), steps),
    () => meepRate(python, "maxwell3d", resolution, steps, absorberCells),
  );
  return [{ name: "conformal against Meep, glass ball, one core", atLeast: 1, ...ratio }];
};

export const againstMeep: Benchmark = async () => {
  const python = findMeep();
  const measurements: Measurement[] = [];
  for (const physics of ["tm", "te"] as const) {
    const ratio = await compareRates(
      () => updateRate(glassRod(physics, RESOLUTION), STEPS),
      () => meepRate(python, physics),
    );
    measurements.push({
      name: `conformal against Meep, ${physics} glass rod, one core`,
      atLeast: 1,
      ...ratio,
    });
  }
  return measurements;
};
