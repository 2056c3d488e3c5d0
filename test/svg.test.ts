import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { placeDrawing, readDrawing } from "../src/formats/svg";
import { outlineOf } from "../src/geometry/outline";
import { areaOf } from "../src/geometry/rings";
import { decodeText } from "../src/scenario/text";
import { scene } from "./support/scenes";

const svg = (body, attributes = 'viewBox="0 0 100 100"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${body}</svg>`;
const SQUARE = '<rect width="10" height="10"/>';

test.each([
  [
    "a rounded rectangle",
    '<rect x="5" y="5" width="20" height="10" rx="2"/>',
    184 + 4 * Math.PI,
    [5, 5, 25, 15],
  ],
  [
    "nested transforms",
    `<g transform="translate(50,20) scale(2 -1)"><g transform="rotate(90)">${SQUARE}</g></g>`,
    200,
    [30, 10, 50, 20],
  ],
  ["arcs with packed flags", '<path d="M10 20a10 10 0 0120 0z"/>', 50 * Math.PI, [10, 10, 30, 20]],
  ["a quadratic curve", '<path d="M0 0Q10 30 20 0"/>', 200, [0, 0, 20, 15]],
  ["an even-odd hole", '<path style="fill-rule:evenodd" d="M0 0H9V9H0zM3 3H6V6H3z"/>', 72, [0, 0, 9, 9]],
  ["no hole where the winding agrees", '<path d="M0 0H9V9H0zM3 3H6V6H3z"/>', 81, [0, 0, 9, 9]],
  ["a self-crossing polygon", '<polygon points="0,0 10,10 10,0 0,10"/>', 50, [0, 0, 10, 10]],
  [
    "use, of a definition",
    '<defs><circle id="c" r="5"/></defs><use xlink:href="#c" x="10" y="10"/><use href="#c" transform="translate(40 10)"/>',
    50 * Math.PI,
    [5, 5, 45, 15],
  ],
  [
    "use, of a symbol",
    `<symbol id="s" viewBox="0 0 10 10">${SQUARE}</symbol><use href="#s" width="40" height="20"/>`,
    400,
    [10, 0, 30, 20],
  ],
  ["use, of itself", `<g id="g">${SQUARE}<use href="#g" x="50"/></g>`, 100, [0, 0, 10, 10]],
  [
    "a stroke set by a class",
    '<style>.a,.b{fill:none;stroke:#000;stroke-width:2px}</style><path class="b" d="M0 5H10V15"/>',
    40,
    [0, 4, 11, 15],
  ],
  [
    "white as paper",
    `<rect width="100%" height="100%" fill="white"/>${SQUARE}<rect x="2" y="2" width="5" height="5" fill="#FFF"/>`,
    75,
    [0, 0, 10, 10],
  ],
  ["white alone as ink", `<g fill="#fff">${SQUARE}</g>`, 100, [0, 0, 10, 10]],
  [
    "a clip path",
    `<g clip-path="url(#k)"><circle r="8"/></g><clipPath id="k">${SQUARE}</clipPath>`,
    16 * Math.PI,
    [0, 0, 8, 8],
  ],
  [
    "nothing hidden",
    `${SQUARE}<g display="none"><circle r="50"/></g><circle r="60" fill-opacity="0"/><mask><circle r="70"/></mask>`,
    100,
    [0, 0, 10, 10],
  ],
])("it reads %s", (_, body, area, box) => {
  const { shapes, bounds } = readDrawing(svg(body));
  expect(areaOf(shapes.flat()) / area).toBeCloseTo(1, 2);
  expect([...bounds.min, ...bounds.max]).toEqual(box.map((value) => expect.closeTo(value, 1.5)));
});

test.each([
  ['viewBox="0 0 20 20"', undefined],
  ['width="100%" viewBox="0 0 20 20"', undefined],
  ['width="40mm" height="40mm" viewBox="0 0 20 20"', 20],
  ['height="2in" viewBox="0 0 40 20"', 25.4],
  ['width="96" height="96"', 25.4 / 9.6],
  ['width="90" height="90" xmlns:inkscape="i" inkscape:version="0.48.4"', 25.4 / 9],
])("a square of 10 in <svg %s> is %s mm wide", (attributes, millimetres) => {
  const { scale, bounds } = readDrawing(svg(SQUARE, attributes));
  expect(scale && scale.millimetres * bounds.max[0]).toEqual(millimetres && expect.closeTo(millimetres, 4));
});

test("a drawing lands upright, at the width asked for, with its holes", () => {
  const drawing = readDrawing(svg('<path fill-rule="evenodd" d="M0 10H10L0 0zM1 9H3V7H1z"/>'));
  const [object] = placeDrawing(drawing, scene({}), [0.5, 0], 1, "pec");
  expect(object.points.toSorted()).toEqual([
    [0, -0.5],
    [0, 0.5],
    [1, -0.5],
  ]);
  expect(areaOf(outlineOf(object, 1e-4))).toBeCloseTo(0.46, 6);
});

test("Illustrator's entities and a declared code page are read", () => {
  const text = `<?xml version="1.0" encoding="iso-8859-1"?><!DOCTYPE svg [<!ENTITY ns_svg "http://www.w3.org/2000/svg"><!ENTITY st0 "fill:red;">]><svg xmlns="&ns_svg;" fill="none"><title>Größe</title><g style="&st0;">${SQUARE}</g></svg>`;
  expect(areaOf(readDrawing(decodeText(Buffer.from(text, "latin1"))).shapes[0])).toBeCloseTo(100);
});

const doubling = Array.from(
  { length: 30 },
  (_, i) => `<g id="g${i + 1}"><use href="#g${i}"/><use href="#g${i}"/></g>`,
).join("");

test.each([
  [svg("<text>Hello</text>"), /no filled or stroked shape.*Convert it to outlines/],
  [svg('<path d="M0 0L5 5"/><use href="other.svg#a"/>'), /no filled or stroked shape.*other files/],
  [svg(SQUARE).slice(0, -9), /not well-formed/],
  ["<html></html>", /outermost element is <html>/],
  [svg(`<defs><g id="g0"/>${doubling}</defs><use href="#g30"/>`), /too many shapes/],
])("a drawing with nothing usable is refused with the cause: %#", (text, message) =>
  expect(() => readDrawing(text)).toThrow(message),
);

test("the sample drawings, where they are at hand, all make valid scenes", () => {
  const folder = "../shared/samples/svg";
  const files = existsSync(folder) ? readdirSync(folder).map((name) => `${folder}/${name}`) : [];
  for (const file of ["public/icon.svg", ...files]) {
    const objects = placeDrawing(readDrawing(decodeText(readFileSync(file))), scene({}), [0, 0], 1, "pec");
    expect(
      areaOf(scene({ objects }).objects.flatMap((object) => outlineOf(object, 1e-4))),
      file,
    ).toBeGreaterThan(1e-3);
  }
});
