/** Each solid's triangles for drawing, before it is turned and moved. */
import { RoundedBoxGeometry } from "three/addons/geometries/RoundedBoxGeometry.js";
import { mergeGeometries, toCreasedNormals } from "three/addons/utils/BufferGeometryUtils.js";
import {
  BoxGeometry,
  BufferGeometry,
  CylinderGeometry,
  ExtrudeGeometry,
  Float32BufferAttribute,
  LatheGeometry,
  Path,
  Shape,
  SphereGeometry,
  TorusGeometry,
  Vector2,
} from "three/webgpu";
import { piecesOf, type Ring } from "../../geometry/rings";
import { profileRings } from "../../geometry/solid-gauge";
import type { SolidObject } from "../../scenario/schema";

const SEGMENTS = 56;
/** Faces that meet at less than this, in radians, are shaded as one smooth surface. */
const CREASE = 0.5;

const pointsOf = (ring: Ring): Vector2[] => ring.map((point) => new Vector2(...point));

/** three.js welds vertices on a fixed grid, so the solid is brought to a size that suits it. */
function creased(geometry: BufferGeometry, tolerance: number): BufferGeometry {
  const factor = 0.1 / tolerance;
  return toCreasedNormals(geometry.scale(factor, factor, factor), CREASE).scale(
    1 / factor,
    1 / factor,
    1 / factor,
  );
}

export function geometryOf(object: SolidObject, tolerance: number): BufferGeometry {
  switch (object.shape) {
    case "sphere":
      return new SphereGeometry(object.radius, SEGMENTS, SEGMENTS / 2);
    case "ellipsoid":
      return new SphereGeometry(0.5, SEGMENTS, SEGMENTS / 2).scale(
        object.size[0],
        object.size[1],
        object.size[2],
      );
    case "box": {
      const [x, y, z] = object.size;
      return object.rounding ? new RoundedBoxGeometry(x, y, z, 6, object.rounding) : new BoxGeometry(x, y, z);
    }
    case "cylinder":
      return new CylinderGeometry(object.radius, object.radius, object.height, SEGMENTS).rotateX(Math.PI / 2);
    case "torus":
      return new TorusGeometry(object.radius, object.tube, SEGMENTS / 2, SEGMENTS);
    case "extrusion": {
      const shapes = piecesOf(profileRings(object, tolerance)).map(([outer, ...holes]) =>
        Object.assign(new Shape(pointsOf(outer)), { holes: holes.map((hole) => new Path(pointsOf(hole))) }),
      );
      return creased(
        new ExtrudeGeometry(shapes, { depth: object.height, bevelEnabled: false }).translate(
          0,
          0,
          -object.height / 2,
        ),
        tolerance,
      );
    }
    case "revolution": {
      const parts = profileRings(object, tolerance).map(
        (ring) => new LatheGeometry(pointsOf([...ring, ring[0]]), SEGMENTS),
      );
      return parts.length > 0
        ? creased(mergeGeometries(parts).rotateX(Math.PI / 2), tolerance)
        : new BoxGeometry(0, 0, 0);
    }
    case "polyhedron": {
      const positions = new Float32BufferAttribute(
        object.vertices.map((value) => value * (object.scale ?? 1)),
        3,
      );
      return creased(
        new BufferGeometry().setAttribute("position", positions).setIndex(object.triangles),
        tolerance,
      );
    }
  }
}
