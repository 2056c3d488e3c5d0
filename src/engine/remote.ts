/** The main thread's side of `worker.ts`. */
import { type Remote, wrap } from "comlink";
import type { Precision } from "../solver/contract";
import type { Watch } from "../solver/solid-contract";
import type { Backend, Batch, BatchOutput } from "./backend";
import type { Plan } from "./plan";
import type { WorkerApi } from "./worker";

/** A worker that starts on first use. If it crashes, its pending calls fail and the next call starts another. */
export class LazyWorker<Api> {
  private running: { worker: Worker; api: Remote<Api> } | undefined;
  private readonly pending = new Set<(error: Error) => void>();

  constructor(private readonly spawn: () => Worker) {}

  call<Result>(task: (api: Remote<Api>) => Promise<Result>): Promise<Result> {
    const { api } = (this.running ??= this.start());
    return new Promise((resolve, reject) => {
      this.pending.add(reject);
      void task(api)
        .then(resolve, reject)
        .finally(() => this.pending.delete(reject));
    });
  }

  stop(reason = "The run has ended."): void {
    this.running?.worker.terminate();
    this.running = undefined;
    for (const reject of this.pending) reject(new Error(reason));
    this.pending.clear();
  }

  private start(): { worker: Worker; api: Remote<Api> } {
    const worker = this.spawn();
    worker.addEventListener("error", ({ message }) =>
      this.stop(`The solver's worker stopped: ${message ?? "it could not be loaded"}.`),
    );
    return { worker, api: wrap<Api>(worker) };
  }
}

export class EngineWorker extends LazyWorker<WorkerApi> {
  constructor() {
    super(() => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }));
  }
}

let nextId = 0;

/** The CPU back end, running in a worker. */
export class RemoteBackend implements Backend {
  precision: Precision = "double";
  private readonly id = nextId++;

  /** With `previous`, whose program must have the same layout key, the fields carry on from it. */
  static async create(
    plan: Plan,
    worker: EngineWorker,
    previous?: RemoteBackend,
    tell?: Watch["onProgress"],
  ): Promise<RemoteBackend> {
    const backend = new RemoteBackend(worker);
    const created = await worker.call((api) => api.create(backend.id, plan, previous?.id, tell));
    plan.warnings = created.warnings;
    backend.precision = created.precision;
    return backend;
  }

  private constructor(private readonly worker: EngineWorker) {}

  run(batch: Batch): Promise<BatchOutput> {
    return this.worker.call((api) => api.run(this.id, batch));
  }

  readSpectra(): Promise<Float64Array[]> {
    return this.worker.call((api) => api.readSpectra(this.id));
  }

  readState(): Promise<Float64Array> {
    return this.worker.call((api) => api.readState(this.id));
  }

  dispose(): void {
    // A worker that has stopped holds nothing to free.
    this.worker.call((api) => api.dispose(this.id)).catch(() => undefined);
  }
}
