// The SIMD twins of src/kernels/plain, in AssemblyScript. src/kernels/kernels.ts documents them.

export { correlate } from "./correlate";
export { combineRows, dotRows, dotThenCombineRows } from "./dense";
export { combineSparseRows, dotSparseRows } from "./sparse";
