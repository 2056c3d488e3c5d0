/** The ways of drawing a 3D field: slices, a glowing volume, isosurfaces and arrows. */
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";
import {
  abs,
  attribute,
  Break,
  cameraFar,
  cameraNear,
  cameraPosition,
  cameraViewMatrix,
  ceil,
  cross,
  Discard,
  dot,
  exp,
  float,
  Fn,
  If,
  int,
  length,
  Loop,
  max,
  min,
  mix,
  normalize,
  positionLocal,
  positionWorld,
  sign,
  smoothstep,
  uniform,
  vec3,
  vec4,
  viewZToPerspectiveDepth,
} from "three/tsl";
import {
  BackSide,
  BoxGeometry,
  type BufferGeometry,
  type Camera,
  ConeGeometry,
  CylinderGeometry,
  DoubleSide,
  Float32BufferAttribute,
  Group,
  Mesh,
  MeshBasicNodeMaterial,
  type Node,
  PlaneGeometry,
  Vector3,
} from "three/webgpu";
import { AXIS_NAMES, centreOf, extentsOf } from "../../scenario/domain";
import type { Domain, SolidView } from "../../scenario/schema";
import type { VolumeNodes } from "./volume-nodes";

/** The volume is a stack of sheets that face the eye, so that solid objects hide what lies behind them. */
const SHEETS = 64;
/** The optical depth of a full-scale field, across the domain's diagonal. */
const OPACITY = 14;
const MOST_MARCHES = 256;
const ARROWS_ALONG = 11;
export const USUAL_LEVEL = 0.4;

export class FieldBodies {
  readonly group = new Group();
  /** One across each axis. */
  readonly slices: Mesh[];
  private readonly volume: Mesh;
  private readonly isosurface: Mesh;
  private readonly arrows: Mesh;
  private readonly level = uniform(USUAL_LEVEL);
  private readonly arrowLength = uniform(1);
  private arrowDomain: Domain | undefined;

  constructor(private readonly nodes: VolumeNodes) {
    const flat = new MeshBasicNodeMaterial({ side: DoubleSide });
    flat.colorNode = nodes.field.colourOf(nodes.sample(positionWorld).x);
    const planes = [
      new PlaneGeometry().rotateY(Math.PI / 2),
      new PlaneGeometry().rotateX(Math.PI / 2),
      new PlaneGeometry(),
    ];
    this.slices = planes.map((plane) => new Mesh(plane, flat));
    const sheets = Array.from({ length: SHEETS }, (_, i) =>
      new PlaneGeometry().translate(0, 0, (i + 0.5) / SHEETS - 0.5),
    );
    this.volume = new Mesh(mergeGeometries(sheets), this.volumeMaterial());
    this.isosurface = new Mesh(new BoxGeometry(), this.isosurfaceMaterial());
    this.arrows = new Mesh(new BoxGeometry(), this.arrowMaterial());
    this.group.add(...this.slices, this.volume, this.isosurface, this.arrows);
  }

  update(domain: Domain, view: SolidView, camera: Camera): void {
    const { style = "slices", level = USUAL_LEVEL, arrows = false } = view;
    const [centre, extents] = [centreOf(domain), extentsOf(domain)];
    for (const body of [...this.slices, this.volume, this.isosurface]) {
      body.position.fromArray(centre);
      body.scale.fromArray(extents);
    }
    this.slices.forEach((slice, axis) => {
      const share = view[AXIS_NAMES[axis]];
      slice.visible = share !== undefined;
      slice.position.setComponent(axis, domain.min[axis] + (share ?? 0) * extents[axis]);
    });
    this.volume.visible = style === "volume";
    this.volume.scale.setScalar(Math.hypot(...extents));
    this.volume.quaternion.copy(camera.quaternion);
    this.isosurface.visible = style === "isosurface";
    this.level.value = level;
    this.arrows.visible = arrows;
    if (arrows && domain !== this.arrowDomain) this.layArrows((this.arrowDomain = domain));
  }

  private volumeMaterial(): MeshBasicNodeMaterial {
    const material = new MeshBasicNodeMaterial({ transparent: true, depthWrite: false });
    const value = this.nodes.sample(positionWorld).x;
    material.maskNode = this.nodes.isInDomain();
    // Faint values take the colour of stronger ones, or they would be a dark fog.
    material.colorNode = this.nodes.field.colourOf(mix(sign(value), value, 0.7));
    material.opacityNode = exp(
      min(abs(value), 2)
        .pow(2)
        .mul(-OPACITY / SHEETS),
    ).oneMinus();
    return material;
  }

  /** Marches from the eye to where the quantity's size first crosses the level. */
  private isosurfaceMaterial(): MeshBasicNodeMaterial {
    const { nodes, level } = this;
    const excessAt = (point: Node<"vec3">): Node<"float"> => abs(nodes.sample(point).x).sub(level);
    const ray = normalize(positionWorld.sub(cameraPosition));
    const found = Fn(() => {
      const entries = min(nodes.low.sub(cameraPosition).div(ray), nodes.high.sub(cameraPosition).div(ray));
      const end = length(positionWorld.sub(cameraPosition)).toVar();
      const depth = max(max(entries.x, entries.y), max(entries.z, 0)).toVar();
      const marches = min(ceil(end.sub(depth).div(nodes.voxel)), MOST_MARCHES).toVar();
      const stride = end.sub(depth).div(marches).toVar();
      const last = excessAt(cameraPosition.add(ray.mul(depth))).toVar();
      // Where the domain's side cuts through a lobe, the cut is drawn.
      const isCut = last.greaterThan(0).toVar();
      Loop({ start: int(0), end: int(marches) }, () => {
        If(last.greaterThan(0), () => void Break());
        depth.addAssign(stride);
        const excess = excessAt(cameraPosition.add(ray.mul(depth))).toVar();
        If(excess.greaterThan(0), () => void depth.subAssign(stride.mul(excess).div(excess.sub(last))));
        last.assign(excess);
      });
      Discard(last.lessThanEqual(0));
      return vec4(cameraPosition.add(ray.mul(depth)), float(isCut));
    })().toVar();

    const hit = found.xyz;
    const value = nodes.sample(hit).x;
    const rise = (x: number, y: number, z: number): Node<"float"> =>
      nodes.sample(hit.add(vec3(x, y, z).mul(nodes.voxel.mul(0.5)))).x.sub(value);
    const facing = abs(dot(normalize(vec3(rise(1, 0, 0), rise(0, 1, 0), rise(0, 0, 1)).add(1e-6)), ray));
    const lit = nodes.field
      .colourOf(sign(value).mul(0.66))
      .mul(facing.mul(0.62).add(0.38))
      .add(facing.pow(24).mul(0.16));
    const material = new MeshBasicNodeMaterial({ side: BackSide });
    material.colorNode = mix(lit, nodes.field.colourOf(value), found.w);
    material.depthNode = viewZToPerspectiveDepth(cameraViewMatrix.mul(vec4(hit, 1)).z, cameraNear, cameraFar);
    return material;
  }

  /** Each arrow is modelled along z, and turned and sized by the vector at its anchor. */
  private arrowMaterial(): MeshBasicNodeMaterial {
    const anchor = attribute<"vec3">("anchor", "vec3");
    const vector = this.nodes.sample(anchor).yzw;
    const along = normalize(vector.add(vec3(1e-6, 2e-6, 3e-6)));
    const aside = normalize(cross(along, vec3(0.53, 0.31, 0.79)));
    const turned = aside
      .mul(positionLocal.x)
      .add(cross(along, aside).mul(positionLocal.y))
      .add(along.mul(positionLocal.z));
    const size = length(vector);
    const material = new MeshBasicNodeMaterial();
    material.positionNode = anchor.add(
      turned.mul(
        min(size, 1)
          .sqrt()
          .mul(smoothstep(0.04, 0.12, size))
          .mul(this.arrowLength),
      ),
    );
    material.colorNode = this.nodes.field.colourOf(min(size, 1).mul(0.4).add(0.6));
    return material;
  }

  private layArrows(domain: Domain): void {
    const extents = extentsOf(domain);
    const spacing = Math.max(...extents) / ARROWS_ALONG;
    const [across, deep, high] = extents.map((extent) => Math.max(1, Math.round(extent / spacing)));
    const arrow = mergeGeometries([
      new CylinderGeometry(0.035, 0.035, 0.6, 5).translate(0, -0.2, 0),
      new ConeGeometry(0.13, 0.4, 7).translate(0, 0.3, 0),
    ]).rotateX(Math.PI / 2);
    const copies = Array.from({ length: across * deep * high }, (_, i): BufferGeometry => {
      const shares = new Vector3(i % across, Math.floor(i / across) % deep, Math.floor(i / (across * deep)))
        .addScalar(0.5)
        .divide(new Vector3(across, deep, high));
      const anchor = shares.toArray().map((share, axis) => domain.min[axis] + share * extents[axis]);
      const anchors = Array.from({ length: arrow.attributes.position.count }, () => anchor).flat();
      return arrow.clone().setAttribute("anchor", new Float32BufferAttribute(anchors, 3));
    });
    this.arrows.geometry.dispose();
    this.arrows.geometry = mergeGeometries(copies);
    this.arrows.frustumCulled = false;
    this.arrowLength.value = 0.95 * spacing;
  }
}
