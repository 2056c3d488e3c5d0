/**
 * Launches a plane wave across the same surface as on the staggered grid. Every stencil that reaches over the surface
 * is corrected by the incident wave at the nodes on its far side.
 */
import type { Point } from "../geometry/rings";
import { scaleTerms, type Terms } from "../numerics/sparse";
import { incidentScalar } from "../staggered/incident-line";
import type { Portal } from "../staggered/plane-wave";
import type { NodalBuilder, NodeValues } from "./builder";
import type { NodalLine } from "./incident-line";

export function injectPlaneWave(builder: NodalBuilder, line: NodalLine, portals: readonly Portal[]): void {
  const { network, stencils } = builder;
  const planes = [...new Map(portals.map((portal) => [`${portal.axis} ${portal.outward}`, portal])).values()];
  const holdsTotal = (node: Point): number =>
    Number(planes.every(({ axis, outward, face }) => outward * (node[axis] + 0.5 - face[axis]) < 0));

  // Only a box has corners, round which stencils reach. An entry by one side ends where its portals do.
  const sideways = planes.length === 4 ? stencils.halo : 0;
  const near = new Map<number, Point>();
  for (const { axis, face } of portals) {
    for (let along = -stencils.halo; along < stencils.halo; along++) {
      for (let across = -sideways; across <= sideways; across++) {
        const node: Point =
          axis === 0 ? [face[0] + along, face[1] + across] : [face[0] + across, face[1] + along];
        if (!network.isFrozen(...node)) near.set(network.nodeAt(...node), node);
      }
    }
  }

  for (const node of near.values()) {
    const jumpTo = (neighbour: Point): number => holdsTotal(node) - holdsTotal(neighbour);
    if (stencils.offsets.every(([dx, dy]) => jumpTo([node[0] + dx, node[1] + dy]) === 0)) continue;
    builder.addResponse(builder.coupling, node, (neighbour): NodeValues | undefined => {
      if (jumpTo(neighbour) === 0) return undefined;
      const scalar = scaleTerms(
        incidentScalar(line, [neighbour[0] + 0.5, neighbour[1] + 0.5]),
        jumpTo(neighbour),
      );
      const increment: Terms = scalar.map(([column, weight]) => [
        column - line.scalarStart + line.incrementStart,
        weight,
      ]);
      return [scalar, increment];
    });
  }
}
