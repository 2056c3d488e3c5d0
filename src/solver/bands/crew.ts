/**
 * Threads that share a step's bands through shared memory. Each has a band of its own, which so stays in its cache.
 * The leading thread takes any band that has not been claimed, so a helper that is late to start holds nothing up.
 */

/** A kernel's name and its arguments. */
export type Call = readonly [kernel: string, ...args: number[]];
export type Kernels = Record<string, (...args: number[]) => number>;

/** What a helper is sent. */
export interface Job {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  setUp: readonly Call[];
  band: number;
  calls: readonly Call[];
  control: Int32Array;
}

/** A worker that passes each message to `work`. */
export interface Helper {
  postMessage(job: Job): void;
  terminate(): unknown;
}

export interface Threads {
  /** The most to use, the calling one included. That one must be allowed to block, so not a page's main thread. */
  count: number;
  spawn(): Helper;
}

/** Unless more are asked for. Beyond this, a step waits for memory and not for cores. */
export const MOST_THREADS = 8;

/** The control words lie on cache lines of their own. */
const LINE = 16;
const ROUND = 0;
const DISMISSED = -1;
/** The last round in which a band was claimed, and in which it was finished. */
const claimOf = (band: number): number => LINE * (1 + band);
const finishOf = (band: number): number => claimOf(band) + 1;
/** Looks before a thread sleeps: some tens of microseconds, which is about what waking it would cost. */
const SPINS = 20_000;
/** Milliseconds after which a helper that has claimed a band is taken to have crashed. */
const PATIENCE = 60_000;

export function runCalls(kernels: Kernels, calls: readonly Call[]): void {
  for (let i = 0; i < calls.length; i++) kernels[calls[i][0]](calls[i][1], calls[i][2]);
}

export function setUpKernels(kernels: Kernels, calls: readonly Call[]): void {
  for (const [kernel, ...args] of calls) kernels[kernel](...args);
}

/** Gives the word's new value, or `old` if the time runs out. */
function awaitChange(control: Int32Array, word: number, old: number, milliseconds: number): number {
  for (let spin = 0; spin < SPINS && Atomics.load(control, word) === old;) spin++;
  while (Atomics.wait(control, word, old, milliseconds) === "ok");
  return Atomics.load(control, word);
}

const claim = (control: Int32Array, band: number, round: number): boolean =>
  Atomics.compareExchange(control, claimOf(band), previous(round), round) === previous(round);

const ROUNDS = 2 ** 30;
const previous = (round: number): number => (round + ROUNDS - 1) % ROUNDS;

/** A helper's side. It returns when the job is over. */
export function work({ module, memory, setUp, band, calls, control }: Job): void {
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as Kernels;
  setUpKernels(kernels, setUp);
  for (let round = 0; (round = awaitChange(control, ROUND, round, Infinity)) !== DISMISSED;) {
    if (!claim(control, band, round)) continue;
    runCalls(kernels, calls);
    Atomics.store(control, finishOf(band), round);
    Atomics.notify(control, finishOf(band));
  }
}

export class Crew {
  private readonly helpers: Helper[];
  private control: Int32Array | undefined;
  private bands: readonly (readonly Call[])[] = [];
  private round = 0;

  constructor(threads: Threads, size: number) {
    this.helpers = Array.from({ length: size - 1 }, () => threads.spawn());
  }

  /** Ends the last job, and starts one with a band for each thread. */
  assign(job: Pick<Job, "module" | "memory" | "setUp">, bands: readonly (readonly Call[])[]): void {
    this.dismiss();
    const control = (this.control = new Int32Array(new SharedArrayBuffer(4 * claimOf(bands.length))));
    [this.bands, this.round] = [bands, 0];
    this.helpers.forEach((helper, i) =>
      helper.postMessage({ ...job, band: i + 1, calls: bands[i + 1], control }),
    );
  }

  /** Runs every band once. */
  run(kernels: Kernels): void {
    const { control, bands } = this;
    if (!control) throw new Error("The run has ended.");
    const round = (this.round = (this.round + 1) % ROUNDS);
    Atomics.store(control, ROUND, round);
    Atomics.notify(control, ROUND);
    for (let band = 0; band < bands.length; band++) {
      if (!claim(control, band, round)) continue;
      runCalls(kernels, bands[band]);
      Atomics.store(control, finishOf(band), round);
    }
    for (let band = 1; band < bands.length; band++) {
      if (awaitChange(control, finishOf(band), previous(round), PATIENCE) !== round)
        throw new Error("One of the solver's threads has stopped.");
    }
  }

  dispose(): void {
    this.dismiss();
    for (const helper of this.helpers.splice(0)) helper.terminate();
  }

  private dismiss(): void {
    if (!this.control) return;
    Atomics.store(this.control, ROUND, DISMISSED);
    Atomics.notify(this.control, ROUND);
    this.control = undefined;
  }
}
