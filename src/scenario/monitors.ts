import type { Monitor } from "./schema";

export const frequenciesOf = (monitor: Monitor): number[] =>
  "frequencies" in monitor ? monitor.frequencies : [];
