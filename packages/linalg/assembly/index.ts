// The SIMD twins of src/kernels/plain, in AssemblyScript. src/kernels/kernels.ts documents them.

export { copyBand } from "./band-copy";
export { measureBand } from "./band-gap";
export { sweepBand } from "./band-sweep";
export { dropColumn, solveUpper, solveUpperTransposed } from "./cholesky";
export { backwardColumns, factorColumns, forwardColumns, gather } from "./columns";
export { correlate } from "./correlate";
export { combineRows, dotRows, dotRowsAtPairs, dotThenCombineRows } from "./dense";
export { crossRows } from "./gram";
export { backwardPanels, forwardPanels } from "./panel-solves";
export { factorPanel, updatePanel } from "./panels";
export { gatherRays, scatterRays } from "./rays";
export { addDeviations, addOuter, addRows, addSquares } from "./rows";
export { combineSingleRows, dotSingleRows } from "./single";
export { dotSlices, reflectDual, reflectPrimal } from "./sliced";
export { combineSparseRows, crossSparseRows, dotListedRows, dotSparseRows } from "./sparse";
export { subtractDiagonal, subtractRuns, subtractScattered } from "./symmetric";
