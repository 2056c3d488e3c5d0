/** Fields as files for NumPy and ParaView. */
import { planarFields, solidFields } from "../scenario/fields";
import type { Physics } from "../scenario/schema";
import type { Raster } from "../solver/contract";

export interface NamedField {
  name: string;
  /** Row by row, from the lowest y, and in 3D layer by layer. */
  values: Float32Array;
}

/** Splits the values that a stepper gives for each pixel, or voxel, into the fields that users know. */
export function namedFields(values: Float32Array, physics: Physics, isSolid = false): NamedField[] {
  const stride = isSolid ? 6 : 3;
  const fields = isSolid
    ? solidFields(physics).map((field) => ({ ...field, sign: 1 }))
    : planarFields(physics);
  return fields.map(({ name, component, sign }) => ({
    name,
    values: Float32Array.from(
      { length: values.length / stride },
      (_, pixel) => sign * values[stride * pixel + component],
    ),
  }));
}

type Bytes = Uint8Array<ArrayBuffer>;

const ascii = (text: string): Bytes => new TextEncoder().encode(text);

function floats(values: Float32Array, isLittleEndian: boolean): Bytes {
  const view = new DataView(new ArrayBuffer(values.byteLength));
  values.forEach((value, i) => view.setFloat32(4 * i, value, isLittleEndian));
  return new Uint8Array(view.buffer);
}

/** NumPy's format 1.0: a float32 array indexed by field, z if there is one, y and x. */
export function toNpy(fields: NamedField[], { width, height, layers }: Raster): Blob {
  const PREAMBLE = 10;
  const description = `{'descr': '<f4', 'fortran_order': False, 'shape': (${fields.length}, ${layers ? `${layers.count}, ` : ""}${height}, ${width}), }`;
  // The data starts on a multiple of 64 bytes.
  const length = 64 * Math.ceil((PREAMBLE + description.length + 1) / 64) - PREAMBLE;
  const preamble = Uint8Array.of(0x93, ...ascii("NUMPY"), 1, 0, length % 256, length >> 8);
  return new Blob([
    preamble,
    `${description.padEnd(length - 1)}\n`,
    ...fields.map(({ values }) => floats(values, true)),
  ]);
}

/** Legacy VTK structured points, at the pixels' centres. */
export function toVtk(fields: NamedField[], { width, height, min, max, layers }: Raster, time: number): Blob {
  const [dx, dy] = [(max[0] - min[0]) / width, (max[1] - min[1]) / height];
  const depth = layers?.count ?? 1;
  const dz = layers ? (layers.max - layers.min) / depth : dx;
  const header = [
    "# vtk DataFile Version 3.0",
    `Phasefront fields at t = ${time}`,
    "BINARY",
    "DATASET STRUCTURED_POINTS",
    `DIMENSIONS ${width} ${height} ${depth}`,
    `ORIGIN ${min[0] + dx / 2} ${min[1] + dy / 2} ${layers ? layers.min + dz / 2 : 0}`,
    `SPACING ${dx} ${dy} ${dz}`,
    `POINT_DATA ${width * height * depth}`,
  ];
  const arrays = fields.flatMap(({ name, values }) => [
    `\nSCALARS ${name} float 1\nLOOKUP_TABLE default\n`,
    floats(values, false),
  ]);
  return new Blob([header.join("\n"), ...arrays, "\n"]);
}
