import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { MOST_THREADS, type Threads } from "../solver/bands/crew";
import { BAND_WORKER } from "./folders";

/** For the CPU back end. Only large grids use more than one. */
export const nodeThreads = (count = Math.min(availableParallelism(), MOST_THREADS)): Threads => ({
  count,
  spawn() {
    const worker = new Worker(BAND_WORKER);
    // The other threads take over the band of one that fails to start.
    worker.on("error", () => undefined).unref();
    return worker;
  },
});
