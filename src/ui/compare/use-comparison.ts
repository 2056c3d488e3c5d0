import { useEffect, useState } from "react";
import type { Experiment } from "../../analysis/compare/experiment";
import { Comparison } from "./comparison";

/** A comparison that lives as long as the experiment is the same object. A burst of changes builds only the last. */
export function useComparison(experiment: Experiment, delay = 0): Comparison | undefined {
  const [comparison, setComparison] = useState<Comparison>();
  useEffect(() => {
    let created: Comparison | undefined;
    const timer = setTimeout(() => setComparison((created = new Comparison(experiment))), delay);
    return () => {
      clearTimeout(timer);
      created?.dispose();
    };
  }, [experiment, delay]);
  return comparison;
}
