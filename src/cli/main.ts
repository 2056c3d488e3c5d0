#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { version } from "../../package.json";
import { isInputError, messageOf, suggest, InputError } from "../scenario/errors";
import type { Command } from "./command";

const COMMANDS: Record<string, { usage: string; summary: string; load(): Promise<Command> }> = {
  serve: {
    usage: "serve [--port N]",
    summary: "Serve the lab on localhost.",
    load: async () => (await import("./serve")).serve,
  },
  run: {
    usage:
      "run FILE|LINK|PRESET [--method ID] [--resolution N] [--accuracy E [--time-limit SECONDS]] [--mesh FILE.msh [--map GROUP=NAME,…]] [--backend auto|cpu|gpu] [--precision single|double] [--threads N] [--out FILE]",
    summary: "Solve a scenario and print the result as JSON.",
    load: async () => (await import("./run")).run,
  },
  converge: {
    usage:
      "converge FILE|LINK|PRESET [--method ID] [--levels N | --resolutions A,B,…] [--measure auto|monitors|field] [--backend auto|cpu|gpu] [--json]",
    summary: "Refine the grid, and print each level's error and cost, and the fitted order.",
    load: async () => (await import("./converge")).converge,
  },
  sweep: {
    usage:
      "sweep FILE|LINK|PRESET --vary NAME[=FROM:TO:COUNT|=A,B,…]… [--method ID] [--resolution N] [--threads N] [--backend auto|cpu|gpu] [--shard K/N] [--out FILE] [--plot FILE.svg]",
    summary: "Vary parameters, on all cores. With --out it resumes. `sweep --merge FILE…` joins shards.",
    load: async () => (await import("./sweep")).sweep,
  },
  export: {
    usage: "export FILE|LINK|PRESET --to meep [--resolution N] [--out FILE]",
    summary: "Print a Python script that solves the scenario in Meep.",
    load: async () => (await import("./export")).exportScene,
  },
  link: {
    usage: "link FILE|PRESET [--base URL]",
    summary: "Print the scenario's share link.",
    load: async () => (await import("./link")).link,
  },
  methods: {
    usage: "methods [FILE|PRESET] [--json]",
    summary: "List the methods, and whether each can solve the scenario.",
    load: async () => (await import("./methods")).methods,
  },
  verify: {
    usage: "verify [PAPER…] [--full] [--backend cpu|gpu] [--json]",
    summary: "Recompute the papers' test cases, and fail if one does not hold.",
    load: async () => (await import("./verify")).verify,
  },
  material: {
    usage:
      "material [FILE|NAME] [--wavelengths MIN,MAX] [--tolerance E] [--poles N] [--unit U] [--columns n,k] [--negative-loss flip|zero] [--scene-unit U] [--json]",
    summary: "Fit a passive model to measured data, or print a library material. Wavelengths are in µm.",
    load: async () => (await import("./material")).material,
  },
  mesh: {
    usage:
      "mesh FILE.msh|FILE|PRESET [--resolution N] [--order 1|2|3] [--out FILE.msh | --out FILE.vtk | --out FILE.json [--scene FILE] [--map GROUP=NAME,…]] [--json]",
    summary:
      "Check and describe a Gmsh file, or mesh a scenario. Save the result as a mesh or as a scenario.",
    load: async () => (await import("./mesh")).mesh,
  },
  bench: {
    usage: "bench [NAME…] [--json] [--plot FILE.svg]",
    summary: "Measure speed against Meep and the streaming limit, GPU memory and the page's size.",
    load: async () => (await import("./bench")).bench,
  },
};

function help(names: string[]): string {
  return names.map((name) => `phasefront ${COMMANDS[name].usage}\n    ${COMMANDS[name].summary}\n`).join("");
}

async function main([name, ...args]: string[]): Promise<number> {
  const names = Object.keys(COMMANDS);
  if (name === undefined) {
    process.stderr.write(help(names));
    return 2;
  }
  if (name === "--version") {
    process.stdout.write(`${version}\n`);
    return 0;
  }
  const isCommand = names.includes(name);
  if (name === "help" || [name, ...args].some((arg) => arg === "--help" || arg === "-h")) {
    process.stdout.write(help(isCommand ? [name] : names));
    return 0;
  }
  if (!isCommand) throw new InputError(`"${name}" is not a command. ${suggest(name, names)}`);
  return (await COMMANDS[name].load())(args);
}

// Node 20 optimises set-up code that is about to finish, which on one core costs a third of a short run.
if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=1000000");

// A reader that stops early, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

const exitCode = await main(process.argv.slice(2)).catch((error: unknown) => {
  process.stderr.write(`${messageOf(error)}\n`);
  return isInputError(error) ? 2 : 1;
});
// Dawn keeps the event loop alive, so leave explicitly once the output has drained.
process.stdout.write("", () => process.exit(exitCode));
