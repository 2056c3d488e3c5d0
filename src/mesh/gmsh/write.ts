import { elementsOf, type Mesh } from "../mesh";

/** The mesh as MSH 2.2 text, the form that most programs read. */
export function writeGmsh({ points, regions, boundaries }: Mesh): string {
  const groups = [...boundaries, ...regions];
  const names = groups.flatMap(({ type, tag, name }) =>
    name === undefined ? [] : [`${type.dimension} ${tag} "${name.replace(/["\s]/g, " ")}"`],
  );
  const nodes = Array.from({ length: points.length / 3 }, (_, i) =>
    [i + 1, ...points.slice(3 * i, 3 * i + 3)].join(" "),
  );
  const elements = groups
    .flatMap((group, entity) =>
      elementsOf(group).map((element) => [
        group.type.code,
        2,
        group.tag,
        entity + 1,
        ...element.map((node) => node + 1),
      ]),
    )
    .map((numbers, i) => [i + 1, ...numbers].join(" "));
  const section = (title: string, lines: string[]): string =>
    `$${title}\n${lines.length}\n${lines.join("\n")}\n$End${title}\n`;
  return (
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" +
    (names.length > 0 ? section("PhysicalNames", [...new Set(names)]) : "") +
    section("Nodes", nodes) +
    section("Elements", elements)
  );
}
