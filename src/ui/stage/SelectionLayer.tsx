import type { ReactNode } from "react";
import { anchorsOf, drawnOutline, itemAt } from "../../editing/items";
import { type Camera, toPixel } from "../../render/camera";
import { useScene } from "../state/scene";
import { pathThrough } from "./paths";

export function SelectionLayer({ camera }: { camera: Camera }): ReactNode {
  const { scenario, selection } = useScene();
  return selection.map((ref, i) => {
    const item = itemAt(scenario, ref);
    if ("shape" in item) {
      const d = drawnOutline(item, scenario).map((ring) => pathThrough(camera, ring, true));
      return <path key={i} className="selected" d={d.join("")} />;
    }
    return anchorsOf(item).map((anchor, k) => {
      const { x, y } = toPixel(camera, anchor);
      return <circle key={k} className="selected" cx={x} cy={y} r={12} />;
    });
  });
}
