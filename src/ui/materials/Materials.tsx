import "../styles/materials.css";
import { type ReactNode, useState } from "react";
import type { Material } from "../../scenario/schema";
import { Dialog } from "../chrome/Dialog";
import { currentScenario } from "../state/scene";
import { closeDialog, type MaterialDialog } from "../state/view";
import { Segments } from "../views/controls";
import { type Draft, Editor } from "./Editor";
import { Importer } from "./Importer";
import { Library } from "./Library";
import { blankDraft } from "./scene-materials";

const TABS = { library: "Library", import: "Your data", edit: "Poles" };

export function Materials({ edit, data }: MaterialDialog): ReactNode {
  const [tab, setTab] = useState<keyof typeof TABS>(data ? "import" : edit ? "edit" : "library");
  const [draft, setDraft] = useState<Draft>(() => {
    const scenario = currentScenario();
    if (!edit) return blankDraft(scenario);
    return { name: edit, material: scenario.materials[edit], unit: scenario.unit, isInScene: true };
  });
  const startEditing = (name: string, material: Material): void => {
    setDraft({ name, material, unit: material.origin?.unit, isInScene: false });
    setTab("edit");
  };

  // All three stay mounted, so that looking at one loses nothing typed in another.
  return (
    <Dialog title="Materials" isWide onClose={closeDialog}>
      <div className="materials">
        <Segments label="Where the material comes from" value={tab} options={TABS} onChange={setTab} />
        <div className="material-tab" hidden={tab !== "library"}>
          <Library onEdit={startEditing} />
        </div>
        <div className="material-tab" hidden={tab !== "import"}>
          <Importer file={data} onEdit={startEditing} />
        </div>
        <div className="material-tab" hidden={tab !== "edit"}>
          <Editor draft={draft} onChange={setDraft} />
        </div>
      </div>
    </Dialog>
  );
}
