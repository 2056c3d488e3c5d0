import "../styles/dialogs.css";
import {
  Box,
  Clapperboard,
  FileCode,
  FileJson,
  Grid3x3,
  Image as Picture,
  type LucideIcon,
  Triangle,
} from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { Report } from "../../engine/scheduler";
import { namedFields, toNpy, toVtk } from "../../formats/fields";
import { meshAsVtk } from "../../formats/mesh-vtk";
import { Dialog } from "../chrome/Dialog";
import { download, saveScene } from "../export/download";
import { pictureAsPng } from "../export/picture";
import { Lab } from "../lab";
import { MonitorDownloads } from "../plots/MonitorDownloads";
import { notify, notifyError } from "../state/notices";
import { currentScenario } from "../state/scene";
import { closeDialog, useView } from "../state/view";
import { createAnalysisWorker } from "../views/analysis-worker";

async function saveFields(format: "npy" | "vtk"): Promise<void> {
  const { scattered } = useView.getState();
  const snapshot = await Lab.current?.scheduler.readFields(scattered);
  if (!snapshot) throw new Error("There are no fields yet. Wait for the scene to start.");
  const { plan, triples, time } = snapshot;
  const fields = namedFields(triples, plan.scenario.physics, !!plan.program.raster.layers);
  const ending = `${scattered ? "-scattered" : ""}-${fields.map(({ name }) => name).join("-")}.${format}`;
  download(
    ending,
    format === "npy" ? toNpy(fields, plan.program.raster) : toVtk(fields, plan.program.raster, time),
  );
}

async function saveMesh(): Promise<void> {
  const worker = createAnalysisWorker();
  download(
    ".msh",
    await worker.call((api) => api.meshAsGmsh(currentScenario())).finally(() => worker.stop()),
  );
}

async function saveMeshAsVtk(): Promise<void> {
  const worker = createAnalysisWorker();
  const mesh = await worker.call((api) => api.meshOf(currentScenario())).finally(() => worker.stop());
  download("-mesh.vtk", meshAsVtk(mesh));
}

async function saveForMeep(): Promise<void> {
  const { script, omissions } = (await import("../../formats/meep")).toMeep(currentScenario());
  download(".py", script);
  if (omissions.length > 0)
    notify({ tone: "error", title: "The script differs from the scene", detail: omissions.join("\n") });
}

const CHOICES: { label: string; detail: string; icon: LucideIcon; run: () => Promise<void> | void }[] = [
  {
    label: "Picture",
    detail: "PNG, with its colour bar",
    icon: Picture,
    run: async () => download(".png", await pictureAsPng()),
  },
  {
    label: "Video",
    detail: "Records until you stop it",
    icon: Clapperboard,
    run: async () => (await import("../export/video")).recordVideo(),
  },
  {
    label: "Fields for NumPy",
    detail: ".npy, indexed by field, (z,) y and x",
    icon: Grid3x3,
    run: () => saveFields("npy"),
  },
  { label: "Fields for ParaView", detail: ".vtk, with coordinates", icon: Box, run: () => saveFields("vtk") },
  {
    label: "Mesh for Gmsh",
    detail: ".msh, elements that follow the outlines",
    icon: Triangle,
    run: saveMesh,
  },
  {
    label: "Mesh for ParaView",
    detail: ".vtk, with each element's region",
    icon: Triangle,
    run: saveMeshAsVtk,
  },
  { label: "Script for Meep", detail: ".py, for a cluster", icon: FileCode, run: saveForMeep },
  { label: "Scene", detail: "JSON, for this page and the command line", icon: FileJson, run: saveScene },
];

export function Export(): ReactNode {
  const [report, setReport] = useState<Report>();
  useEffect(() => {
    Lab.current?.scheduler.report().then(setReport, () => undefined);
  }, []);
  const choose = async (run: () => Promise<void> | void): Promise<void> => {
    closeDialog();
    try {
      await run();
    } catch (error) {
      notifyError("That could not be exported", error);
    }
  };
  return (
    <Dialog title="Export" onClose={closeDialog}>
      {CHOICES.map(({ label, detail, icon: Icon, run }) => (
        <button key={label} type="button" className="menu-item tall" onClick={() => void choose(run)}>
          <Icon aria-hidden />
          <span>{label}</span>
          <small>{detail}</small>
        </button>
      ))}
      {report && report.scenario.monitors.length > 0 && <h3>Monitors</h3>}
      {report?.scenario.monitors.map((monitor) => (
        <div key={monitor.id} className="row">
          <span className="grow">
            {monitor.id}
            {report.unsettled.includes(monitor.id) && " (still settling)"}
          </span>
          <MonitorDownloads monitor={monitor} report={report} />
        </div>
      ))}
    </Dialog>
  );
}
