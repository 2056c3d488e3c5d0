/** Tensors that multiply a material's ε, μ or conductivity. */
import type { Path, Problem } from "./errors";
import type { Material, Physics } from "./schema";

export type TensorKey = "epsilon" | "mu" | "conductivity";

const AXES = [0, 1, 2];

/** Undefined where the material is the same in every direction. */
export function tensorOf(
  { anisotropy }: Pick<Material, "anisotropy">,
  key: TensorKey,
): number[][] | undefined {
  return anisotropy?.[key]?.map((row, i) =>
    typeof row === "number" ? AXES.map((j) => (i === j ? row : 0)) : row,
  );
}

export const isAnisotropic = ({ anisotropy = {} }: Material): boolean =>
  Object.values(anisotropy).some(Boolean);

/** A bound on the factor by which the tensors raise the refractive index in any direction (Gershgorin's). */
export function indexStretch(material: Pick<Material, "anisotropy">): number {
  const largest = (key: TensorKey): number =>
    Math.max(
      ...(tensorOf(material, key) ?? [[1]]).map((row) =>
        row.reduce((total, value) => total + Math.abs(value), 0),
      ),
    );
  return Math.sqrt(largest("epsilon") * largest("mu"));
}

/** The sums of the principal minors of each size, which are all positive just if every eigenvalue is. */
function invariantsOf([[a, b, c], [, d, e], [, , f]]: number[][]): number[] {
  const minors = [d * f - e * e, a * f - c * c, a * d - b * b];
  return [
    a + d + f,
    minors[0] + minors[1] + minors[2],
    a * minors[0] - b * (b * f - c * e) + c * (b * e - c * d),
  ];
}

function faultIn(material: Material, key: TensorKey, physics: Physics): string | undefined {
  const rows = tensorOf(material, key);
  if (!rows) return undefined;
  if (physics !== "maxwell3d") return 'Only a scene whose physics is "maxwell3d" can have a tensor.';
  if (material[key] === 0)
    return "It multiplies the conductivity, which is 0. Set that to 1, or remove this.";
  const size = Math.max(...rows.flat().map(Math.abs)) || 1;
  const scaled = rows.map((row) => row.map((value) => value / size));
  if (scaled.some((row, i) => row.some((value, j) => Math.abs(value - scaled[j][i]) > 1e-9)))
    return "Must be symmetric: each row must equal the column of the same number.";
  const least = Math.min(...invariantsOf(scaled));
  if (key === "conductivity")
    return least < -1e-9
      ? "It is negative in some direction, which is gain. Give 0 or more in each."
      : undefined;
  return least > 0
    ? undefined
    : "It must be greater than 0 in every direction, or the run would blow up at once.";
}

export function checkAnisotropy(material: Material, physics: Physics, path: Path): Problem[] {
  return (["epsilon", "mu", "conductivity"] as const).flatMap((key) => {
    const message = faultIn(material, key, physics);
    return message ? [{ path: [...path, "anisotropy", key], message }] : [];
  });
}
