/** The sections of an MSH file, versions 2.2 and 4.1, read as they stand. */
import { InputError } from "../../scenario/errors";
import { encodingOf } from "../../scenario/text";
import { ELEMENT_TYPES, type ElementType } from "../mesh";
import { Cursor, NEWLINE } from "./cursor";

export interface FileElement {
  tag: number;
  type: ElementType;
  /** Its physical groups. */
  groups: number[];
  /** The tags of its nodes. */
  nodes: number[];
  /** Where it lies in the file. */
  position: number;
}

export interface Contents {
  cursor: Cursor;
  /** By dimension and tag, as `keyOf` joins them. */
  names: Map<string, string>;
  nodes: Map<number, number[]>;
  elements: FileElement[];
}

export const keyOf = (dimension: number, tag: number): string => `${dimension} ${tag}`;

const UNSUPPORTED: [kind: string, codes: number[]][] = [
  ["a prism", [6, 13, 18, 90]],
  ["a pyramid", [7, 14, 19, 118]],
  ["an incomplete element of order 3", [20, 39, 99, 137]],
  ["of order 4 or more", [22, 23, 24, 25, 27, 28, 30, 31, 37, 38, 93, 94]],
];

class Reader {
  readonly contents: Contents;
  /** Each entity's physical groups. */
  private readonly entities = new Map<string, number[]>();

  constructor(private readonly cursor: Cursor) {
    this.contents = { cursor, names: new Map(), nodes: new Map(), elements: [] };
  }

  /** Returns the major version. */
  format(): number {
    const { cursor } = this;
    const version = cursor.textNumber(false);
    if (!(version >= 2 && version < 3) && version !== 4.1)
      throw cursor.fault(`This is MSH ${version}. Save the mesh as version 4.1 or 2.2.`);
    const [isBinary, sizeBytes] = [cursor.textNumber() === 1, cursor.textNumber()];
    if (isBinary) {
      if (sizeBytes !== 4 && sizeBytes !== 8) throw cursor.fault(`A data size of ${sizeBytes} is not valid.`);
      cursor.restOfLine();
      // A 1 follows, to show the order of the bytes.
      cursor.binary = { isLittleEndian: true, sizeBytes };
      cursor.binary.isLittleEndian = cursor.integer() === 1;
    }
    cursor.closeSection();
    return Math.floor(version);
  }

  names(): void {
    const { cursor } = this;
    cursor.repeat(cursor.textNumber(), () => {
      const key = keyOf(cursor.textNumber(), cursor.textNumber());
      const name = cursor.restOfLine().replace(/^"|"$/g, "").slice(0, 200);
      if (name !== "") this.contents.names.set(key, name);
    });
  }

  entityGroups(isPartitioned: boolean): void {
    const { cursor } = this;
    const list = (): number[] => cursor.repeat(cursor.size(), () => cursor.integer());
    if (isPartitioned) {
      cursor.size();
      cursor.repeat(2 * cursor.size(), () => cursor.integer());
    }
    const counts = cursor.repeat(4, () => cursor.size());
    counts.forEach((count, dimension) =>
      cursor.repeat(count, () => {
        const tag = cursor.integer();
        const [parentDimension] = isPartitioned ? [cursor.integer(), cursor.integer(), list()] : [dimension];
        // An empty entity's box may be infinite.
        cursor.repeat(dimension === 0 ? 3 : 6, () =>
          cursor.binary ? [cursor.integer(), cursor.integer()] : cursor.word(),
        );
        const groups = list().map(Math.abs);
        // A seam between partitions inherits the groups of the region that it cuts.
        this.entities.set(keyOf(dimension, tag), parentDimension === dimension ? groups : []);
        if (dimension > 0) list();
      }),
    );
  }

  nodes2(isParametric: boolean): void {
    const { cursor } = this;
    const count = cursor.textNumber();
    cursor.restOfLine();
    cursor.repeat(count, () => {
      this.addNode(cursor.integer());
      if (!isParametric) return;
      const [dimension] = [cursor.integer(), cursor.integer()];
      cursor.repeat(dimension % 3, () => cursor.real());
    });
  }

  nodes4(): void {
    const { cursor } = this;
    const [blocks] = cursor.repeat(4, () => cursor.size());
    cursor.repeat(blocks, () => {
      const [dimension, , isParametric] = cursor.repeat(3, () => cursor.integer());
      for (const tag of cursor.repeat(cursor.size(), () => cursor.size())) {
        this.addNode(tag);
        cursor.repeat(isParametric ? dimension : 0, () => cursor.real());
      }
    });
  }

  elements2(): void {
    const { cursor, contents } = this;
    const total = contents.elements.length + cursor.textNumber();
    cursor.restOfLine();
    while (contents.elements.length < total) {
      // In binary, a header gives the type and the number of labels for a whole run of elements.
      const header = cursor.binary && cursor.repeat(3, () => cursor.integer());
      cursor.repeat(header?.[1] ?? 1, () => {
        const tag = cursor.integer();
        const { position } = cursor;
        const type = this.typeFor(header?.[0] ?? cursor.integer(), tag);
        const [group] = cursor.repeat(header?.[2] ?? cursor.integer(), () => cursor.integer());
        const nodes = cursor.repeat(type.nodes, () => cursor.integer());
        contents.elements.push({ tag, type, groups: group ? [Math.abs(group)] : [], nodes, position });
      });
    }
  }

  elements4(): void {
    const { cursor } = this;
    const [blocks] = cursor.repeat(4, () => cursor.size());
    cursor.repeat(blocks, () => {
      const [dimension, entity, code] = cursor.repeat(3, () => cursor.integer());
      const groups = this.entities.get(keyOf(dimension, entity)) ?? [];
      cursor.repeat(cursor.size(), () => {
        const tag = cursor.size();
        const { position } = cursor;
        const type = this.typeFor(code, tag);
        this.contents.elements.push({
          tag,
          type,
          groups,
          nodes: cursor.repeat(type.nodes, () => cursor.size()),
          position,
        });
      });
    });
  }

  private addNode(tag: number): void {
    const { cursor, contents } = this;
    const point = cursor.repeat(3, () => cursor.real());
    if (contents.nodes.get(tag)?.some((value, axis) => value !== point[axis]))
      throw cursor.fault(`Node ${tag} is given twice, at different places.`);
    contents.nodes.set(tag, point);
  }

  private typeFor(code: number, tag: number): ElementType {
    const type = ELEMENT_TYPES.find((candidate) => candidate.code === code);
    if (type) return type;
    const kind = UNSUPPORTED.find(([, codes]) => codes.includes(code))?.[0] ?? "of a kind unknown here";
    throw this.cursor.fault(
      `Element ${tag} is ${kind} (type ${code}). Use triangles, tetrahedra or hexahedra, of order 1 to 3.`,
    );
  }
}

const HEAD_BYTES = 4096;

/** Whether the bytes start as an MSH file does, in UTF-8 or UTF-16. */
export const isGmsh = (bytes: Uint8Array): boolean =>
  /^\s*\$(MeshFormat|Comments|NOD)\b/.test(
    new TextDecoder(encodingOf(bytes)).decode(bytes.subarray(0, HEAD_BYTES)),
  );

/** An editor may save a text file as UTF-16, or end its lines with CR alone. A binary file is neither. */
function asPlainBytes(bytes: Uint8Array): Uint8Array {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-8" && bytes.includes(NEWLINE)) return bytes;
  return new TextEncoder().encode(new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n"));
}

export function readSections(bytes: Uint8Array): Contents {
  if (!isGmsh(bytes))
    throw new InputError(
      bytes.length === 0 ? "The file is empty." : "This is not a Gmsh mesh, which starts with $MeshFormat.",
    );
  const cursor = new Cursor(asPlainBytes(bytes));
  const reader = new Reader(cursor);
  let version = 0;
  const sections: Record<string, (() => void) | undefined> = {
    PhysicalNames: () => reader.names(),
    Entities: () => reader.entityGroups(false),
    PartitionedEntities: () => reader.entityGroups(true),
    Nodes: () => (version === 2 ? reader.nodes2(false) : reader.nodes4()),
    ParametricNodes: () => reader.nodes2(true),
    Elements: () => (version === 2 ? reader.elements2() : reader.elements4()),
  };
  while (!cursor.isAtEnd()) {
    const heading = cursor.restOfLine();
    if (heading === "$NOD") throw cursor.fault("This is MSH 1. Save the mesh as version 4.1 or 2.2.");
    if (!heading.startsWith("$"))
      throw cursor.fault(`Expected a section, and found "${heading.slice(0, 30)}".`);
    cursor.section = heading.slice(1, 60);
    const read = Object.hasOwn(sections, cursor.section) ? sections[cursor.section] : undefined;
    if (cursor.section === "MeshFormat") {
      version = reader.format();
    } else if (read) {
      read();
      cursor.closeSection();
    } else {
      cursor.skipSection();
    }
  }
  return reader.contents;
}
