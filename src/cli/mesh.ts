import { existsSync, readFileSync } from "node:fs";
import { meshOfScene } from "../analysis/mesh-export";
import { meshAsVtk } from "../formats/mesh-vtk";
import { assignGroups, newMaterials, starterScene, withMesh } from "../mesh/exchange";
import { isGmsh, readGmsh } from "../mesh/gmsh/read";
import { writeGmsh } from "../mesh/gmsh/write";
import { type Mesh, summarise } from "../mesh/mesh";
import { InputError, isInputError, messageOf } from "../scenario/errors";
import { toDocument } from "../scenario/formulas";
import type { Scenario } from "../scenario/schema";
import { type Command, loadScenario, numberOption, parseArguments, toJson } from "./command";
import { checkWritable, writeWhole } from "./files";

function readBytes(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new InputError(
      `${file} cannot be read: ${existsSync(file) ? messageOf(error) : "there is no such file."}`,
    );
  }
}

export function loadMesh(file: string): Mesh {
  const bytes = readBytes(file);
  try {
    return readGmsh(bytes);
  } catch (error) {
    throw isInputError(error) ? new InputError(`${file} is not a valid mesh.\n${error.message}`) : error;
  }
}

/** `map` is a list of GROUP=MATERIAL and GROUP=CONDITION, with commas between. */
export function attachMesh(scenario: Scenario, mesh: Mesh, map: string | undefined): Scenario {
  const pairs = (map?.split(",") ?? []).map((pair): [string, string] => {
    const at = pair.lastIndexOf("=");
    if (at < 1) throw new InputError(`--map takes GROUP=MATERIAL or GROUP=pec|pmc|open, not "${pair}".`);
    return [pair.slice(0, at).trim(), pair.slice(at + 1).trim()];
  });
  const assignments = assignGroups(mesh, scenario, new Map(pairs));
  for (const name of newMaterials(assignments, scenario))
    process.stderr.write(
      `Warning: No material is called "${name}", so that region has ε = 1. Define it, or use --map.\n`,
    );
  return withMesh(scenario, mesh, assignments);
}

export const mesh: Command = (args) => {
  const { values, flags, positionals } = parseArguments(args, {
    values: ["out", "scene", "map", "order", "resolution"],
    flags: ["json"],
    mostPositionals: 1,
  });
  const [name] = positionals;
  if (name === undefined) throw new InputError("Name a Gmsh file or a scenario: phasefront mesh FILE");
  const { out, scene, map } = values;
  const writesScene = out !== undefined && /\.json$/i.test(out);
  if (out !== undefined) checkWritable(out);
  if (!writesScene && (scene ?? map) !== undefined)
    throw new InputError("--scene and --map need --out FILE.json.");
  const [order, resolution] = [
    values.order === undefined
      ? undefined
      : numberOption("order", values.order, "1, 2 or 3", (n) => [1, 2, 3].includes(n)),
    values.resolution === undefined
      ? undefined
      : numberOption("resolution", values.resolution, "a number greater than 0", (n) => n > 0),
  ];

  const isMeshFile = /\.msh\d*$/i.test(name) || (existsSync(name) && isGmsh(readBytes(name)));
  if (isMeshFile && (order ?? resolution) !== undefined)
    throw new InputError("--order and --resolution are for meshing a scenario, and this is a mesh already.");
  const drawn = isMeshFile ? undefined : loadScenario(name);
  const result = drawn ? meshOfScene(drawn, order, resolution) : loadMesh(name);
  if (writesScene) {
    const base = scene === undefined ? (drawn ?? starterScene(result)) : loadScenario(scene);
    writeWhole(out, toJson(toDocument(attachMesh(base, result, map))));
  } else if (out !== undefined) {
    writeWhole(out, /\.vtk$/i.test(out) ? meshAsVtk(result) : writeGmsh(result));
  }

  const summary = summarise(result);
  const lines = [
    `${summary.dimension}D, order ${summary.order}: ${summary.nodes} nodes, ${summary.elements} elements, ${summary.regions} region(s)`,
    ...summary.groups.map(
      (group) => `  ${group.name} (tag ${group.tag}): ${group.elements} × ${group.shape}`,
    ),
  ];
  process.stdout.write(flags.has("json") ? toJson(summary) : `${lines.join("\n")}\n`);
  return Promise.resolve(0);
};
