/** The painter's quantities under the names that each physics gives them. */
import { type Quantity } from "../engine/painter";
import { planarFields } from "../scenario/fields";
import { QUANTITIES, type Physics } from "../scenario/schema";

export interface QuantityName {
  quantity: Quantity;
  label: string;
}

export function quantitiesOf(physics: Physics): QuantityName[] {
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
