/** Steps in WGSL, with no read-back. The twin of `cpu-stepper.ts`. */
import boxCode from "../../../shaders/heat/box.wgsl?raw";
import fieldsCode from "../../../shaders/heat/fields.wgsl?raw";
import solidFieldsCode from "../../../shaders/heat/solid-fields.wgsl?raw";
import stepCode from "../../../shaders/heat/step.wgsl?raw";
import surveyCode from "../../../shaders/heat/survey.wgsl?raw";
import listIndexCode from "../../../shaders/rows/list-index.wgsl?raw";
import { createKernel, type Kernel, listWorkgroups } from "../../gpu/kernel";
import { linesOfBox } from "../../numerics/sine-transform";
import { rowCount, type SparseMatrix } from "../../numerics/sparse";
import { type GpuContext, type GpuStepper, type Program, SURVEY_PARTS } from "../../solver/contract";
import { GpuAlgebra, type GpuProduct, inSequence } from "../../solver/gpu-algebra";
import { createRowKernel } from "../../solver/rows";
import { nodeCount } from "./box";
import { FILL_REACH, type HeatData, SOLVES, WORST_RESIDUAL } from "./data";
import { transposesOf } from "./schur";

export function createGpuStepper(program: Program<HeatData>, context: GpuContext): GpuStepper {
  const { data } = program;
  const { resources, signals, surveys } = context;
  const { box } = data;
  const [nodes, size] = [nodeCount(box), rowCount(data.fromField)];
  const algebra = new GpuAlgebra(resources);
  const state = resources.storage("state", data.initialState);
  const levels = resources.storage("levels", data.levelCount);
  const [residual, change] = ["residual", "change"].map((label) => resources.storage(label, nodes));
  const [jumps, right] = ["jumps", "right side"].map((label) => resources.storage(label, size));
  const factors = resources.storage("inverse eigenvalues", data.factors);
  const [across, up, high = 0] = box.cells;
  const words = [across, up, box.first[0], box.first[1], high, box.first[2] ?? 0].map((u32) => ({ u32 }));
  const shape = {
    uniform: resources.uniform("box", [...words, { f32: box.spacing }, { f32: data.conductance }]),
  };

  const overNodes = (entryPoint: string, buffers: GPUBuffer[], constants?: Record<string, number>): Kernel =>
    createKernel(resources.device, {
      code: listIndexCode + boxCode + stepCode,
      entryPoint,
      constants,
      workgroups: listWorkgroups(nodes),
      bindings: [shape, ...[state, ...buffers].map((write) => ({ write }))],
    });
  const axes = linesOfBox(box.cells);
  const solveBox = (gate = algebra.open): Kernel =>
    inSequence([
      ...axes.map((lines, axis) =>
        algebra.sineTransform(lines, change, gate, axis === axes.length - 1 ? factors : undefined),
      ),
      ...axes.toReversed().map((lines) => algebra.sineTransform(lines, change, gate)),
    ]);
  const through =
    ([spread, gather]: SparseMatrix[]): GpuProduct =>
    (input, output, gate) =>
      inSequence([
        algebra.sparseProduct(spread, input, change, { gate }),
        solveBox(gate),
        algebra.sparseProduct(gather, change, output, { base: input, gate }),
      ]);
  const wall =
    "inverse" in data.schur
      ? {
          solve: algebra.denseProduct(data.schur.inverse, right, jumps),
          status: resources.storage("status", 2),
        }
      : algebra.bicg(
          {
            size,
            apply: through([data.corrections, data.fromField]),
            applyTransposed: through(transposesOf(data)),
          },
          right,
          jumps,
          data.schur.single,
        );

  const findChange = inSequence([
    algebra.sparseProduct(data.fromWalls, levels, right),
    algebra.sparseProduct(data.fromField, state, jumps, { base: right }),
    algebra.sparseProduct(data.heating, levels, change),
    algebra.sparseProduct(data.corrections, jumps, residual, { base: change }),
    overNodes("findResidual", [change, residual]),
    solveBox(),
    algebra.sparseProduct(data.fromField, change, right),
    wall.solve,
    algebra.sparseProduct(data.corrections, jumps, change, { base: residual, factor: -1 }),
    solveBox(),
  ]);
  const inputs = { state: levels, signals, signalCount: program.signals.length };
  const [smooth, centred] = [SOLVES.smooth, SOLVES.centred].map((solves) =>
    inSequence(
      solves.flatMap(({ moment, stretch }) => [
        createRowKernel(resources, "level rows", data.levelRows[moment], inputs),
        findChange,
        overNodes("applyChange", [change], { STRETCH: stretch }),
      ]),
    ),
  );

  let stepsTaken = 0;
  return {
    state,
    step: (pass, slot) => (stepsTaken++ < data.smoothSteps ? smooth : centred)(pass, slot),
    survey: createKernel(resources.device, {
      code: boxCode + surveyCode,
      entryPoint: "survey",
      constants: { WORST_RESIDUAL },
      workgroups: [SURVEY_PARTS],
      bindings: [shape, { read: state }, { read: wall.status }, { write: surveys }],
    }),
    fields: { code: boxCode + (high > 0 ? solidFieldsCode : fieldsCode), bindings: [shape, { read: state }] },
    takeOver(encoder, previous) {
      const pass = encoder.beginComputePass();
      overNodes("takeOver", [previous], { FILL_REACH })(pass);
      pass.end();
    },
  };
}
