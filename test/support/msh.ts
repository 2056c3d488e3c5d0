/** Small Gmsh files, in each of their forms. */

/** The unit square in four triangles, two to a region, with one side in a group. */
export const SQUARE = {
  nodes: [
    [1, 0, 0, 0],
    [2, 1, 0, 0],
    [3, 1, 1, 0],
    [4, 0, 1, 0],
    [5, 0.5, 0.5, 0],
  ],
  names: [
    [1, 9, "metal wall"],
    [2, 1, "air"],
    [2, 2, "Glass"],
  ],
  blocks: [
    { dimension: 1, type: 1, group: 9, elements: [[1, 2]] },
    {
      dimension: 2,
      type: 2,
      group: 1,
      elements: [
        [1, 2, 5],
        [2, 3, 5],
      ],
    },
    {
      dimension: 2,
      type: 2,
      group: 2,
      elements: [
        [3, 4, 5],
        [4, 1, 5],
      ],
    },
  ],
};

/** Writes a description in any of the four forms, independently of the product's own writer. */
export function encode({ nodes, names, blocks }, version, isBinary = false, isLittleEndian = true) {
  const parts = [];
  const text = (line) => parts.push(Buffer.from(`${line}\n`));
  const writer =
    (bytes, write) =>
    (...values) =>
      values.forEach((value) => {
        const view = new DataView(new ArrayBuffer(bytes));
        write(view, value);
        parts.push(isBinary ? Buffer.from(view.buffer) : Buffer.from(`${value} `));
      });
  const int = writer(4, (view, value) => view.setInt32(0, value, isLittleEndian));
  const size = writer(8, (view, value) => view.setBigUint64(0, BigInt(value), isLittleEndian));
  const real = writer(8, (view, value) => view.setFloat64(0, value, isLittleEndian));
  const endRow = () => isBinary || text("");
  const section = (name, fill) => {
    text(`$${name}`);
    fill();
    text(`${isBinary ? "\n" : ""}$End${name}`);
  };
  const total = blocks.flatMap(({ elements }) => elements).length;
  let tag = 0;

  section("MeshFormat", () => [text(`${version} ${isBinary ? 1 : 0} 8`), isBinary && int(1)]);
  section("PhysicalNames", () =>
    [names.length, ...names.map(([d, n, name]) => `${d} ${n} "${name}"`)].forEach(text),
  );
  if (version === 2.2) {
    section("Nodes", () => [text(nodes.length), nodes.map(([n, ...at]) => [int(n), real(...at), endRow()])]);
    section("Elements", () => {
      text(total);
      for (const { type, group, elements } of blocks) {
        if (isBinary) int(type, elements.length, 2);
        elements.forEach((element) => [
          int(++tag, ...(isBinary ? [] : [type, 2]), group, 1, ...element),
          endRow(),
        ]);
      }
    });
    return Buffer.concat(parts);
  }
  section("Entities", () => {
    size(...[0, 1, 2, 3].map((wanted) => blocks.filter(({ dimension }) => dimension === wanted).length));
    blocks.forEach(({ group }, i) => [
      int(i + 1),
      real(0, 0, 0, 1, 1, 1),
      size(group ? 1 : 0),
      group && int(group),
      size(0),
      endRow(),
    ]);
  });
  section("Nodes", () => {
    size(1, nodes.length, 1, nodes.at(-1)[0]);
    int(2, 1, 0);
    size(nodes.length, ...nodes.map(([n]) => n));
    nodes.forEach(([, ...at]) => [real(...at), endRow()]);
  });
  section("Elements", () => {
    size(blocks.length, total, 1, total);
    blocks.forEach(({ dimension, type, elements }, i) => {
      int(dimension, i + 1, type);
      size(elements.length);
      elements.forEach((element) => [size(++tag, ...element), endRow()]);
    });
  });
  return Buffer.concat(parts);
}

export const FORMS = [
  [2.2, false],
  [2.2, true],
  [4.1, false],
  [4.1, true],
  [2.2, true, false],
  [4.1, true, false],
];
