/** The field as a colour map seen from above, with arrows where it shows the energy flow. */
import {
  abs,
  clamp,
  dot,
  float,
  floor,
  length,
  max,
  min,
  mix,
  smoothstep,
  uniform,
  uv,
  vec2,
} from "three/tsl";
import {
  Mesh,
  MeshBasicNodeMaterial,
  type Node,
  OrthographicCamera,
  PlaneGeometry,
  Scene,
  Vector2,
} from "three/webgpu";
import type { Frame } from "../engine/scheduler";
import { boxCentre } from "../geometry/rings";
import type { FieldNodes } from "./field-nodes";
import type { Look } from "./picture";

/** In pixels. */
const ARROW_SPACING = 30;

export class FlatMap {
  readonly scene = new Scene();
  readonly camera = new OrthographicCamera();
  private readonly plain = new MeshBasicNodeMaterial();
  private readonly withArrows = new MeshBasicNodeMaterial();
  private readonly mesh = new Mesh(new PlaneGeometry(), this.plain);
  /** How many arrows fit across the raster each way. */
  private readonly arrows = uniform(new Vector2());

  constructor(nodes: FieldNodes) {
    const value = nodes.sample(uv()).r;
    const colour = nodes.colourOf(value);
    const ink = nodes.colourOf(float(1).sub(smoothstep(0.5, 0.6, value)));
    this.plain.colorNode = colour;
    this.withArrows.colorNode = mix(colour, ink, this.arrowCover(nodes));
    this.scene.add(this.mesh);
  }

  update({ raster, quantity }: Frame, { camera: { centre, scale, width, height } }: Look): void {
    // Everything is placed in pixels from the view's centre, which keeps float32 exact at any zoom.
    const [across, up] = [0, 1].map((axis) => (raster.max[axis] - raster.min[axis]) * scale);
    const [x, y] = boxCentre(raster);
    this.mesh.position.set((x - centre[0]) * scale, (y - centre[1]) * scale, -1);
    this.mesh.scale.set(across, up, 1);
    this.mesh.material = quantity === "flow" ? this.withArrows : this.plain;
    this.arrows.value.set(across / ARROW_SPACING, up / ARROW_SPACING);
    Object.assign(this.camera, { left: -width / 2, right: width / 2, top: height / 2, bottom: -height / 2 });
    this.camera.updateProjectionMatrix();
  }

  /** How much of a pixel its tile's arrow covers. Lengths are in tiles. */
  private arrowCover(nodes: FieldNodes): Node<"float"> {
    const place = uv().mul(this.arrows);
    const centre = floor(place).add(0.5);
    const flow = nodes.sample(centre.div(this.arrows)).gb;
    const strength = length(flow);
    const forward = flow.div(max(strength, 1e-6));
    const offset = place.sub(centre);
    const along = dot(offset, forward);
    const aside = abs(dot(offset, vec2(forward.y.negate(), forward.x)));
    const reach = min(strength.mul(3).sqrt(), 1).mul(0.42);
    const shaft = max(aside.sub(0.02), abs(along.add(0.05)).sub(reach.sub(0.05)));
    const head = max(aside.sub(reach.sub(along).mul(0.45)), reach.mul(0.35).sub(along));
    const cover = clamp(min(shaft, head).mul(-ARROW_SPACING).add(0.5), 0, 1);
    return cover.mul(smoothstep(0.002, 0.02, strength)).mul(0.85);
  }
}
