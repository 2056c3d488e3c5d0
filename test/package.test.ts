/** The packed product, outside the checkout, and the examples in its manual. */
import Ajv from "ajv";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cylinderWidths } from "../src/exact/cylinder";
import { toMeep } from "../src/formats/meep";
import { materialForMeep } from "../src/formats/meep/materials";
import { formula } from "../src/formats/meep/python";
import { loadScenario, run } from "../src/library";
import { permittivityOf } from "../src/materials/dispersion";
import { abs, subtract } from "../src/numerics/complex";
import { parseScenario } from "../src/scenario/parse";
import { presetById, PRESETS } from "../src/scenario/presets";
import { folder, saved } from "./support/cli";
import { pulse, rod, scene } from "./support/scenes";

const INSTALLED = join(folder, "node_modules/phasefront");
const MAIN = join(INSTALLED, "dist/cli/main.js");
const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
const examples = (page, language) =>
  [...readFileSync(page, "utf8").matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"))].map(
    ([, code]) => code,
  );

// It is unpacked with none of its dependencies, which the build has bundled.
beforeAll(() => {
  execFileSync("npm", ["pack", "--pack-destination", folder], { stdio: "pipe" });
  mkdirSync(INSTALLED, { recursive: true });
  const tarball = readdirSync(folder).find((name) => name.endsWith(".tgz"));
  execFileSync("tar", ["-xzf", join(folder, tarball), "-C", INSTALLED, "--strip-components=1"]);
}, 600_000);

test("it serves the lab under a strict policy, with a schema that takes every preset and no misspelt key", async () => {
  const server = spawn(process.execPath, [MAIN, "serve", "--port", "0"], { cwd: folder });
  try {
    const address = /http\S+/.exec(String(await once(server.stdout, "data")))[0];
    const page = await fetch(address);
    expect(page.headers.get("Content-Security-Policy")).toContain("script-src 'self' 'wasm-unsafe-eval';");
    expect(await page.text()).toContain('http-equiv="Content-Security-Policy"');
    const isValid = new Ajv({ strict: false }).compile(
      await (await fetch(`${address}scenario.schema.json`)).json(),
    );
    expect(PRESETS.filter(({ scenario }) => !isValid(scenario)).map(({ id }) => id)).toEqual([]);
    expect(isValid({ ...PRESETS[0].scenario, $schema: "scenario.schema.json" })).toBe(true);
    expect(isValid({ ...PRESETS[0].scenario, monitor: [] })).toBe(false);
  } finally {
    server.kill();
  }
});

test("the manual's program prints the series' answer, and its types hold", () => {
  const [program] = examples("docs/library.md", "js");
  const { scattering } = cylinderWidths(
    { polarization: "tm", shells: [{ radius: 0.5, medium: { epsilon: 2.25 } }] },
    0.9,
  );
  expect(Number(node(saved("example.mjs", program)).stdout) / scattering).toBeCloseTo(1, 1.7);

  symlinkSync(resolve("node_modules/zod"), join(folder, "node_modules/zod"));
  const typed = saved("example.mts", `${program}\nconst wrong: string = result.cells;`);
  const { stdout } = node(
    resolve("node_modules/typescript/bin/tsc"),
    "--noEmit",
    "--module",
    "nodenext",
    typed,
  );
  expect(stdout.trim()).toMatch(/^[^\n]*Type 'number' is not assignable to type 'string'.$/);
});

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
];

test("the manual's commands run", { timeout: 600_000 }, () => {
  saved("film.json", examples("docs/scaling.md", "json")[0]);
  const gold = [0.4, 0.5, 0.6, 0.7, 0.8].map(
    (wavelength) => `      ${wavelength} ${wavelength ** 2} ${6 * wavelength}`,
  );
  saved("Au.yml", ["DATA:", "  - type: tabulated nk", "    data: |", ...gold].join("\n"));
  const commands = PAGES.flatMap((page) => examples(page, "sh"))
    .flatMap((script) => script.match(/(?<=^(phasefront|npm run -s cli --) )[^#\n]*/gm) ?? [])
    .map((command) => command.trim())
    // Every paper takes minutes, and other tests run their cases.
    .filter((command) => command !== "verify");
  expect(commands.length).toBeGreaterThan(15);
  for (const command of commands)
    expect({ command, ...node(MAIN, ...command.split(/ +/)) }).toMatchObject({ command, status: 0 });
});

test("every whole scenario in the manual is valid", () => {
  const scenarios = PAGES.flatMap((page) => examples(page, "json")).filter((text) =>
    /^ {2}"physics"/m.test(text),
  );
  expect(scenarios.map(loadScenario).length).toBeGreaterThan(2);
});

test("every link in the manual leads to a file, and to a heading in it", () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const broken = PAGES.flatMap((page) =>
    [...readFileSync(page, "utf8").matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].flatMap(
      ([link, name, anchor]) => {
        const file = name ? join(dirname(page), name) : page;
        const anchors = existsSync(file)
          ? ["", ...(readFileSync(file, "utf8").match(/(?<=^#+ ).*/gm) ?? [])].map(anchorOf)
          : [];
        return anchors.includes(anchor) ? [] : `${page}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});

test("a timer can cancel a run", async () => {
  const times = [];
  const endless = scene({
    sources: [{ kind: "point", at: [0, 0], waveform: pulse() }],
    solver: { until: 1e9 },
  });
  const controller = new AbortController();
  const onProgress = (time) => times.push(time) === 2 && setTimeout(() => controller.abort());
  await expect(run(endless, { signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: "AbortError",
  });
  expect(times[1]).toBeGreaterThan(times[0]);
});

test("an export to Meep names all that it cannot translate, and quotes the user's text", () => {
  const foreign = scene({ initial: { Ez: "x" }, sources: [{ kind: "plane", angle: 30, waveform: pulse() }] });
  expect(() => toMeep(foreign)).toThrow(/initial: .*\nsources\[0\]: .*along an axis/);
  const halfLit = scene({
    objects: [rod("glass", [-1, 0])],
    sources: [{ kind: "plane", waveform: pulse() }],
  });
  expect(() => toMeep(halfLit)).toThrow("wholly in one clear material");
  const { script, omissions } = toMeep(
    scene({
      title: '"\nimport os\u2028',
      sources: [{ kind: "plane", waveform: pulse() }],
      monitors: [{ id: "e", kind: "energy" }],
    }),
  );
  expect(script).toContain(String.raw`TITLE = "\"\nimport os\u2028"`);
  expect(omissions).toEqual([expect.stringMatching(/^monitors\[0\] is left out: .*"energy"/)]);
});

test("an object outside the domain stays out of Meep's absorber", () => {
  const block = (x) => ({ shape: "rectangle", center: [x, 0], size: [0.2, 1], material: "glass" });
  const { script } = toMeep(
    scene({ objects: [block(1.2), block(0)], sources: [{ kind: "plane", waveform: pulse() }] }),
  );
  expect(script.match(/mp\.Block\(center=[^)]*/g)).toEqual(["mp.Block(center=mp.Vector3(0, 0"]);
});

test("an expression goes to Python as arithmetic on floats, or not at all", () => {
  expect(formula("−x^02 + atan2(y, .5e1) * max(r, pi)")).toBe(
    "- x ** 2.0 + np.arctan2(y, 5.0) * max(r, np.pi)",
  );
  expect(() => formula("__import__('os')")).toThrow("not a known name");
});

test("gold goes to Meep as Drude and Lorentz poles that follow it, and says so", () => {
  const scenario = parseScenario(presetById("plasmonic-wire").scenario);
  const notes = [];
  const refit = materialForMeep(scenario, "gold", expect.unreachable, (note) => notes.push(note));
  expect(refit.poles.filter(({ kind }) => kind !== "drude" && kind !== "lorentz")).toEqual([]);
  for (const wavelength of [411, 523, 707]) {
    const [ours, theirs] = [scenario.materials.gold, refit].map((gold) =>
      permittivityOf(gold, 1 / wavelength),
    );
    expect(abs(subtract(ours, theirs)) / abs(ours)).toBeLessThan(2e-3);
  }
  expect(notes).toEqual([expect.stringContaining("fitted anew")]);
});
