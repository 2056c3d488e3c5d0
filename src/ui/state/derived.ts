import { useSyncExternalStore } from "react";
import { useRun } from "./run";
import { useScene } from "./scene";
import { useView } from "./view";

export function subscribeToAll(listener: () => void): () => void {
  const unsubscribes = [useScene, useView, useRun].map((store) => store.subscribe(listener));
  return () => unsubscribes.forEach((unsubscribe) => unsubscribe());
}

/** A plain value read from any of the stores. */
export const useDerived = <Value extends string | number | boolean | undefined>(read: () => Value): Value =>
  useSyncExternalStore(subscribeToAll, read);
