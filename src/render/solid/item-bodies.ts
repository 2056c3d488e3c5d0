/** The scene's objects, sources and monitors, the domain's frame and its axes. */
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";
import {
  abs,
  color,
  cross,
  dot,
  length,
  normalView,
  normalWorld,
  positionViewDirection,
  positionWorld,
} from "three/tsl";
import {
  BackSide,
  BoxGeometry,
  type BufferGeometry,
  CanvasTexture,
  ConeGeometry,
  CylinderGeometry,
  DoubleSide,
  EdgesGeometry,
  Group,
  LineBasicNodeMaterial,
  LineSegments,
  type Material,
  Mesh,
  MeshBasicNodeMaterial,
  type Object3D,
  OctahedronGeometry,
  Quaternion,
  SphereGeometry,
  Sprite,
  SpriteNodeMaterial,
  Vector3,
} from "three/webgpu";
import { allRefs, isSameRef, type Item, itemAt, type ItemRef } from "../../editing/items";
import { anchorOf } from "../../editing/solids";
import { lookOf } from "../../editing/thermal";
import { axisVector, minus, norm, plus, scaled, toVector, unit, type Vector } from "../../geometry/vectors";
import { toRadians } from "../../numerics/scalar";
import { allBoundariesOf, AXIS_NAMES, centreOf, extentsOf } from "../../scenario/domain";
import { PEC } from "../../scenario/rules";
import type { Scenario, Source } from "../../scenario/schema";
import { isSolid } from "../../scenario/solid-rules";
import { headingOf } from "../../sources/currents";
import { polarizationOf } from "../../sources/solid-currents";
import { geometryOf } from "./shapes";
import { screenColour, shading, type VolumeNodes } from "./volume-nodes";

const FRAME = "#7b8496";
/** Each look's colour, and its opacity face on. Rims are more opaque, which shows a clear body's shape. */
const LOOKS: Record<string, [string, number]> = {
  pec: ["#b4bcca", 0.72],
  glass: ["#7fd0e4", 0.14],
  vacuum: [FRAME, 0.04],
  hot: ["#e8744a", 0.6],
  heater: ["#e8a24a", 0.14],
  insulator: ["#b9a987", 0.25],
  selected: ["#5aa9ff", 0.4],
};

function clearMaterial([hex, opacity]: [string, number], nodes: VolumeNodes): Material {
  const material = new MeshBasicNodeMaterial({ transparent: true, depthWrite: false, side: DoubleSide });
  material.colorNode = color(screenColour(hex)).mul(shading());
  material.opacityNode = abs(dot(normalView, positionViewDirection))
    .oneMinus()
    .pow(3)
    .mul(0.5)
    .add(opacity * 0.7);
  material.maskNode = nodes.isInDomain();
  return material;
}

/** The current is n × H, read a voxel clear of the surface on the side that is seen. */
function currentMaterial(nodes: VolumeNodes, isFromWithin: boolean): Material {
  const material = new MeshBasicNodeMaterial({
    side: isFromWithin ? BackSide : DoubleSide,
    polygonOffset: true,
    polygonOffsetFactor: -1,
  });
  const current = length(
    cross(normalWorld, nodes.sample(positionWorld.add(normalWorld.mul(nodes.voxel))).yzw),
  );
  material.colorNode = nodes.field.colourOf(current).mul(shading().mul(0.5).add(0.5)).add(shading().mul(0.1));
  material.maskNode = nodes.isInDomain();
  return material;
}

/** Markers show through everything, so that they can always be picked. */
function markerMaterial(hex: string): Material {
  const material = new MeshBasicNodeMaterial({ depthTest: false, transparent: true });
  material.colorNode = color(screenColour(hex)).mul(shading());
  return material;
}

/** From the origin to `tip`. */
function arrowTo(tip: Vector, width: number, hasHead = true): BufferGeometry {
  const size = norm(tip);
  const shaft = new CylinderGeometry(width, width, size, 10).translate(0, size / 2, 0);
  const parts = hasHead
    ? [shaft, new ConeGeometry(2.6 * width, 7 * width, 14).translate(0, size, 0)]
    : [shaft];
  return mergeGeometries(parts).applyQuaternion(
    new Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), new Vector3(...unit(tip))),
  );
}

/** A long arrow along a wave's travel, and a short one along its E or along a current. */
function sourceGeometry(source: Source, size: number): BufferGeometry {
  const width = 0.0035 * size;
  const parts = [
    new SphereGeometry(3 * width, 14, 10),
    arrowTo(scaled(polarizationOf(source), 0.05 * size), width),
  ];
  if ("angle" in source) parts.push(arrowTo(scaled(headingOf(source), 0.11 * size), 1.4 * width));
  if ("from" in source) {
    const span = minus(toVector(source.to), toVector(source.from));
    parts.push(arrowTo(span, width, false).translate(...scaled(span, -0.5)));
  }
  return mergeGeometries(parts);
}

function axisLabel(text: string): Sprite {
  const canvas = Object.assign(document.createElement("canvas"), { width: 64, height: 64 });
  const context = canvas.getContext("2d");
  if (context) {
    Object.assign(context, {
      font: "italic 600 46px system-ui, sans-serif",
      fillStyle: FRAME,
      textAlign: "center",
    });
    context.fillText(text, 32, 44);
  }
  return new Sprite(
    new SpriteNodeMaterial({ map: new CanvasTexture(canvas), transparent: true, depthWrite: false }),
  );
}

export class ItemBodies {
  readonly group = new Group();
  readonly bodies: { ref: ItemRef; mesh: Mesh }[] = [];
  private readonly looks: Record<string, Material>;
  private readonly markers = {
    source: markerMaterial("#ffc94d"),
    monitor: markerMaterial("#4fd6a0"),
    selected: markerMaterial("#5aa9ff"),
  };
  private readonly currents: Material[];
  private readonly frame = new LineSegments(
    new EdgesGeometry(new BoxGeometry()),
    new LineBasicNodeMaterial({ color: screenColour(FRAME), transparent: true, opacity: 0.6 }),
  );
  private readonly walls: Mesh;
  private readonly labels = AXIS_NAMES.map(axisLabel);
  private geometries = new Map<Item, BufferGeometry>();

  constructor(nodes: VolumeNodes) {
    this.looks = Object.fromEntries(
      Object.entries(LOOKS).map(([name, look]) => [name, clearMaterial(look, nodes)]),
    );
    this.currents = [false, true].map((isFromWithin) => currentMaterial(nodes, isFromWithin));
    this.walls = new Mesh(new BoxGeometry(), this.currents[1]);
  }

  update(scenario: Scenario, selection: ItemRef[], showsCurrents: boolean): void {
    const { domain } = scenario;
    const extents = extentsOf(domain);
    const size = Math.max(...extents);
    for (const box of [this.frame, this.walls] as Object3D[]) {
      box.position.fromArray(centreOf(domain));
      box.scale.fromArray(extents);
    }
    this.walls.visible =
      showsCurrents && scenario.background !== PEC && allBoundariesOf(domain).every((side) => side === "pec");
    this.labels.forEach((label, axis) => {
      label.position.set(...plus(toVector(domain.min), axisVector(axis, extents[axis] + 0.05 * size)));
      label.scale.setScalar(0.07 * size);
    });
    this.group.clear().add(this.frame, this.walls, ...this.labels);

    const old = this.geometries;
    this.geometries = new Map();
    this.bodies.length = 0;
    for (const ref of allRefs(scenario)) {
      const item = itemAt(scenario, ref);
      const anchor = anchorOf(item, domain);
      if (!anchor) continue;
      const geometry = ("shape" in item && old.get(item)) || this.geometryFor(item, size);
      this.geometries.set(item, geometry);
      const isSelected = selection.some((other) => isSameRef(other, ref));
      const mesh = new Mesh(geometry, this.materialFor(item, scenario, isSelected, showsCurrents));
      mesh.position.set(...anchor);
      const [x, y, z] = (("rotation" in item && item.rotation) || [0, 0, 0]).map(toRadians);
      mesh.rotation.set(x, y, z, "ZYX");
      mesh.renderOrder = "shape" in item ? 1 : 2;
      this.bodies.push({ ref, mesh });
      this.group.add(mesh);
    }
    for (const [item, geometry] of old) if (this.geometries.get(item) !== geometry) geometry.dispose();
  }

  private geometryFor(item: Item, size: number): BufferGeometry {
    if ("shape" in item && isSolid(item)) return geometryOf(item, 5e-4 * size);
    return "waveform" in item ? sourceGeometry(item, size) : new OctahedronGeometry(0.018 * size);
  }

  private materialFor(item: Item, scenario: Scenario, isSelected: boolean, showsCurrents: boolean): Material {
    if (!("shape" in item))
      return this.markers[isSelected ? "selected" : "waveform" in item ? "source" : "monitor"];
    if (showsCurrents && item.material === PEC) return this.currents[0];
    // A hollow in metal carries its current on the inside.
    if (showsCurrents && scenario.background === PEC) return this.currents[1];
    return this.looks[isSelected ? "selected" : lookOf(scenario, item.material)];
  }
}
