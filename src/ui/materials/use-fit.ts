import { wrap } from "comlink";
import { useEffect, useState } from "react";
import type { Fit, fitMaterial } from "../../materials/fit";
import type { Samples } from "../../materials/fit/samples";
import { messageOf } from "../../scenario/errors";

interface Outcome {
  fit?: Fit;
  failure?: string;
}

/** In milliseconds. Typing should not start a worker for every key. */
const PAUSE = 200;

/** The fit to these samples, once it is ready. New samples stop the fit that is running. */
export function useFit(samples: Samples | undefined, tolerance: number | undefined): Outcome {
  const [done, setDone] = useState<Outcome & { samples: Samples; tolerance: number | undefined }>();
  useEffect(() => {
    if (!samples) return;
    let worker: Worker | undefined;
    const finish = (outcome: Outcome): void => setDone({ ...outcome, samples, tolerance });
    const timer = setTimeout(() => {
      worker = new Worker(new URL("../../materials/fit/worker.ts", import.meta.url), { type: "module" });
      worker.onerror = () =>
        finish({ failure: "The fitter could not be loaded. Check the connection, and try again." });
      wrap<typeof fitMaterial>(worker)(samples, tolerance).then(
        (fit) => finish({ fit }),
        (error: unknown) => finish({ failure: messageOf(error) }),
      );
    }, PAUSE);
    return () => {
      clearTimeout(timer);
      worker?.terminate();
    };
  }, [samples, tolerance]);
  return done && done.samples === samples && done.tolerance === tolerance ? done : {};
}
