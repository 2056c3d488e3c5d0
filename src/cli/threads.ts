import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { MOST_THREADS, type Threads } from "../solver/bands/crew";

/** Beside the built command line. */
const WORKER_FILE = "./band-worker.js";

/** For the CPU back end. Only large grids use more than one. */
export const nodeThreads = (count = Math.min(availableParallelism(), MOST_THREADS)): Threads => ({
  count,
  spawn() {
    const worker = new Worker(new URL(WORKER_FILE, import.meta.url));
    // The other threads take over the band of one that fails to start.
    worker.on("error", () => undefined).unref();
    return worker;
  },
});
