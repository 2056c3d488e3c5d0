import "../styles/inspector.css";
import { type ReactNode, useEffect, useRef } from "react";
import { itemAt } from "../../editing/items";
import { itemLabel } from "../../editing/names";
import { useRun } from "../state/run";
import { useScene } from "../state/scene";
import { useView } from "../state/view";
import { displayRows } from "./display-rows";
import { folder } from "./form";
import { groupRows, itemRows } from "./item-rows";
import { ItemList } from "./ItemList";
import { Panel } from "./panel";
import { parameterRows } from "./parameter-rows";
import { sceneRows } from "./scene-rows";
import { solverRows } from "./solver-rows";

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
    const selected =
      selection.length > 1
        ? [folder(`${selection.length} items`, groupRows(scenario, selection))]
        : selection.map((ref) =>
            folder(itemLabel(itemAt(scenario, ref), scenario.physics).split(":")[0], itemRows(scenario, ref)),
          );
    const rows = [
      ...selected.filter((row) => row.kind === "folder" && row.rows.length > 0),
      folder("Display", displayRows(scenario)),
      folder("Solver", solverRows(scenario)),
      folder("Scene", sceneRows(scenario), false),
      folder("Parameters", parameterRows(scenario), false),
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
