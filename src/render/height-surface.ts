/** The field as a lit surface that can be orbited, with the objects standing in it. */
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { dot, normalize, normalLocal, positionLocal, tanh, uniform, uv, vec2, vec3 } from "three/tsl";
import {
  Color,
  DoubleSide,
  ExtrudeGeometry,
  Group,
  LinearSRGBColorSpace,
  Mesh,
  MeshBasicNodeMaterial,
  type Node,
  Path,
  PerspectiveCamera,
  PlaneGeometry,
  Scene,
  Shape,
  Vector2,
} from "three/webgpu";
import type { Frame } from "../engine/scheduler";
import { outlineOf } from "../geometry/outline";
import { boxCentre, clipToBox, piecesOf, type Ring } from "../geometry/rings";
import { PEC, VACUUM } from "../scenario/rules";
import type { SceneObject } from "../scenario/schema";
import type { Raster } from "../solver/contract";
import type { FieldNodes } from "./field-nodes";
import type { Look } from "./picture";

/** The surface's longer side has length 1, and a full-scale field stands about this high. */
const HEIGHT = 0.022;
const MOST_SEGMENTS = 384;
const LIGHT = normalize(vec3(-0.4, -0.5, 0.8));

function solid(hex: string, opacity: number): MeshBasicNodeMaterial {
  const material = new MeshBasicNodeMaterial({
    opacity,
    transparent: opacity < 1,
    depthWrite: opacity === 1,
  });
  const { r, g, b } = new Color().setStyle(hex, LinearSRGBColorSpace);
  material.colorNode = vec3(r, g, b).mul(dot(normalLocal, LIGHT).mul(0.3).add(0.76));
  return material;
}

export class HeightSurface {
  readonly scene = new Scene();
  readonly camera = new PerspectiveCamera(32, 1, 0.01, 20);
  readonly controls: OrbitControls;
  private readonly sheet = new Mesh(new PlaneGeometry(), new MeshBasicNodeMaterial({ side: DoubleSide }));
  private readonly solids = new Group();
  private readonly materials = { metal: solid("#a9b1bf", 1), glass: solid("#8fd8e8", 0.28) };
  /** One pixel of the raster, as a share of the raster and as a length on the surface. */
  private readonly texel = uniform(new Vector2());
  private readonly texelLength = uniform(1);
  private built: { raster: Raster; objects: SceneObject[] } | undefined;

  constructor(nodes: FieldNodes, canvas: HTMLCanvasElement) {
    // A source's own field is singular, so heights level off beyond the colour bar's end.
    const heightAt = (dx: number, dy: number): Node<"float"> =>
      tanh(
        nodes
          .sample(uv().add(this.texel.mul(vec2(dx, dy))))
          .r.clamp(-8, 8)
          .div(2),
      ).mul(2 * HEIGHT);
    const rise = vec2(heightAt(1, 0).sub(heightAt(-1, 0)), heightAt(0, 1).sub(heightAt(0, -1)));
    const light = dot(normalize(vec3(rise.negate(), this.texelLength.mul(2))), LIGHT);
    const { material } = this.sheet;
    material.positionNode = vec3(positionLocal.xy, heightAt(0, 0));
    material.colorNode = nodes
      .colourOf(nodes.sample(uv()).r)
      .mul(light.mul(0.3).add(0.74))
      .add(light.max(0).pow(12).mul(0.1));
    this.scene.add(this.sheet, this.solids);

    this.camera.up.set(0, 0, 1);
    this.camera.position.set(-0.3, -1.15, 0.95);
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { minDistance: 0.1, maxDistance: 6, maxPolarAngle: Math.PI / 2 });
  }

  update({ raster }: Frame, { camera: { width, height }, scenario: { objects } }: Look): void {
    this.camera.aspect = width / height;
    this.camera.zoom = Math.min(1, this.camera.aspect / 1.6);
    this.camera.updateProjectionMatrix();
    if (raster === this.built?.raster && objects === this.built.objects) return;
    this.built = { raster, objects };

    const [across, up] = [0, 1].map((axis) => raster.max[axis] - raster.min[axis]);
    const side = Math.max(across, up);
    const segments = [raster.width, raster.height].map((pixels) => Math.min(pixels, MOST_SEGMENTS));
    this.disposeGeometry();
    this.sheet.geometry = new PlaneGeometry(across / side, up / side, segments[0], segments[1]);
    this.texel.value.set(1 / raster.width, 1 / raster.height);
    this.texelLength.value = across / side / raster.width;

    const [x, y] = boxCentre(raster);
    const place = (ring: Ring): Vector2[] =>
      ring.map((p) => new Vector2((p[0] - x) / side, (p[1] - y) / side));
    for (const object of objects.filter(({ material }) => material !== VACUUM)) {
      const rings = clipToBox(outlineOf(object, 3e-4 * side), raster);
      const geometry = new ExtrudeGeometry(toShapes(rings, place), {
        depth: 2.6 * HEIGHT,
        bevelEnabled: false,
      });
      const material = object.material === PEC ? this.materials.metal : this.materials.glass;
      this.solids.add(new Mesh(geometry.translate(0, 0, -1.3 * HEIGHT), material));
    }
  }

  dispose(): void {
    this.disposeGeometry();
    this.controls.dispose();
  }

  private disposeGeometry(): void {
    for (const mesh of [this.sheet, ...(this.solids.children as Mesh[])]) mesh.geometry.dispose();
    this.solids.clear();
  }
}

function toShapes(rings: Ring[], place: (ring: Ring) => Vector2[]): Shape[] {
  return piecesOf(rings).map(([outer, ...holes]) =>
    Object.assign(new Shape(place(outer)), { holes: holes.map((hole) => new Path(place(hole))) }),
  );
}
