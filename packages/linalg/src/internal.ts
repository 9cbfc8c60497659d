// For the other grpda packages, which pin this one's exact version. Not a public interface.
// biome-ignore-all assist/source/organizeImports: grouped by subject, as in docs/architecture.md

// Vector arithmetic, and checks of input.
export * from "./vectors.js";
export * from "./checks.js";

// The entries of a matrix.
export { countEntries } from "./algebra/count-entries.js";
export { entriesOf } from "./algebra/entries-of.js";
export {
  absoluteSums,
  added,
  allocate,
  firstAsymmetry,
  toTriplets,
  transposed,
} from "./algebra/entry-arithmetic.js";
export type { Entries } from "./stored/compressed.js";
export { type Row, rowReader } from "./stored/row-reader.js";

// Its storage.
export { withThreads } from "./algebra/with-threads.js";
export { BorrowedOperator } from "./stored/borrowed-operator.js";
export { SlicedOperator } from "./stored/sliced-operator.js";
export { streamDense, streamSparse } from "./stored/streamed.js";
export { asStored, release } from "./to-operator.js";
export { isStoredOrSmall, type Stored, toStored } from "./to-stored.js";

// Linear systems.
export { Basis } from "./factor/basis.js";
export { APPEND_BATCH, Cholesky } from "./factor/cholesky.js";
export { conjugateGradient } from "./factor/conjugate-gradient.js";
export { analyseSaddle, type SaddleSystem } from "./factor/saddle.js";
export { squareRoot } from "./factor/square-root.js";
export { Tableau } from "./factor/tableau.js";

// The columns of a table.
export { someColumns } from "./algebra/some-columns.js";
export { ColumnGram } from "./stored/columns/column-gram.js";
export { Columns, type ColumnSelection, type SelectOptions } from "./stored/columns/columns.js";
export { sparseColumns, sparseCopy } from "./stored/columns/copies.js";
export type { Table } from "./stored/columns/sample.js";

// Pictures.
export { readKernel } from "./operators/convolution/convolution.js";
export type { SliceBlur, VariationModel } from "./pictures/plan.js";
export { Sweeps } from "./pictures/sweeps.js";
export { checkNotWashedOut, whiteOf } from "./pictures/white.js";
