/** A 3D scene in the lab: its field and its items, a camera that orbits them, and a gizmo on what is picked. */
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import type Renderer from "three/src/renderers/common/Renderer.js";
import { TransformControls } from "three/addons/controls/TransformControls.js";
import {
  LineBasicNodeMaterial,
  type Mesh,
  MeshBasicNodeMaterial,
  type Object3D,
  PerspectiveCamera,
  Raycaster,
  Scene,
  Vector2,
  Vector3,
} from "three/webgpu";
import { isSameRef, itemAt } from "../../editing/items";
import { isMovable } from "../../editing/solids";
import type { Frame } from "../../engine/scheduler";
import { toVector } from "../../geometry/vectors";
import { clamp, roundTo, toDegrees, toRadians } from "../../numerics/scalar";
import { AXIS_NAMES, centreOf, extentsOf } from "../../scenario/domain";
import type { Domain } from "../../scenario/schema";
import type { FieldNodes } from "../field-nodes";
import type { Look } from "../picture";
import { FieldBodies } from "./field-bodies";
import { ItemBodies } from "./item-bodies";
import type { SolidLook } from "./look";
import { VolumeNodes } from "./volume-nodes";

const FIELD_OF_VIEW = 28;
export const USUAL_ORBIT = [-55, 24];
/** How far the eye is at a zoom of 1, in the domain's diagonals. */
export const USUAL_DISTANCE = 2.2;
/** A press that moves by fewer pixels than this is a click. */
const CLICK_REACH = 5;

const diagonalOf = (domain: Domain): number => Math.hypot(...extentsOf(domain));

/** The gizmo is made of classic materials, which the bare renderer does not know. */
export function addGizmoMaterials(library: Renderer["library"]): void {
  library.addMaterial(MeshBasicNodeMaterial, "MeshBasicMaterial");
  library.addMaterial(LineBasicNodeMaterial, "LineBasicMaterial");
}

export class SolidScene {
  readonly scene = new Scene();
  readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly nodes: VolumeNodes;
  private readonly fields: FieldBodies;
  private readonly items: ItemBodies;
  private readonly orbit: OrbitControls;
  private readonly gizmo: TransformControls;
  private readonly listening = new AbortController();
  private shown: { look: Look; solid: SolidLook; showsCurrents: boolean } | undefined;
  /** The axis of the slice that the gizmo holds, if it holds one. */
  private slice: number | undefined;
  private placement = "";
  private pressed: Vector2 | undefined;

  constructor(
    field: FieldNodes,
    private readonly canvas: HTMLCanvasElement,
    private readonly redraw: () => void,
  ) {
    this.nodes = new VolumeNodes(field);
    this.fields = new FieldBodies(this.nodes);
    this.items = new ItemBodies(this.nodes);
    this.camera.up.set(0, 0, 1);
    // The gizmo listens first, so that it can keep a press from the orbit.
    this.gizmo = new TransformControls(this.camera, canvas);
    this.orbit = new OrbitControls(this.camera, canvas);
    this.scene.add(this.fields.group, this.items.group, this.gizmo.getHelper());

    this.orbit.addEventListener("change", redraw);
    this.orbit.addEventListener("end", () => this.reportOrbit());
    this.gizmo.addEventListener("change", redraw);
    this.gizmo.addEventListener("objectChange", () => this.reportSlice());
    this.gizmo.addEventListener("mouseDown", () => (this.orbit.enabled = false));
    this.gizmo.addEventListener("mouseUp", () => {
      this.orbit.enabled = true;
      this.pressed = undefined;
      this.reportPose();
    });
    const { signal } = this.listening;
    canvas.addEventListener(
      "pointerdown",
      ({ offsetX, offsetY }) => (this.pressed = new Vector2(offsetX, offsetY)),
      { signal },
    );
    canvas.addEventListener("pointerup", (event) => this.pick(event), { signal });
  }

  enable(isShown: boolean): void {
    this.gizmo.enabled = isShown;
    this.orbit.enabled = isShown && !this.gizmo.dragging;
  }

  update({ raster, quantity }: Frame, look: Look): void {
    const { solid, scenario, camera: stage } = look;
    if (!solid) return;
    const showsCurrents = quantity === "current";
    const { shown, camera } = this;
    const isChanged =
      scenario !== shown?.look.scenario ||
      solid.selection !== shown.solid.selection ||
      showsCurrents !== shown.showsCurrents;
    this.shown = { look, solid, showsCurrents };
    this.placeCamera(scenario.domain, solid);
    camera.aspect = stage.width / stage.height;
    camera.zoom = Math.min(1, camera.aspect);
    camera.updateProjectionMatrix();
    this.nodes.update(raster, scenario.domain);
    this.fields.update(scenario.domain, solid.view, camera);
    if (isChanged) this.items.update(scenario, solid.selection, showsCurrents);
    if (!this.gizmo.dragging) this.attachGizmo(look, solid);
  }

  dispose(): void {
    this.listening.abort();
    this.orbit.dispose();
    this.gizmo.dispose();
    this.scene.traverse((body) => (body as Partial<Mesh>).geometry?.dispose());
  }

  private placeCamera(
    domain: Domain,
    { view: { orbit = USUAL_ORBIT, target = [0, 0, 0] }, zoom }: SolidLook,
  ): void {
    const placement = JSON.stringify([domain.min, domain.max, orbit, target, zoom]);
    if (placement === this.placement) return;
    this.placement = placement;
    const diagonal = diagonalOf(domain);
    const [azimuth, elevation] = orbit.map(toRadians);
    const outward = new Vector3(
      Math.cos(azimuth) * Math.cos(elevation),
      Math.sin(azimuth) * Math.cos(elevation),
      Math.sin(elevation),
    );
    this.orbit.target.fromArray(centreOf(domain)).add(new Vector3().fromArray(target));
    this.camera.position.copy(this.orbit.target).addScaledVector(outward, (USUAL_DISTANCE * diagonal) / zoom);
    Object.assign(this.camera, { near: 0.02 * diagonal, far: 30 * diagonal });
    Object.assign(this.orbit, { minDistance: 0.1 * diagonal, maxDistance: 16 * diagonal });
    this.orbit.update();
  }

  private reportOrbit(): void {
    if (!this.shown) return;
    const { domain } = this.shown.look.scenario;
    const offset = this.camera.position.clone().sub(this.orbit.target);
    const orbit = [Math.atan2(offset.y, offset.x), Math.asin(offset.z / offset.length())].map(
      (angle) => Math.round(10 * toDegrees(angle)) / 10,
    );
    const shift = this.orbit.target.clone().sub(new Vector3().fromArray(centreOf(domain)));
    const target =
      shift.length() > 1e-3 * diagonalOf(domain)
        ? shift.toArray().map((part) => roundTo(part, 3))
        : undefined;
    this.shown.solid.hands?.changeView(
      { orbit, target },
      roundTo((USUAL_DISTANCE * diagonalOf(domain)) / offset.length(), 4),
    );
  }

  private attachGizmo({ scenario }: Look, { selection, gizmo: mode, hands }: SolidLook): void {
    const { gizmo } = this;
    if (selection.length > 0 || !this.fields.slices[this.slice ?? -1]?.visible) this.slice = undefined;
    const item = selection.length === 1 ? itemAt(scenario, selection[0]) : undefined;
    const body =
      item && isMovable(item)
        ? this.items.bodies.find(({ ref }) => isSameRef(ref, selection[0]))?.mesh
        : undefined;
    const held = hands && (body ?? this.fields.slices[this.slice ?? -1]);
    if (!held) return void gizmo.detach();
    if (held !== gizmo.object) gizmo.attach(held);
    gizmo.mode = item && "shape" in item ? mode : "translate";
    [gizmo.showX, gizmo.showY, gizmo.showZ] = [0, 1, 2].map((axis) => (this.slice ?? axis) === axis);
  }

  private reportSlice(): void {
    const { slice: axis, shown } = this;
    if (axis === undefined || !shown) return;
    const { min, max } = shown.look.scenario.domain;
    const share =
      (this.fields.slices[axis].position.getComponent(axis) - min[axis]) / (max[axis] - min[axis]);
    shown.solid.hands?.changeView({ [AXIS_NAMES[axis]]: Math.round(1000 * clamp(share, 0, 1)) / 1000 });
  }

  /** The scene changes only when the gizmo is let go, since each change starts the run afresh. */
  private reportPose(): void {
    const held = this.items.bodies.find(({ mesh }) => mesh === this.gizmo.object);
    if (!held || !this.shown) return;
    const { position, rotation, scale } = held.mesh;
    const { look, solid, showsCurrents } = this.shown;
    // Back to where the scene has it, in case the change is refused.
    this.items.update(look.scenario, solid.selection, showsCurrents);
    solid.hands?.pose(held.ref, {
      anchor: position.toArray(),
      rotation: toVector([rotation.x, rotation.y, rotation.z].map(toDegrees)),
      stretch: scale.toArray(),
    });
    this.redraw();
  }

  /** Sources and monitors come before objects, and those before slices, whatever is nearer. */
  private pick({ offsetX, offsetY }: PointerEvent): void {
    const { pressed, canvas } = this;
    this.pressed = undefined;
    if (!this.gizmo.enabled || !pressed || pressed.distanceTo(new Vector2(offsetX, offsetY)) > CLICK_REACH)
      return;
    const caster = new Raycaster();
    caster.setFromCamera(
      new Vector2((2 * offsetX) / canvas.clientWidth - 1, 1 - (2 * offsetY) / canvas.clientHeight),
      this.camera,
    );
    const nearest = (bodies: Object3D[]): Object3D | undefined =>
      caster.intersectObjects(
        bodies.filter(({ visible }) => visible),
        false,
      )[0]?.object;
    const { bodies } = this.items;
    const meshesOf = (areObjects: boolean): Mesh[] =>
      bodies.filter(({ ref }) => (ref.list === "objects") === areObjects).map(({ mesh }) => mesh);
    const picked = nearest(meshesOf(false)) ?? nearest(meshesOf(true)) ?? nearest(this.fields.slices);
    const slice = this.fields.slices.findIndex((mesh) => mesh === picked);
    this.slice = slice < 0 ? undefined : slice;
    this.shown?.solid.hands?.pick(bodies.find(({ mesh }) => mesh === picked)?.ref);
    this.redraw();
  }
}
