// For the other grpda packages, which pin this one's exact version. Not a public interface.

export { centerAbout } from "./algebra/center-columns.js";
export { countEntries } from "./algebra/count-entries.js";
export { entriesOf } from "./algebra/entries-of.js";
export { withThreads } from "./algebra/with-threads.js";
export * from "./checks.js";
export { forEachNonzero } from "./entries.js";
export { analyseSaddle, type SaddleSystem } from "./factor/saddle.js";
export { APPEND_BATCH, Cholesky } from "./factors/cholesky.js";
export { Gram } from "./factors/gram.js";
export { Tableau } from "./factors/tableau.js";
export { BorrowedOperator } from "./operators/borrowed-operator.js";
export { BoxedProgram } from "./operators/boxed-program.js";
export {
  accumulate,
  type Compressed,
  type Entries,
  mergeRepeats,
  transposeInto,
} from "./operators/compressed.js";
export { readKernel } from "./operators/convolution/convolution.js";
export { DenseOperator } from "./operators/dense-operator.js";
export { SingleOperator } from "./operators/single-operator.js";
export { SparseOperator } from "./operators/sparse-operator.js";
export { type Variation, VariationSteps } from "./operators/variation-steps.js";
export { asStored, release } from "./to-operator.js";
export * from "./vectors.js";
