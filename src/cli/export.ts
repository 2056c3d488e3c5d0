import { toMeep } from "../formats/meep";
import { InputError, suggest } from "../scenario/errors";
import { type Command, loadScenario, overrideSolver, parseArguments } from "./command";
import { checkWritable, writeWhole } from "./files";

export const exportScene: Command = (args) => {
  const { values, positionals } = parseArguments(args, {
    values: ["to", "resolution", "out"],
    mostPositionals: 1,
  });
  const { to, out } = values;
  if (positionals.length === 0 || to === undefined)
    throw new InputError("Name a scenario and a program: phasefront export FILE|LINK|PRESET --to meep");
  if (to.toLowerCase() !== "meep")
    throw new InputError(`--to "${to}" is not valid. ${suggest(to, ["meep"])}`);
  if (out !== undefined) checkWritable(out);
  const { script, omissions } = toMeep(overrideSolver(loadScenario(positionals[0]), values));
  for (const omission of omissions) process.stderr.write(`Warning: ${omission}\n`);
  if (out === undefined) process.stdout.write(script);
  else writeWhole(out, script);
  return Promise.resolve(0);
};
