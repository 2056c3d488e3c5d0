/** The painter's quantities under the names that each physics gives them. */
import { type Quantity } from "../engine/painter";
import { isInSpace } from "../scenario/domain";
import { planarFields } from "../scenario/fields";
import { QUANTITIES, type Domain, type Physics } from "../scenario/schema";

export interface QuantityName {
  quantity: Quantity;
  label: string;
}

const IN_SPACE: Partial<Record<Quantity, string>> = {
  Ex: "Ex",
  Ey: "Ey",
  scalar: "Ez",
  Hx: "Hx",
  Hy: "Hy",
  Hz: "Hz",
  E: "|E|",
  H: "|H|",
  scalarIntensity: "Intensity |E|²",
  fluxIntensity: "Intensity |H|²",
  flow: "Energy flow",
  current: "Current on metal",
};

export function quantitiesOf(physics: Physics, domain?: Domain): QuantityName[] {
  if (domain && isInSpace({ domain })) {
    const labels = physics === "heat" ? { scalar: "Temperature", H: "Heat flux" } : IN_SPACE;
    return Object.entries(labels).map(([quantity, label]) => ({ quantity: quantity as Quantity, label }));
  }
  if (physics === "heat") {
    return ["Temperature", "Heat flux x", "Heat flux y"].map((label, i) => ({
      quantity: QUANTITIES[i],
      label,
    }));
  }
  const fields = planarFields(physics);
  const [scalar, flux] = fields.map(({ name }) => name[0]);
  return [
    ...fields.map(({ name, component }) => ({ quantity: QUANTITIES[component], label: name })),
    { quantity: "scalarIntensity", label: `Intensity |${scalar}|²` },
    { quantity: "fluxIntensity", label: `Intensity |${flux}|²` },
    { quantity: "flow", label: "Energy flow" },
  ];
}
