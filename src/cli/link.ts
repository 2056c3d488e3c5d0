import { InputError } from "../scenario/errors";
import { toDocument } from "../scenario/formulas";
import { LONGEST_SAFE_LINK, packFragment } from "../scenario/link";
import { type Command, loadScenario, parseArguments } from "./command";
import { DEFAULT_PORT } from "./serve";

export const link: Command = (args) => {
  const { values, positionals } = parseArguments(args, { values: ["base"], mostPositionals: 1 });
  if (positionals.length === 0)
    throw new InputError("Name a scenario file or a preset: phasefront link FILE|PRESET");
  const { base = `http://localhost:${DEFAULT_PORT}/` } = values;
  if (!/^https?:\/\//i.test(base) || !URL.canParse(base)) {
    throw new InputError(
      `--base must be the lab's address, starting with http:// or https://, not "${base}".`,
    );
  }
  const address = new URL(base);
  address.hash = packFragment(toDocument(loadScenario(positionals[0])));
  process.stdout.write(`${address.href}\n`);
  if (address.href.length > LONGEST_SAFE_LINK) {
    process.stderr.write(
      `Warning: the link has ${address.href.length} characters, and mail may cut it. Send the file too.\n`,
    );
  }
  return Promise.resolve(0);
};
