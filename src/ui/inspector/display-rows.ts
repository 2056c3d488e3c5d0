/** The rows that choose what the stage shows. */
import type { Quantity } from "../../engine/painter";
import type { Scenario } from "../../scenario/schema";
import { quantitiesOf } from "../quantities";
import { useView } from "../state/view";
import type { Row } from "./form";
import { solidViewRows } from "./solid-rows";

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
