export type PageCounters = Record<"frames" | "jobs" | "created" | "liveBytes", number>;

/** Its text is run in the page, before the page's own code, so it may use nothing from outside itself. */
export function installCounters(): void {
  const counters: PageCounters = { frames: 0, jobs: 0, created: 0, liveBytes: 0 };
  Object.assign(globalThis, { counters });

  const after = <Result, Owner extends object>(
    prototype: Owner,
    name: keyof Owner,
    note: (result: Result, owner: Owner) => unknown,
  ): void => {
    const original = prototype[name] as (...args: unknown[]) => Result;
    const noting = function (this: Owner, ...args: unknown[]): Result {
      const result = original.apply(this, args);
      note(result, this);
      return result;
    };
    Object.assign(prototype, { [name]: noting });
  };
  const sizes = new WeakMap<object, number>();
  const noteCreation = (resource: GPUBuffer | GPUTexture): void => {
    // Every texture is counted at eight bytes a texel.
    const bytes =
      "size" in resource ? resource.size : 8 * resource.width * resource.height * resource.depthOrArrayLayers;
    sizes.set(resource, bytes);
    counters.liveBytes += bytes;
    counters.created++;
  };
  const noteDestruction = (_: unknown, resource: object): void => {
    counters.liveBytes -= sizes.get(resource) ?? 0;
    sizes.delete(resource);
  };
  after(GPUDevice.prototype, "createBuffer", noteCreation);
  after(GPUDevice.prototype, "createTexture", noteCreation);
  after(GPUDevice.prototype, "createBindGroup", () => counters.created++);
  after(GPUBuffer.prototype, "destroy", noteDestruction);
  after(GPUTexture.prototype, "destroy", noteDestruction);
  after(GPUQueue.prototype, "submit", () => counters.jobs++);
  after(globalThis.Worker.prototype, "postMessage", () => counters.jobs++);

  const countFrame = (): void => {
    counters.frames++;
    globalThis.requestAnimationFrame(countFrame);
  };
  countFrame();
}
