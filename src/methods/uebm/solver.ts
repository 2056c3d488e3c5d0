import { flatLayersOf } from "../../geometry/flat-layers";
import { stencilSolver } from "../../stencil/solver";
import { uebmKind } from "./scheme";

export const solver = stencilSolver((scenario, { options }) =>
  uebmKind({ layers: flatLayersOf(scenario), degree: options.order - 1, damping: options.damping }),
);
