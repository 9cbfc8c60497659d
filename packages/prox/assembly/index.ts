// The SIMD twins of src/matrices/spectra/plain-kernels.ts. kernels.ts there documents them.

export { multiplyTransposed } from "./product";
export { addRows, dotRows, reflectRows, rotateRows, subtractOuter } from "./rows";
export { multiplySymmetric, updateSymmetric } from "./symmetric";
