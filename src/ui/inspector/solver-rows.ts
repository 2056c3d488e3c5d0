/** The rows for the method, its options and its grid. */
import { pointsPerWavelength } from "../../engine/guards";
import type { Plan } from "../../engine/plan";
import { AUTO, defaultOf, methodById, METHODS } from "../../methods/registry";
import { roundTo } from "../../numerics/scalar";
import { writePath } from "../../scenario/formulas";
import type { Scenario } from "../../scenario/schema";
import { formatQuantity } from "../../scenario/units";
import type { OptionSpec, OptionValue } from "../../solver/contract";
import { useRun } from "../state/run";
import { currentScenario, editScene } from "../state/scene";
import { type BackendChoice, useView } from "../state/view";
import { choiceRow, folder, numberRow, type Row, sliderRow } from "./form";
import { METHOD_OPTIONS, methodGroups } from "./method-choices";
import { optionRow } from "./option-row";

function readout(label: string, show: (plan: Plan) => string): Row {
  const get = (): string => {
    const { plan } = useRun.getState();
    return plan ? show(plan) : "";
  };
  return { kind: "readout", label, get };
}

function showSampling({ scenario, resolution, program }: Plan): string {
  const points = pointsPerWavelength(scenario, resolution, program);
  if (scenario.physics === "heat" && !Number.isFinite(points))
    return `${program.raster.width} × ${program.raster.height}`;
  return Number.isFinite(points) ? `${roundTo(points, 3)} per wavelength` : "no frequency set";
}

function sceneOptionRow(name: string, spec: OptionSpec): Row {
  const path = ["solver", "options", name];
  const value = (): OptionValue =>
    currentScenario().solver.options[name] ?? defaultOf(spec, currentScenario());
  const row = optionRow(spec, value, (chosen) => void editScene((draft) => writePath(draft, path, chosen)));
  if (row.kind !== "slider") return row;
  const { label, help, min, max, step } = row;
  return sliderRow(label, path, {
    help,
    min,
    max,
    step,
    fallback: Number(defaultOf(spec, currentScenario())),
  });
}

export function solverRows({ solver }: Scenario): Row[] {
  const id = solver.method === AUTO ? useRun.getState().plan?.method : solver.method;
  const options = Object.entries(METHODS.find((method) => method.id === id)?.options ?? {});
  const methodRow = choiceRow(
    "Method",
    ["solver", "method"],
    { Automatic: AUTO, ...METHOD_OPTIONS },
    (draft) => (draft.solver.options = {}),
  );
  return [
    { ...methodRow, groups: () => methodGroups(currentScenario()) },
    ...(solver.method === AUTO ? [readout("In use", ({ method }) => methodById(method).title)] : []),
    ...options.filter(([, spec]) => "choices" in spec).map(([name, spec]) => sceneOptionRow(name, spec)),
    numberRow("Resolution", ["solver", "resolution"], {
      absent: "auto",
      help: "Nodes for each unit of length.",
    }),
    readout("Points", showSampling),
    folder(
      "Advanced",
      [
        ...options
          .filter(([, spec]) => !("choices" in spec))
          .map(([name, spec]) => sceneOptionRow(name, spec)),
        numberRow("Stop at time", ["solver", "until"], { quantity: "time", absent: "never" }),
        {
          kind: "choice",
          label: "Back end",
          options: { Automatic: "auto", WebGPU: "gpu", CPU: "cpu" },
          get: () => useView.getState().backend,
          set: (backend) => useView.setState({ backend: backend as BackendChoice }),
        },
        readout("Cells", ({ program }) => program.cells.toLocaleString("en")),
        readout("Step Δt", ({ program, scenario }) => formatQuantity(program.dt, "time", scenario.unit)),
      ],
      false,
    ),
  ];
}
