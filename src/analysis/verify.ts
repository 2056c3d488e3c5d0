/** Recomputes the papers' cases through the engine that the page runs. */
import type { BackendName } from "../engine/backend";
import type { Gpu } from "../gpu/device";
import { InputError, messageOf, suggest } from "../scenario/errors";
import { type CaseContext, type Check, holds, near, type PaperCase } from "./checks";
import { type Paper, PAPERS } from "./papers";

export interface VerifyRow extends Check {
  paper: string;
  case: string;
  backend: BackendName;
  pass: boolean;
}

export interface VerifyProgress {
  /** Cases finished, out of `total`. */
  done: number;
  total: number;
  /** The case that is starting. Undefined at the end. */
  next: { paper: string; case: string } | undefined;
  /** The rows of the case that has just finished. */
  rows: VerifyRow[];
}

export interface VerifyOptions {
  /** Includes the slow cases. */
  full?: boolean;
  /** Cases that fit float32 run on it. */
  gpu?: Gpu;
  /** Aborting it rejects the verification with its reason, at the next pause between runs. */
  signal?: AbortSignal;
  onProgress?: (progress: VerifyProgress) => void;
}

export function paperById(id: string): Paper {
  const paper = PAPERS.find((candidate) => candidate.id === id.padStart(2, "0"));
  if (paper) return paper;
  const known = PAPERS.map((candidate) => candidate.id);
  throw new InputError(`There are no cases for "${id}". ${suggest(id, known)}`);
}

/** With no ids, every paper is verified. */
export async function verifyPapers(
  ids: readonly string[],
  options: VerifyOptions = {},
): Promise<VerifyRow[]> {
  const papers = ids.length > 0 ? [...new Set(ids.map(paperById))] : PAPERS;
  const lists = await Promise.all(papers.map((paper) => paper.load()));
  const queue = lists.flatMap((cases, i) =>
    cases.filter(({ isSlow }) => options.full || !isSlow).map((item) => ({ paper: papers[i].id, item })),
  );

  const all: VerifyRow[] = [];
  let rows: VerifyRow[] = [];
  for (const [done, { paper, item }] of queue.entries()) {
    options.onProgress?.({ done, total: queue.length, next: { paper, case: item.name }, rows });
    rows = await verifyCase(paper, item, options);
    all.push(...rows);
  }
  options.onProgress?.({ done: queue.length, total: queue.length, next: undefined, rows });
  return all;
}

/** A case that throws gives one failing row, so that the rest still run. */
export async function verifyCase(
  paper: string,
  item: PaperCase,
  { gpu, signal }: VerifyOptions,
): Promise<VerifyRow[]> {
  const context: CaseContext = {
    gpu: item.fitsFloat32 ? gpu : undefined,
    async pause() {
      await new Promise((resolve) => setTimeout(resolve));
      signal?.throwIfAborted();
    },
  };
  let checks: Check[];
  try {
    await context.pause();
    checks = await item.run(context);
  } catch (error) {
    signal?.throwIfAborted();
    checks = [{ ...near("runs to its end", 0, 1, 0, "exact"), note: messageOf(error) }];
  }
  const backend = context.gpu ? "gpu" : "cpu";
  return checks.map((check) => ({ paper, case: item.name, ...check, backend, pass: holds(check) }));
}
