/** Runs on Lee and Liu's grid, whose nodes lie at whole multiples of h on the unit square. */
import { prepare } from "../../engine/plan";
import { Boundary } from "../../geometry/boundaries";
import { outlineOf } from "../../geometry/outline";
import type { Point } from "../../geometry/rings";
import { bfecc } from "../../methods/bfecc/descriptor";
import type { CollocatedLine } from "../../methods/bfecc/incident";
import { parseScenario } from "../../scenario/parse";
import type { SceneObject } from "../../scenario/schema";
import { toGrid, toScene } from "../../staggered/grid";
import { placeOn } from "../../staggered/incident-line";
import type { StencilData } from "../../stencil/data";
import type { CaseContext } from "../checks";

/** Ez, Hx and Hy. */
export type Fields = [number, number, number];

export interface Problem {
  objects: SceneObject[];
  /** Ez of a wave that runs along x. It is set on the plane wave's line upstream of the square, at every step. */
  incident?: (x: number, t: number) => number;
  /** Or else the whole field, which is set everywhere at the start and at the square's edge after that. */
  whole?: (at: Point, t: number) => Fields;
  /** λ, 1 by default. */
  courant?: number;
  curvature?: boolean;
}

const COLLAR = 0.1;
/** The nodes that one step reads across. */
const EDGE_NODES = 3;

export class SquareRun {
  private steps = 0;

  static async start(problem: Problem, cells: number): Promise<SquareRun> {
    const { objects, incident, courant = 1, curvature = false } = problem;
    const h = 1 / cells;
    const silent = { kind: "plane", amplitude: 0, waveform: { kind: "continuous", frequency: 2 } };
    const { program } = await prepare(
      parseScenario({
        version: 1,
        physics: "tm",
        domain: { min: [-h / 2, -h / 2], max: [1 + h / 2, 1 + h / 2], boundary: incident ? "open" : "pec" },
        objects,
        sources: incident ? [silent] : [],
        solver: {
          method: "bfecc",
          resolution: cells,
          options: { courant: courant / bfecc.stableStep([1, 1], 1), curvature, corners: false },
        },
      }),
    );
    const stepper = (await bfecc.load()).createCpu(program);
    const signals = new Float64Array(program.signals.length);
    const run = new SquareRun(problem, cells, program.data as StencilData, stepper.state, () =>
      stepper.step(signals, 0),
    );
    run.impose(true);
    stepper.takeOver(stepper.state.slice());
    return run;
  }

  private constructor(
    private readonly problem: Problem,
    readonly cells: number,
    private readonly data: StencilData,
    private readonly state: Float64Array,
    private readonly step: () => void,
  ) {}

  private get time(): number {
    return (this.steps * (this.problem.courant ?? 1)) / this.cells;
  }

  async advanceTo(time: number, { pause }: CaseContext): Promise<this> {
    while (this.time < time - 1e-9) {
      if (this.steps++ % 64 === 0) await pause();
      this.step();
      this.impose(false);
    }
    return this;
  }

  /** At a point that is one of its nodes. */
  fieldsAt(at: Point): Fields {
    const [x, y] = this.data.grid;
    const [i, j] = toGrid(this.data.grid, at).map(Math.floor);
    const [u, wx, wy] = [0, 1, 2].map((plane) => this.state[(plane * y.size + j) * x.size + i]);
    return [u, wy, -wx];
  }

  /** Its nodes outside the metal and within 0.1 of it. */
  collar(): Point[] {
    const boundary = new Boundary(
      this.problem.objects.flatMap((object) => outlineOf(object, 1e-5)),
      COLLAR / 4,
    );
    const side = Array.from({ length: this.cells + 1 }, (_, k) => k / this.cells);
    return side
      .flatMap((y) => side.map((x): Point => [x, y]))
      .filter((at) => (boundary.nearest(at, COLLAR - 1e-4)?.distance ?? 0) > 1e-4);
  }

  private impose(everywhere: boolean): void {
    const { data, state, time } = this;
    const { incident, whole } = this.problem;
    const [x, y] = data.grid;
    const write = (i: number, j: number): void => {
      const at = toScene(data.grid, [i + 0.5, j + 0.5]);
      const ez = incident?.(at[0], time) ?? 0;
      const [u, hx, hy] = whole?.(at, time) ?? [ez, 0, -ez];
      [u, -hy, hx].forEach((value, plane) => (state[(plane * y.size + j) * x.size + i] = value));
    };
    // A plane wave's total field reaches two cells beyond the domain.
    const margin = incident ? 2 : 0;
    for (let j = -margin; j < y.count + margin && (everywhere || whole); j++) {
      for (let i = -margin; i < x.count + margin; i++) {
        const isAtEdge = Math.min(i, j, x.count - 1 - i, y.count - 1 - j) < EDGE_NODES;
        if (everywhere || isAtEdge) write(x.first + i, y.first + j);
      }
    }
    if (!incident) return;
    const line = data.incidentLines[0] as CollocatedLine;
    const origin = placeOn(line, toGrid(data.grid, [0, 0]));
    for (let node = line.ends[0]; node <= (everywhere ? line.ends[1] : origin); node++) {
      const value = incident((node - origin) / this.cells, time);
      state[line.scalarStart + node] = state[line.nodalFluxStart + node] = value;
    }
  }
}
