import { Activity, Radio } from "lucide-react";
import type { ReactNode } from "react";
import { allRefs, isSameRef, itemAt } from "../../editing/items";
import { itemLabel } from "../../editing/names";
import { select, useScene } from "../state/scene";

export function ItemList(): ReactNode {
  const { scenario, selection } = useScene();
  return (
    <div className="item-list" role="group" aria-label="In the scene">
      {allRefs(scenario).map((ref) => {
        const item = itemAt(scenario, ref);
        const Icon = "waveform" in item ? Radio : Activity;
        return (
          <button
            key={ref.list + ref.index}
            type="button"
            className="item"
            aria-pressed={selection.some((other) => isSameRef(other, ref))}
            onClick={() => select([ref])}
          >
            {"shape" in item ? (
              <span className="swatch" data-material={item.material} />
            ) : (
              <Icon aria-hidden />
            )}
            <span>{itemLabel(item)}</span>
          </button>
        );
      })}
    </div>
  );
}
