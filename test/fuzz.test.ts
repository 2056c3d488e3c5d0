/**
 * Every reader is fed damaged copies of good input. It may accept one or refuse it, but never crash.
 * PHASEFRONT_FUZZ=100000 runs that many copies of each.
 */
import { expect, test } from "vitest";
import { readStl } from "../src/formats/stl";
import { readDrawing } from "../src/formats/svg";
import { decodeData, readOpticalData } from "../src/materials/import";
import { readGmsh } from "../src/mesh/gmsh/read";
import { isInputError } from "../src/scenario/errors";
import { compileExpression, ExpressionError } from "../src/scenario/expression";
import { packFragment, unpackFragment } from "../src/scenario/link";
import { parseScenario, readScenario } from "../src/scenario/parse";
import { PRESETS } from "../src/scenario/presets";
import { decodeText } from "../src/scenario/text";
import { encode, FORMS, SQUARE } from "./support/msh";
import { randomNumbers } from "./support/scenes";

const ROUNDS = Number(process.env.PHASEFRONT_FUZZ ?? 300);
const WORDS = [
  "0",
  "-1",
  "1e999",
  "4294967296",
  "NaN",
  "",
  "__proto__",
  "constructor",
  "\n",
  '"',
  "<",
  "(",
  ",",
  "\0",
];
const VALUES = [
  null,
  true,
  0,
  -1,
  1e300,
  0.5,
  "",
  "x",
  "__proto__",
  "1/0",
  [],
  [[]],
  [0, 0, 0],
  {},
  { length: 1e9 },
];

const pick = (random, items) => items[Math.floor(random(0, items.length))];

function damageBytes(random, sample) {
  const text = Buffer.from(sample).toString("latin1");
  const at = Math.floor(random(0, text.length));
  const end = at + Math.floor(random(0, 12));
  const word = pick(random, [...text.matchAll(/[\w.-]+/g)]) ?? { 0: "", index: 0 };
  const damaged = pick(random, [
    () => text.slice(0, at),
    () => text.slice(0, at) + text.slice(end),
    () => text.slice(0, end) + text.slice(at),
    () => text.slice(0, at) + String.fromCharCode(random(0, 256)) + text.slice(at + 1),
    () => text.slice(0, word.index) + pick(random, WORDS) + text.slice(word.index + word[0].length),
  ])();
  return random() < 0.3
    ? damageBytes(random, Buffer.from(damaged, "latin1"))
    : Buffer.from(damaged, "latin1");
}

/** A link's check catches damaged text, so it is the scene inside that is damaged. */
function damageTree(random, node) {
  const keys = typeof node === "object" && node ? Object.keys(node) : [];
  if (keys.length === 0 || random() < 0.1) return pick(random, VALUES);
  const [copy, key] = [Array.isArray(node) ? [...node] : { ...node }, pick(random, keys)];
  copy[key] = random() < 0.1 ? undefined : damageTree(random, node[key]);
  return copy;
}

const SCENES = PRESETS.map(({ scenario }) => scenario);
const DRAWING = `<svg xmlns="http://www.w3.org/2000/svg" width="20mm" viewBox="0 0 20 10"><style>.a{stroke:red}</style>
<defs><clipPath id="c"><rect width="9" height="9" rx="2"/></clipPath><circle id="d" r="2"/></defs>
<g transform="rotate(10 1 2) scale(1.5)" clip-path="url(#c)"><use href="#d" x="3"/><polygon points="0,0 4,0 2,3"/>
<path class="a" stroke-width="0.5" d="M1 1h3a2 1 30 0 1 2 2q1 1 0 2c-1 0-2 1-3 0z"/></g></svg>`;
const CORNERS = ["0 0 0", "1 0 0", "0 1 0", "0 0 1"];
const facet = (corners) =>
  `facet normal 0 0 0\nouter loop\n${corners.map((k) => `vertex ${CORNERS[k]}\n`).join("")}endloop\nendfacet\n`;
const SOLID = `solid a\n${[
  [0, 2, 1],
  [0, 1, 3],
  [0, 3, 2],
  [1, 2, 3],
]
  .map(facet)
  .join("")}endsolid a\n`;
const TABLES = [
  "Wavelength (nm);n;k\n400;1,47;0,01\n500;1,46;0,00\n600;1,45;0,00\n",
  "wl,n\n0.4,1.5\n0.5,1.4\n0.6,1.3\n\nwl,k\n0.4,0.1\n0.5,0.2\n0.6,0.3\n",
  "DATA:\n  - type: tabulated nk\n    data: |\n      0.4 1.5 0.1\n      0.5 1.4 0.2\n      0.6 1.3 0.3\n",
  "DATA:\n  - type: formula 1\n    wavelength_range: 0.3 2\n    coefficients: 0 0.7 0.07 0.4 0.1\n",
];

test.each([
  ["a scenario file", SCENES.map((scene) => JSON.stringify(scene)), damageBytes, readScenario],
  ["a link's text", SCENES.map(packFragment), damageBytes, (bytes) => unpackFragment(String(bytes))],
  ["a link's scene", SCENES, damageTree, (scene) => parseScenario(unpackFragment(packFragment(scene)))],
  [
    "an expression",
    ["-2.5e-1*atan2(x, 1+x)^2/(pi - sin(x))"],
    damageBytes,
    (bytes) => compileExpression(String(bytes), ["x"])([1]),
  ],
  ["a mesh", FORMS.map((form) => encode(SQUARE, ...form)), damageBytes, readGmsh],
  ["a solid", [SOLID], damageBytes, readStl],
  ["a drawing", [DRAWING], damageBytes, (bytes) => readDrawing(decodeText(bytes))],
  ["a material's table", TABLES, damageBytes, (bytes) => readOpticalData(decodeData(bytes))],
])("%s is read or refused, however it is damaged", (_, samples, damage, read) => {
  const random = randomNumbers(12);
  const crashes = new Map();
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const input = damage(random, pick(random, samples));
    try {
      read(input);
    } catch (error) {
      if (isInputError(error) || error instanceof ExpressionError) refused++;
      else
        crashes.set(
          error.stack.split("\n", 2).join(),
          Buffer.isBuffer(input) ? String(input) : JSON.stringify(input),
        );
    }
  }
  expect(Object.fromEntries(crashes)).toEqual({});
  expect(refused).toBeGreaterThan(0);
  expect(refused).toBeLessThan(ROUNDS);
});
