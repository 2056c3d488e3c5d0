import { METHODS } from "../methods/registry";
import { type Command, loadScenario, parseArguments, toJson } from "./command";

export const methods: Command = (args) => {
  const { flags, positionals } = parseArguments(args, { flags: ["json"], mostPositionals: 1 });
  const scenario = positionals.length > 0 ? loadScenario(positionals[0]) : undefined;
  const rows = METHODS.map((method) => {
    const obstacle = scenario && method.obstacle(scenario);
    return {
      id: method.id,
      title: method.title,
      supported: !obstacle,
      reason: obstacle ?? null,
      summary: method.summary,
    };
  });

  const width = Math.max(...rows.map(({ id }) => id.length)) + 2;
  const lines = rows.map(
    ({ id, reason, summary }) =>
      `${id.padEnd(width)}${reason ? `Cannot solve this scene. ${reason}` : summary}\n`,
  );
  process.stdout.write(flags.has("json") ? toJson(rows) : lines.join(""));
  return Promise.resolve(0);
};
