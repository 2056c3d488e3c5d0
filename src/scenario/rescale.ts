/** Rewrites a material for a scene in another unit, so that it stays the same substance. */
import { roundTo } from "../numerics/scalar";
import type { Material, MaterialPole, Unit } from "./schema";
import { micronsIn } from "./units";

export function rescaleMaterial(material: Material, from: Unit, to: Unit): Material {
  const factor = micronsIn(to) / micronsIn(from);
  const rate = (value: number, power = 1): number => roundTo(value * factor ** power, 12);
  const rescalePole = (pole: MaterialPole): MaterialPole => {
    switch (pole.kind) {
      case "drude":
        return { ...pole, plasma: rate(pole.plasma), damping: rate(pole.damping) };
      case "lorentz":
        return { ...pole, frequency: rate(pole.frequency), damping: rate(pole.damping) };
      case "debye":
        return { ...pole, time: rate(pole.time, -1) };
      case "general":
        return { ...pole, a0: rate(pole.a0, 2), a1: rate(pole.a1), b0: rate(pole.b0, 2), b1: rate(pole.b1) };
    }
  };
  const { conductivity, poles, origin } = material;
  return {
    ...material,
    conductivity: typeof conductivity === "number" ? rate(conductivity) : conductivity,
    ...(poles && { poles: poles.map(rescalePole) }),
    ...(origin && { origin: { ...origin, unit: to } }),
  };
}
