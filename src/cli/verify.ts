import { verifyPapers, type VerifyProgress, type VerifyRow } from "../analysis/verify";
import { roundTo } from "../numerics/scalar";
import { InputError, suggest } from "../scenario/errors";
import { type Command, parseArguments, toJson } from "./command";
import { openNodeGpu } from "./node-gpu";

const BACKENDS = ["cpu", "gpu"];

const show = (value: number): string =>
  value !== 0 && (Math.abs(value) < 1e-2 || Math.abs(value) >= 1e5)
    ? value.toExponential(4)
    : String(roundTo(value, 5));

function describe({
  quantity,
  got,
  expected,
  tolerance,
  least,
  relation,
  basis,
  note,
  pass,
}: VerifyRow): string {
  const wanted = {
    near:
      least === undefined
        ? `${show(expected)} ± ${roundTo(tolerance, 2).toExponential()}`
        : `${show(expected)}, allowing ${show(least)} to ${show(expected + tolerance)}`,
    atMost: `at most ${show(expected)}`,
    atLeast: `at least ${show(expected)}`,
  }[relation];
  return `  ${pass ? "ok  " : "FAIL"} ${quantity}: ${show(got)} (${basis}: ${wanted})${note ? `. ${note}` : ""}\n`;
}

export const verify: Command = async (args) => {
  const { values, flags, positionals } = parseArguments(args, {
    values: ["backend"],
    flags: ["full", "json"],
    mostPositionals: Infinity,
  });
  const { backend = "cpu" } = values;
  if (!BACKENDS.includes(backend))
    throw new InputError(`--backend "${backend}" is not valid. ${suggest(backend, BACKENDS)}`);

  const onProgress = ({ done, total, next, rows }: VerifyProgress): void => {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
    if (rows.length > 0 && !flags.has("json"))
      process.stdout.write(
        `${rows[0].paper} ${rows[0].case} (${rows[0].backend})\n${rows.map(describe).join("")}`,
      );
    if (next && process.stderr.isTTY)
      process.stderr.write(`Case ${done + 1} of ${total}: ${next.paper} ${next.case}`);
  };
  const gpu = backend === "gpu" ? await openNodeGpu() : undefined;
  const rows = await verifyPapers(positionals, { full: flags.has("full"), gpu, onProgress });
  if (flags.has("json")) process.stdout.write(toJson(rows));
  const failed = rows.filter(({ pass }) => !pass).length;
  process.stderr.write(`${rows.length - failed} passed, ${failed} failed\n`);
  return failed === 0 ? 0 : 1;
};
