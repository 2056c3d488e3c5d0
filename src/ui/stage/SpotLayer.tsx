import type { ReactNode } from "react";
import { type Camera, toPixel } from "../../render/camera";
import { useNotice } from "../state/notices";
import { useRun } from "../state/run";
import { ringAt } from "./paths";

const RADIUS = 11;

/** Rings round the places that a warning or a refusal speaks of. */
export function SpotLayer({ camera }: { camera: Camera }): ReactNode {
  const warnings = useRun(({ plan }) => plan?.warnings);
  const refused = useNotice(({ notice }) => notice?.at);
  const places = refused ?? warnings?.flatMap(({ at }) => at ?? []) ?? [];
  if (places.length === 0) return null;
  return <path className="spots" d={places.map((at) => ringAt(toPixel(camera, at), RADIUS)).join("")} />;
}
