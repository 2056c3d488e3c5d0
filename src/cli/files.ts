/** Writing the file that `--out` names. */
import {
  accessSync,
  constants,
  existsSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../scenario/errors";

/** Checked before the run, so that no result is lost to a mistyped folder. */
export function checkWritable(file: string): void {
  if (existsSync(file) && statSync(file).isDirectory())
    throw new InputError(`--out: "${file}" is a folder. Name a file.`);
  try {
    accessSync(dirname(file), constants.W_OK);
  } catch {
    throw new InputError(`--out: the folder "${dirname(file)}" does not exist, or cannot be written to.`);
  }
}

/** Replaces a regular file in one move, so that an interruption leaves the old one whole. */
export function writeWhole(file: string, text: string): void {
  if (existsSync(file) && !statSync(file).isFile()) return writeFileSync(file, text);
  // A link is followed, not replaced.
  const target = existsSync(file) ? realpathSync(file) : file;
  const partial = `${target}.${process.pid}.partial`;
  try {
    writeFileSync(partial, text);
    renameSync(partial, target);
  } finally {
    rmSync(partial, { force: true });
  }
}
