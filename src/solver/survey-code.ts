/** The WGSL that methods' surveys share. */
import combineCode from "../../shaders/survey/combine.wgsl?raw";
import cellsCode from "../../shaders/survey/reduce.wgsl?raw";

export { combineCode };

/** For a 2D grid. */
export const reduceCode = combineCode + cellsCode;
