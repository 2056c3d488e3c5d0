import { useEffect, useRef, useState } from "react";
import { dispersionAt, type Measured, measureDispersion, type Model } from "../../analysis/dispersion";
import { maxAbs } from "../../numerics/scalar";
import { messageOf } from "../../scenario/errors";
import { chooseGpu } from "../browser-gpu";
import { useView } from "../state/view";

const POINTS = [3, 4, 6, 10, 16, 30];

export interface Measurements {
  /** For each model. An unstable one has none. */
  waves: Measured[][];
  /** The largest difference from the predicted phase speed. */
  gap: number;
  backend: "cpu" | "gpu";
  isDone: boolean;
  failure?: string;
}

export const isStable = ({ courant, limit }: Model): boolean => courant <= limit * (1 + 1e-12);

/** Runs waves on each model's real kernel. The results are dropped when the models or the angle change. */
export function useMeasurements(
  models: Model[],
  angle: number,
): [Measurements | undefined, () => Promise<void>] {
  const [measurements, setMeasurements] = useState<Measurements>();
  const round = useRef(0);
  useEffect(() => {
    const rounds = round;
    setMeasurements(undefined);
    return () => void rounds.current++;
  }, [models, angle]);

  const measure = async (): Promise<void> => {
    const own = ++round.current;
    const { gpu } = await chooseGpu(useView.getState().backend);
    const waves = models.map((): Measured[] => []);
    const publish = (ending?: { failure?: string }): void => {
      const gaps = models.flatMap((model, i) =>
        waves[i].map((wave) => wave.phaseSpeed - dispersionAt(model, wave).phaseSpeed),
      );
      const copies = waves.map((list) => [...list]);
      if (round.current === own)
        setMeasurements({
          waves: copies,
          gap: maxAbs(gaps),
          backend: gpu ? "gpu" : "cpu",
          isDone: !!ending,
          ...ending,
        });
    };
    try {
      for (const [i, model] of models.entries()) {
        for (const points of isStable(model) ? POINTS : []) {
          publish();
          await new Promise((resolve) => setTimeout(resolve));
          if (round.current !== own) return;
          waves[i].push(
            await measureDispersion(model.scheme, model.dimension, model.courant, { points, angle }, gpu),
          );
        }
      }
      publish({});
    } catch (error) {
      publish({ failure: messageOf(error) });
    }
  };
  return [measurements, measure];
}
