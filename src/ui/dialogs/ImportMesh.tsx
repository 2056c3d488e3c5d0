import "../styles/dialogs.css";
import "../styles/views.css";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { boundsOf } from "../../geometry/rings";
import {
  assignGroups,
  boundsOfMesh,
  CONDITIONS,
  newMaterials,
  planarPoints,
  starterScene,
  UNSET,
  withMesh,
} from "../../mesh/exchange";
import { elementsOf, labelOf, type Mesh, summarise } from "../../mesh/mesh";
import { FITTED } from "../../render/camera";
import { extentsOf } from "../../scenario/domain";
import { materialNames } from "../../scenario/rules";
import type { Scenario } from "../../scenario/schema";
import { Dialog } from "../chrome/Dialog";
import { showScene } from "../opening";
import { CHART_INKS } from "../plots/ChartView";
import { pathThrough } from "../stage/paths";
import { notifyError } from "../state/notices";
import { currentScenario } from "../state/scene";
import { cameraOn, closeDialog, useView } from "../state/view";
import { createAnalysisWorker } from "../views/analysis-worker";
import { Key } from "../views/Key";

const PREVIEW = { width: 500, height: 260 };
/** More triangles than this would draw as a blot. */
const MOST_DRAWN = 20_000;
const CONDITION_LABELS = {
  [UNSET]: "No condition of its own",
  pec: "Metal (PEC)",
  pmc: "Magnetic wall (PMC)",
  open: "Open",
};

export function ImportMesh({ file, bytes }: { file: string; bytes: Uint8Array }): ReactNode {
  const [mesh, setMesh] = useState<Mesh>();
  useEffect(() => {
    const worker = createAnalysisWorker();
    let isWanted = true;
    worker
      .call((api) => api.readMesh(bytes))
      .then(setMesh, (error) => {
        if (!isWanted) return;
        notifyError(`${file} could not be imported`, error);
        closeDialog();
      });
    return () => {
      isWanted = false;
      worker.stop();
    };
  }, [file, bytes]);
  if (!mesh) return null;
  const { nodes, elements, order } = summarise(mesh);
  const counts = `${nodes} nodes and ${elements} elements of order ${order}.`;
  return (
    <Dialog title={`Import ${file}`} onClose={closeDialog}>
      <Assignment file={file} mesh={mesh} counts={counts} />
    </Dialog>
  );
}

/** A mesh that fills the scene's own domain keeps that scene's sources and monitors. */
function baseFor(mesh: Mesh, file: string): { base: Scenario; isKept: boolean } {
  const scene = currentScenario();
  const bounds = boundsOfMesh(mesh);
  const slack = 1e-9 * Math.max(...extentsOf(scene.domain));
  const isKept =
    scene.domain.min.length === mesh.dimension &&
    (["min", "max"] as const).every((end) =>
      bounds[end].every((value, axis) => Math.abs(value - scene.domain[end][axis]) <= slack),
    );
  if (isKept) return { base: scene, isKept };
  const starter = starterScene(mesh);
  const materials = { ...starter.materials, ...scene.materials };
  return { base: { ...starter, title: file.slice(0, 200), unit: scene.unit, materials }, isKept };
}

function Assignment({ file, mesh, counts }: { file: string; mesh: Mesh; counts: string }): ReactNode {
  const inks = CHART_INKS[useView((state) => state.theme)].series;
  const { base, isKept } = useMemo(() => baseFor(mesh, file), [mesh, file]);
  const [guessed] = useState(() => assignGroups(mesh, base));
  const [assignments, setAssignments] = useState(guessed);
  const paths = useMemo(() => {
    const points = planarPoints(mesh);
    const { min, max } = boundsOf([points]);
    const camera = cameraOn(
      { ...base.domain, min: [...min], max: [...max] },
      { stage: PREVIEW, framing: FITTED },
    );
    const corners = (nodes: number[]): string =>
      pathThrough(
        camera,
        nodes.slice(0, 3).map((node) => points[node]),
        true,
      );
    return mesh.regions.map((group) => elementsOf(group).slice(0, MOST_DRAWN).map(corners).join(""));
  }, [mesh, base]);

  const open = (): void => {
    closeDialog();
    try {
      showScene(withMesh(base, mesh, assignments));
    } catch (error) {
      notifyError(`${file} could not be imported`, error);
    }
  };
  const materials = [...materialNames(base), ...newMaterials(guessed, base)].map((name) => [
    name,
    materialNames(base).includes(name) ? name : `${name} (new, ε = 1)`,
  ]);
  const conditions = ([UNSET, ...CONDITIONS] as const).map((name) => [name, CONDITION_LABELS[name]]);
  const rows = (kind: "regions" | "boundaries", choices: string[][]): ReactNode =>
    [...assignments[kind]].map(([label, value]) => (
      <label key={label} className="row">
        {kind === "regions" && (
          <Key colour={mesh.regions.findIndex((group) => labelOf(group, mesh) === label) % inks.length} />
        )}
        <span className="grow">{label}</span>
        <select
          className="input"
          value={value}
          onChange={({ target }) =>
            setAssignments({ ...assignments, [kind]: new Map(assignments[kind]).set(label, target.value) })
          }
        >
          {choices.map(([name, text]) => (
            <option key={name} value={name}>
              {text}
            </option>
          ))}
        </select>
      </label>
    ));

  return (
    <form action={open}>
      <svg
        className="preview"
        viewBox={`0 0 ${PREVIEW.width} ${PREVIEW.height}`}
        role="img"
        aria-label="The mesh"
      >
        {paths.map((d, i) => (
          <path
            key={i}
            d={d}
            style={{
              fill: inks[i % inks.length],
              fillOpacity: 0.18,
              stroke: inks[i % inks.length],
              strokeWidth: 0.6,
            }}
          />
        ))}
      </svg>
      <p className="note" role="status">
        {counts}{" "}
        {isKept
          ? "It replaces the drawing, and the sources and monitors stay."
          : "It opens as a new scene, with one source."}{" "}
        An edge with no condition of its own takes the domain's if it lies on a side, and is otherwise metal.
      </p>
      <h3>Regions</h3>
      {rows("regions", materials)}
      {assignments.boundaries.size > 0 && <h3>Boundaries</h3>}
      {rows("boundaries", conditions)}
      <div className="row">
        <span className="grow" />
        <button className="button primary" data-autofocus>
          Solve on this mesh
        </button>
      </div>
    </form>
  );
}
