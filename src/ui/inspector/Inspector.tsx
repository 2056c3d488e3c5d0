import "../styles/inspector.css";
import { type ReactNode, useEffect, useRef } from "react";
import { itemAt } from "../../editing/items";
import { itemLabel } from "../../editing/names";
import { useRun } from "../state/run";
import { useScene } from "../state/scene";
import { useView } from "../state/view";
import { folder } from "./form";
import { itemRows } from "./item-rows";
import { ItemList } from "./ItemList";
import { Panel } from "./panel";
import { additionRows, displayRows, sceneRows, solverRows } from "./scene-rows";

export function Inspector(): ReactNode {
  const { scenario, selection } = useScene();
  const plan = useRun((state) => state.plan);
  const view = useView();
  const host = useRef<HTMLDivElement>(null);
  const panel = useRef<Panel>(undefined);

  useEffect(() => {
    panel.current = host.current ? new Panel(host.current) : undefined;
    return () => panel.current?.dispose();
  }, []);

  useEffect(() => {
    const selected = selection
      .slice(0, 1)
      .map((ref) => folder(itemLabel(itemAt(scenario, ref)), itemRows(scenario, ref)));
    const rows = [
      ...additionRows(),
      ...selected,
      folder("Display", displayRows(scenario)),
      folder("Solver", solverRows(scenario)),
      folder("Scene", sceneRows(scenario), false),
    ];
    panel.current?.show(rows, JSON.stringify(selection));
  }, [scenario, selection, plan, view]);

  return (
    <aside className="inspector" aria-label="Inspector">
      {scenario.description && <p className="description">{scenario.description}</p>}
      <ItemList />
      <div ref={host} />
    </aside>
  );
}
