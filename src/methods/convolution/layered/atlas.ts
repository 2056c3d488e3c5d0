/** Where the layers' nodes lie in the state. */
import { wrap } from "../../../numerics/scalar";
import type { Terms } from "../../../numerics/sparse";
import type { Assembly } from "../../../staggered/assembly";
import type { Axis } from "../../../staggered/grid";
import type { Layer } from "./data";
import type { Form } from "./forms";

export class Atlas {
  readonly columns: number;
  readonly y: Axis;
  /** For each node in a metal, where its Ψ is stored. Φ follows it. */
  readonly stored = new Map<number, number>();

  constructor(
    readonly assembly: Assembly,
    readonly layers: Layer[],
    readonly order: number,
  ) {
    this.columns = assembly.grid[0].size / 2;
    this.y = assembly.grid[1];
  }

  spacingsOf(layer: Layer): [number, number] {
    return [layer.spacing, this.y.isFlat ? Infinity : this.y.spacing];
  }

  /** `i` counts from the layer's first node, and may reach into its ghosts. Rows wrap round. */
  node(layer: Layer, component: number, i: number, j: number): number {
    return wrap(j, this.y.size) * 2 * this.columns + component * this.columns + layer.first + i;
  }

  /** A form about a node. `plane` is where the plane that stands for E starts. */
  termsOf(form: Form, layer: Layer, i: number, j: number, plane = 0): Terms {
    return form.map(({ field, component, dx, dy, weight }) => {
      const node = this.node(layer, component, i + dx, j + dy);
      return [
        field === "E" ? plane + node : (this.stored.get(node) ?? NaN) + Number(field === "phi"),
        weight,
      ];
    });
  }
}
