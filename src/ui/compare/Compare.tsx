import { PencilRuler } from "lucide-react";
import { type ReactNode, useLayoutEffect, useState } from "react";
import { COMPARISON_VERSION } from "../../analysis/compare/experiment";
import { messageOf } from "../../scenario/errors";
import { toDocument } from "../../scenario/formulas";
import { packFragment } from "../../scenario/link";
import { addressOf, goTo, LAB, usePlace } from "../nav/pages";
import { showScene } from "../opening";
import { useScene } from "../state/scene";
import { Button, CopyLink, Problem, Rows, Segments } from "../views/controls";
import { setupRows } from "./pane-rows";
import { Refinement } from "./Refinement";
import { followLab, FROM_LAB, openComparison, useSetup } from "./setup";
import { SideBySide } from "./SideBySide";

const MODES = { panes: "Side by side", study: "Refinement" };

function linkToComparison(): string {
  const { experiment, show } = useSetup.getState();
  return addressOf(
    "compare",
    {},
    packFragment({ version: COMPARISON_VERSION, ...experiment, scene: toDocument(experiment.scene), show }),
  );
}

function editInLab(): void {
  const { origin, experiment } = useSetup.getState();
  try {
    if (origin !== FROM_LAB) showScene(experiment.scene);
    goTo(addressOf(LAB));
  } catch (error) {
    useSetup.setState({ fault: messageOf(error) });
  }
}

export default function Compare(): ReactNode {
  const scene = useScene((state) => state.scenario);
  const opening = useScene((state) => state.opening);
  const fragment = usePlace((place) => place.fragment);
  const experiment = useSetup((state) => state.experiment);
  const fault = useSetup((state) => state.fault);
  const [mode, setMode] = useState<keyof typeof MODES>("panes");
  useLayoutEffect(() => followLab(scene, opening), [scene, opening]);
  useLayoutEffect(() => {
    if (fragment) openComparison(fragment);
  }, [fragment]);

  return (
    <div className="split">
      <div className="split-main">
        <div className="view-bar top">
          <Segments label="Kind of comparison" value={mode} options={MODES} onChange={setMode} />
          <span className="view-title">{experiment.scene.title}</span>
          <Button isBare label="Edit the scene in the lab" icon={PencilRuler} onClick={editInLab} />
          <CopyLink isBare label="Copy a link to this comparison" address={linkToComparison} />
        </div>
        {fault && <Problem>{fault}</Problem>}
        {mode === "panes" ? <SideBySide experiment={experiment} /> : <Refinement experiment={experiment} />}
      </div>
      <section className="split-side" aria-label="Panes">
        <Rows rows={setupRows()} />
      </section>
    </div>
  );
}
