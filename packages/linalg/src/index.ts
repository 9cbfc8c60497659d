export { adjoint } from "./algebra/adjoint.js";
export { type CenteredOperator, centerColumns } from "./algebra/center-columns.js";
export { kronecker } from "./algebra/kronecker.js";
export { product } from "./algebra/product.js";
export { scaled } from "./algebra/scaled.js";
export { blockDiagonal, horizontalStack, verticalStack } from "./algebra/stack.js";
export { sum } from "./algebra/sum.js";
export { type CheckAdjointOptions, checkAdjoint } from "./check-adjoint.js";
export { analyzeLdl, type Ldl, type LdlAnalysis, type LdlOptions, ldl } from "./factor/ldl.js";
export { InputError } from "./input-error.js";
export type { Backend } from "./kernels/kernels.js";
export type { LinearOperator } from "./linear-operator.js";
export { multiply, multiplyAdjoint } from "./multiply.js";
export type { Boundary } from "./operators/convolution/boundary.js";
export type { ConvolutionMethod } from "./operators/convolution/choose-filter.js";
export {
  type ConvolutionOperator,
  type ConvolutionOptions,
  convolution,
} from "./operators/convolution/convolution.js";
export { dct } from "./operators/dct.js";
export { diagonal } from "./operators/diagonal.js";
export { differences } from "./operators/differences.js";
export { type FourierOptions, fourier } from "./operators/fourier.js";
export { gradient } from "./operators/gradient.js";
export type { Grid, VolumeGrid } from "./operators/grid.js";
export { identity } from "./operators/identity.js";
export { incidence } from "./operators/incidence.js";
export { type RadonOptions, radon } from "./operators/radon.js";
export { mask, selection } from "./operators/selection.js";
export { type WaveletOptions, wavelet } from "./operators/wavelet.js";
export { type SpectralNormOptions, spectralNorm } from "./spectral-norm.js";
export { type DenseLike, dense, type FlatMatrix } from "./stored/dense.js";
export { type SparseLike, sparse } from "./stored/sparse.js";
export type { StorageOptions, StoredOperator, Triplets } from "./stored/stored-operator.js";
export { toMatrix } from "./to-matrix.js";
export { type MatrixLike, toOperator } from "./to-operator.js";
export { toSparseMatrix } from "./to-sparse-matrix.js";
