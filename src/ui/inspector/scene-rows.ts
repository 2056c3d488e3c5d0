/** The rows that do not depend on the selection. */
import { ensureMaterial, freshName } from "../../editing/defaults";
import { materialLabel } from "../../editing/names";
import { adaptToHeat } from "../../editing/thermal";
import { pointsPerWavelength } from "../../engine/guards";
import type { Quantity } from "../../engine/painter";
import type { Plan } from "../../engine/plan";
import { AUTO, METHODS } from "../../methods/registry";
import { roundTo } from "../../numerics/scalar";
import { AXIS_NAMES, boundariesOf, isInSpace } from "../../scenario/domain";
import { fieldNames } from "../../scenario/fields";
import { materialNames, VACUUM } from "../../scenario/rules";
import type { Boundary, Scenario } from "../../scenario/schema";
import { formatQuantity } from "../../scenario/units";
import { quantitiesOf } from "../quantities";
import { notify } from "../state/notices";
import { useRun } from "../state/run";
import { currentScenario, editScene } from "../state/scene";
import { type BackendChoice, useView } from "../state/view";
import { button, choiceRow, folder, numberRow, pointRows, type Row, textRow } from "./form";
import { heatRows } from "./heat-rows";
import { solidViewRows } from "./solid-rows";
import { optionRow } from "./option-row";
import { materialOptions } from "./item-rows";
import { keepRealMaterials, libraryRow, materialRows } from "./material-rows";

export function displayRows({ physics, sources, domain }: Scenario): Row[] {
  const scattered: Row = {
    kind: "toggle",
    label: "Scattered only",
    help: "Takes the plane wave away, leaving what the objects add.",
    get: () => useView.getState().scattered,
    set: (value) => useView.setState({ scattered: value }),
  };
  const exact: Row = {
    kind: "toggle",
    label: "Exact wave",
    help: "Dashes where the waves of point and plane sources would be in empty space. In 1D, the exact solution.",
    get: () => useView.getState().showsExact,
    set: (showsExact) => useView.setState({ showsExact }),
  };
  const grid: Row = {
    kind: "toggle",
    label: "Grid",
    help: "Draws the method's grid or mesh. Point at one of its irregular or ghost nodes to see the weights there.",
    get: () => useView.getState().showsGrid,
    set: (showsGrid) => useView.setState({ showsGrid }),
  };
  return [
    {
      kind: "choice",
      label: "Show",
      options: Object.fromEntries(
        quantitiesOf(physics, domain).map(({ label, quantity }) => [label, quantity]),
      ),
      get: () => useView.getState().quantity,
      set: (quantity) => useView.setState({ quantity: quantity as Quantity }),
    },
    ...(sources.some(({ kind }) => kind === "plane") || useView.getState().scattered ? [scattered] : []),
    ...(domain.min.length === 3 ? solidViewRows() : physics === "heat" ? [] : [exact]),
    ...(domain.min.length === 2 ? [grid] : []),
    {
      kind: "slider",
      label: "Brightness (dB)",
      min: -20,
      max: 40,
      step: 1,
      get: () => Math.round(20 * Math.log10(useView.getState().brightness)),
      set: (decibels) => useView.setState({ brightness: 10 ** (decibels / 20) }),
    },
  ];
}

/** Fields keep their places when the physics renames them. */
function physicsRow({ domain }: Scenario): Row {
  const waves: Record<string, string> =
    domain.min.length === 3
      ? { Maxwell: "maxwell3d" }
      : { "TM (Ez)": "tm", "TE (Hz)": "te", "Scalar (u)": "scalar" };
  const options = domain.min.length === 1 ? waves : { ...waves, "Heat flow": "heat" };
  return choiceRow("Physics", ["physics"], options, (draft) => {
    const before = fieldNames(currentScenario().physics);
    const rename = (name: string): string => fieldNames(draft.physics)[before.indexOf(name)];
    if (draft.physics === "heat") {
      adaptToHeat(draft);
      useView.setState({ quantity: "scalar", scattered: false, showsExact: false });
      notify({
        tone: "info",
        title: "Heat flow",
        detail: "It keeps the drawing, and makes glass hot. Undo brings the waves' sources back.",
      });
    }
    if (draft.physics === "heat" || currentScenario().physics === "heat")
      draft.solver = { method: AUTO, options: {} };
    for (const monitor of draft.monitors) {
      if (monitor.kind === "phasor" && monitor.field) monitor.field = rename(monitor.field);
    }
    if (!draft.initial) return;
    draft.initial = Object.fromEntries(
      Object.entries(draft.initial).flatMap(([name, value]) => (rename(name) ? [[rename(name), value]] : [])),
    );
  });
}

const SIDES = [
  ["Left", "Right"],
  ["Bottom", "Top"],
];
const ENDS = ["Min", "Max"] as const;

function sideRow(axis: number, end: number): Row {
  const set = (boundary: string): void => {
    editScene(({ domain }) => {
      const sides = domain.min.map((_, other) => boundariesOf(domain, other));
      // Periodic sides come in pairs.
      if (boundary === "periodic" || sides[axis][end] === "periodic") sides[axis].fill(boundary as Boundary);
      sides[axis][end] = boundary as Boundary;
      domain.boundary = Object.fromEntries(
        sides.flatMap((pair, other) => pair.map((side, i) => [AXIS_NAMES[other] + ENDS[i], side] as const)),
      );
    });
  };
  return {
    kind: "choice",
    label: isInSpace(currentScenario())
      ? `${["Low", "High"][end]} ${AXIS_NAMES[axis]} side`
      : SIDES[axis][end],
    options:
      currentScenario().physics === "heat"
        ? { "Held at 0": "pec", Insulated: "pmc", Open: "open" }
        : { Open: "open", "Metal (PEC)": "pec", "Magnetic (PMC)": "pmc", Periodic: "periodic" },
    get: () => boundariesOf(currentScenario().domain, axis)[end],
    set,
  };
}

function initialRow(name: string): Row {
  const set = (draft: Scenario, text: string): void => {
    draft.initial = { ...draft.initial, [name]: text };
    if (text === "" || text === "0") delete draft.initial[name];
    if (Object.keys(draft.initial).length === 0) delete draft.initial;
  };
  return textRow(
    name,
    ({ initial }) => String(initial?.[name] ?? 0),
    set,
    "A formula in x and y, such as exp(-4*(x^2+y^2)).",
  );
}

export function sceneRows(scenario: Scenario): Row[] {
  const isHeat = scenario.physics === "heat";
  const unitRow = choiceRow(
    "Unit",
    ["unit"],
    { None: "", nm: "nm", µm: "um", mm: "mm", m: "m" },
    keepRealMaterials,
  );
  const backgrounds = {
    ...materialOptions(scenario),
    [materialLabel(VACUUM, scenario.physics)]: scenario.background === VACUUM ? VACUUM : "",
  };
  const materials = Object.keys(scenario.materials).map((name) =>
    folder(materialLabel(name), materialRows(name), false),
  );
  return [
    textRow(
      "Title",
      ({ title }) => title ?? "",
      (draft, text) => (draft.title = text),
    ),
    textRow(
      "Description",
      ({ description }) => description ?? "",
      (draft, text) => (draft.description = text),
    ),
    physicsRow(scenario),
    ...(isHeat ? heatRows() : []),
    ...(isHeat && !scenario.unit ? [] : [unitRow]),
    choiceRow("Background", ["background"], backgrounds, (draft) =>
      ensureMaterial(draft, draft.background ?? VACUUM),
    ),
    folder(
      "Materials",
      [
        ...materials,
        ...(isHeat ? [] : [libraryRow()]),
        button("New material", (draft) => ensureMaterial(draft, freshName("material", materialNames(draft)))),
      ],
      false,
    ),
    folder(
      "Domain",
      [
        ...pointRows(["x from", "y from"], ["domain", "min"]),
        ...pointRows(["x to", "y to"], ["domain", "max"]),
        ...scenario.domain.min.flatMap((_low, axis) => ENDS.map((_, end) => sideRow(axis, end))),
      ],
      false,
    ),
    folder("Initial fields", fieldNames(scenario.physics).map(initialRow), false),
  ];
}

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

export function solverRows({ solver }: Scenario): Row[] {
  const id = solver.method === AUTO ? useRun.getState().plan?.method : solver.method;
  const options = Object.entries(METHODS.find((method) => method.id === id)?.options ?? {});
  const methods = Object.fromEntries(METHODS.map((method) => [method.title, method.id]));
  return [
    choiceRow(
      "Method",
      ["solver", "method"],
      { Automatic: AUTO, ...methods },
      (draft) => (draft.solver.options = {}),
    ),
    ...options.filter(([, spec]) => "choices" in spec).map(([name, spec]) => optionRow(name, spec)),
    numberRow("Resolution", ["solver", "resolution"], {
      absent: "auto",
      help: "Nodes for each unit of length.",
    }),
    readout("Points", showSampling),
    folder(
      "Advanced",
      [
        ...options.filter(([, spec]) => !("choices" in spec)).map(([name, spec]) => optionRow(name, spec)),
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
