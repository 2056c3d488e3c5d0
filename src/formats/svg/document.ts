/** An SVG file as a tree, with its style sheets. The parser never fetches or runs anything. */
import { DOMParser as XmlParser, type Element } from "@xmldom/xmldom";
import { InputError } from "../../scenario/errors";

export type { Element };

export type Style = Record<string, string | undefined>;

export interface SvgDocument {
  root: Element;
  byId: Map<string, Element>;
  /** What an element sets itself, by attribute, rule or `style`. */
  styleOf(element: Element): Style;
}

const PROPERTIES = [
  "fill",
  "fill-rule",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-linecap",
  "stroke-linejoin",
  "opacity",
  "display",
  "visibility",
  "color",
  "clip-path",
  "clip-rule",
  "mask",
];

/** Illustrator names its namespaces and styles by entities. They are expanded once, so none can multiply. */
function expandEntities(text: string): string {
  const entities = new Map(
    [...text.matchAll(/<!ENTITY\s+([\w.-]+)\s+"([^"<&]{0,1000})"/g)].map(([, name, value]) => [name, value]),
  );
  return text
    .replace(/<!DOCTYPE[^>[]*(\[[^\]]*\]\s*)?>/, "")
    .replace(/&([\w.-]+);/g, (whole, name: string) => entities.get(name) ?? whole);
}

function parseXml(text: string): Element | null {
  let fault = "";
  const onError = (level: string, message: string): void => {
    if (level === "fatalError") fault ||= message;
  };
  try {
    const xmlns = { xlink: "http://www.w3.org/1999/xlink" };
    return new XmlParser({ onError, xmlns }).parseFromString(expandEntities(text.trim()), "text/xml")
      .documentElement;
  } catch {
    throw new InputError(
      `It is not well-formed XML${fault ? ` (${fault.split("\n")[0].slice(0, 120)})` : ""}. Export it again.`,
    );
  }
}

export const childrenOf = (element: Element): Element[] =>
  [...element.childNodes].filter((node): node is Element => node.nodeType === node.ELEMENT_NODE);

function declarations(text: string): Style {
  const pairs = text.split(";").map((part) => /^\s*([\w-]+)\s*:(.*?)(!important\s*)?$/s.exec(part));
  return Object.fromEntries(
    pairs.flatMap((pair) => (pair && PROPERTIES.includes(pair[1]) ? [[pair[1], pair[2].trim()]] : [])),
  );
}

export function parseSvg(text: string): SvgDocument {
  const root = parseXml(text);
  if (root?.localName !== "svg")
    throw new InputError(`It is not an SVG drawing: its outermost element is <${root?.localName ?? ""}>.`);
  const all = [root, ...root.getElementsByTagName("*")];

  // Drawing programs write only simple selectors: a tag, a class or an id.
  const rules = new Map<string, Style>();
  const sheets = all
    .filter(({ localName }) => localName === "style")
    .map(({ textContent }) => textContent ?? "");
  for (const rule of sheets
    .join("")
    .replace(/\/\*.*?(\*\/|$)/gs, "")
    .split("}")) {
    const [selectors, body = ""] = rule.split("{");
    for (const selector of selectors.split(",").map((part) => part.trim()))
      rules.set(selector, { ...rules.get(selector), ...declarations(body) });
  }

  const styleOf = (element: Element): Style => {
    const attributes = PROPERTIES.filter((name) => element.hasAttribute(name)).map((name) => [
      name,
      element.getAttribute(name)?.trim(),
    ]);
    const classes = (element.getAttribute("class") ?? "").split(/\s+/).map((name) => `.${name}`);
    const selectors = [element.localName ?? "", ...classes, `#${element.getAttribute("id")}`];
    const layers = [
      Object.fromEntries(attributes) as Style,
      ...selectors.map((selector) => rules.get(selector)),
      declarations(element.getAttribute("style") ?? ""),
    ];
    return Object.fromEntries(
      layers.flatMap((layer) => Object.entries(layer ?? {})).filter(([, value]) => value !== "inherit"),
    );
  };
  return {
    root,
    styleOf,
    byId: new Map(all.toReversed().map((element) => [element.getAttribute("id") ?? "", element])),
  };
}
