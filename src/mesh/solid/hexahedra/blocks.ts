/** Sets aside a block of the lattice for each group of concentric spheres or coaxial cylinders. */
import { type Block, toVector, turnedAxes, type Vector, vectorOf } from "../../../geometry/vectors";
import type { Domain, SceneObject } from "../../../scenario/schema";

export interface RoundBlock {
  centre: Vector;
  /** The axes across which it is round: three for spheres, and two for cylinders, whose block spans the domain. */
  axes: number[];
  /** Ascending. */
  radii: number[];
  half: number;
}

/** A block is at most this much wider than its largest radius. */
const ROOM = 1.6;

const turnOf = (object: SceneObject): Vector[] =>
  turnedAxes("rotation" in object ? object.rotation : undefined);

/** The bounds of an upright box or cylinder. */
function boundsOf(object: SceneObject): Block | undefined {
  if (object.shape !== "box" && object.shape !== "cylinder") return undefined;
  const size = object.shape === "box" ? object.size : [2 * object.radius, 2 * object.radius, object.height];
  const reach = (axis: number): number =>
    turnOf(object).reduce((total, along, k) => total + (Math.abs(along[axis]) * size[k]) / 2, 0);
  const [min, max] = [-1, 1].map((side) => vectorOf((axis) => object.center[axis] + side * reach(axis)));
  return { min, max };
}

const lengthwise = (object: SceneObject): number =>
  turnOf(object)[2].findIndex((part) => Math.abs(part) === 1);

/** Where the flat faces of the objects lie, along an axis. */
export const flatFaces = (objects: readonly SceneObject[], axis: number): number[] =>
  objects.flatMap((object) => {
    const bounds = object.shape === "box" || lengthwise(object) === axis ? boundsOf(object) : undefined;
    return bounds ? [bounds.min[axis], bounds.max[axis]] : [];
  });

/** The blocks, or a sentence on why hexahedra cannot follow these objects. `isHollow` says that the background is metal. */
export function roundBlocks(
  domain: Domain,
  objects: readonly SceneObject[],
  isHollow: boolean,
): RoundBlock[] | string {
  const blocks: RoundBlock[] = [];
  for (const [i, object] of objects.entries()) {
    if (
      object.shape !== "sphere" &&
      object.shape !== "cylinder" &&
      (object.shape !== "box" || object.rounding)
    )
      return `Its hexahedra follow plain boxes, cylinders and spheres, and objects[${i}] is none of them.`;
    const axis = lengthwise(object);
    if (axis < 0 || (object.shape === "box" && !turnOf(object)[0].some((part) => Math.abs(part) === 1)))
      return `Its hexahedra follow only objects that lie along the axes, and objects[${i}] is tilted.`;
    if (object.shape === "box") continue;
    const axes = [0, 1, 2].filter((other) => object.shape === "sphere" || other !== axis);
    const centre = toVector(object.center);
    const home = blocks.find(
      (block) => String(block.axes) === String(axes) && axes.every((k) => block.centre[k] === centre[k]),
    );
    if (home) home.radii = [...new Set([...home.radii, object.radius])].sort((a, b) => a - b);
    else blocks.push({ centre, axes, radii: [object.radius], half: 0 });
  }

  const boxes = objects.flatMap((object) => (object.shape === "box" ? (boundsOf(object) ?? []) : []));
  const outermost = ({ radii }: RoundBlock): number => radii[radii.length - 1];
  for (const block of blocks) {
    const { centre, axes } = block;
    const radius = outermost(block);
    const depthsIn = ({ min, max }: Block | Domain): number[] =>
      axes.map((k) => Math.min(centre[k] - min[k], max[k] - centre[k]));
    const shares = blocks
      .filter((other) => other !== block)
      .map((other) => {
        const apart = Math.max(
          ...axes.filter((k) => other.axes.includes(k)).map((k) => Math.abs(centre[k] - other.centre[k])),
        );
        return (apart * radius) / (radius + outermost(other));
      });
    const toBoxes = boxes.map((box) => Math.abs(Math.min(...depthsIn(box))));
    block.half = Math.min(ROOM * radius, ...depthsIn(domain), ...shares, ...toBoxes);
    // Cells between the radius and the block may be flat only if they are metal, and so left out.
    if (block.half < radius * (isHollow && boxes.length === 0 ? 1 - 1e-9 : 1.02))
      return "Its hexahedra need a clear box round each sphere or cylinder, free of the domain's sides and of all but concentric objects.";
  }
  return blocks;
}
