import { materialNamed } from "../../materials/fill";
import { roundTo } from "../../numerics/scalar";
import type { Scenario } from "../../scenario/schema";
import { evaluate, numberRow, type Row, showNumber, textRow } from "./form";

const GRADED = {
  isGraded: true,
  help: "A number, or a formula in x, y and r, the distance from the object's centre.",
};

function refractiveIndex(scenario: Scenario, name: string): string {
  const { epsilon, mu } = materialNamed(scenario, name);
  return typeof epsilon === "number" && typeof mu === "number"
    ? showNumber(Math.sqrt(epsilon * mu))
    : "graded";
}

export function materialRows(name: string): Row[] {
  const path = ["materials", name];
  return [
    textRow(
      "Index n",
      (scenario) => refractiveIndex(scenario, name),
      ({ materials: { [name]: material } }, text) => {
        if (typeof material.mu !== "number") material.mu = 1;
        material.epsilon = roundTo(evaluate(text, [...path, "epsilon"]) ** 2 / material.mu, 12);
      },
    ),
    numberRow("Permittivity ε", [...path, "epsilon"], GRADED),
    numberRow("Permeability μ", [...path, "mu"], GRADED),
    numberRow("Conductivity", [...path, "conductivity"], { ...GRADED, quantity: "conductivity" }),
  ];
}
