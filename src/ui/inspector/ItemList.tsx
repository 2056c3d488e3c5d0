import { Activity, Radio, Ruler, Type } from "lucide-react";
import type { KeyboardEvent, MouseEvent, ReactNode } from "react";
import { allRefs, isSameRef, type Item, itemAt, type ItemRef } from "../../editing/items";
import { itemLabel } from "../../editing/names";
import { lookOf } from "../../editing/thermal";
import { clamp } from "../../numerics/scalar";
import type { Scenario } from "../../scenario/schema";
import { select, useScene } from "../state/scene";
import { focusStage } from "../tools";
import { toggled } from "../tools/select";

const idOf = ({ list, index }: ItemRef): string => `item-${list}-${index}`;

/** Arrows choose, Shift adds to the choice, and Enter moves on to the stage, where arrows nudge. */
export function ItemList(): ReactNode {
  const { scenario, selection } = useScene();
  const refs = allRefs(scenario);
  const current = selection.at(-1);
  if (refs.length === 0) return null;

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1, End: Infinity, Home: -Infinity }[event.key];
    if (event.key === "Enter") focusStage();
    if (!step || event.altKey) return;
    const ref =
      refs[clamp(refs.findIndex((other) => current && isSameRef(other, current)) + step, 0, refs.length - 1)];
    select([...(event.shiftKey ? selection.filter((other) => !isSameRef(other, ref)) : []), ref]);
    event.preventDefault();
  };
  const choose = (event: MouseEvent, ref: ItemRef): void =>
    select(event.shiftKey || event.ctrlKey || event.metaKey ? toggled(selection, ref) : [ref]);
  return (
    <div
      className="item-list"
      role="listbox"
      aria-label="In the scene"
      aria-multiselectable
      aria-activedescendant={current && idOf(current)}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      {refs.map((ref) => (
        <div
          key={idOf(ref)}
          id={idOf(ref)}
          ref={current && isSameRef(ref, current) ? reveal : undefined}
          className="item"
          role="option"
          aria-selected={selection.some((other) => isSameRef(other, ref))}
          onClick={(event) => choose(event, ref)}
        >
          <Badge item={itemAt(scenario, ref)} scenario={scenario} />
          <span>{itemLabel(itemAt(scenario, ref), scenario.physics)}</span>
        </div>
      ))}
    </div>
  );
}

/** Scrolls the list alone, so that the inspector stays where the user left it. */
function reveal(row: HTMLElement | null): void {
  const list = row?.parentElement;
  if (list)
    list.scrollTop = clamp(
      list.scrollTop,
      row.offsetTop + row.offsetHeight - list.clientHeight,
      row.offsetTop,
    );
}

function Badge({ item, scenario }: { item: Item; scenario: Scenario }): ReactNode {
  if ("shape" in item) return <span className="swatch" data-material={lookOf(scenario, item.material)} />;
  const Icon = "waveform" in item ? Radio : "id" in item ? Activity : item.kind === "label" ? Type : Ruler;
  return <Icon aria-hidden />;
}
