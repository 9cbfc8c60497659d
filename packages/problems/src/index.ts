export { InputError } from "@grpda/linalg";
export {
  type BasisPursuitOptions,
  type BasisPursuitResult,
  basisPursuit,
} from "./basis-pursuit.js";
export { type MatrixGameOptions, type MatrixGameResult, matrixGame } from "./games/matrix-game.js";
export { type DeblurOptions, type DeblurResult, deblur } from "./imaging/deblur.js";
export { estimateNoise } from "./imaging/defaults/noise.js";
export { type DenoiseOptions, denoise } from "./imaging/denoise.js";
export type { Image, ImageLike } from "./imaging/image.js";
export { type InpaintOptions, type InpaintResult, inpaint } from "./imaging/inpainting/inpaint.js";
export type { ImageLoss } from "./imaging/models/losses.js";
export type { ImagingOptions, ImagingProgress, Regularizer } from "./imaging/options.js";
export type { ImagingResult } from "./imaging/result.js";
export { toRgba } from "./imaging/to-rgba.js";
export { estimateCenter } from "./imaging/tomography/center.js";
export {
  type ReconstructOptions,
  type ReconstructResult,
  reconstruct,
} from "./imaging/tomography/reconstruct.js";
export { linearProgram } from "./programs/linear-program.js";
export { quadraticProgram } from "./programs/quadratic-program.js";
export type {
  LinearProgram,
  LinearProgramOptions,
  LinearProgramResult,
  QuadraticProgram,
  QuadraticProgramOptions,
  QuadraticProgramResult,
} from "./programs/types.js";
export {
  type CrossValidationOptions,
  type CrossValidationResult,
  crossValidate,
} from "./regression/cross-validate.js";
export { type FitOptions, fit } from "./regression/fit.js";
export {
  fitPath,
  type PathOptions,
  type PathProgress,
  type PathResult,
} from "./regression/fit-path.js";
export { type LassoOptions, type LassoResult, lasso } from "./regression/lasso.js";
export type { RegressionLoss } from "./regression/losses/table.js";
export type { FitResult, FittedModel, LinearModel } from "./regression/model.js";
export type { RegressionOptions } from "./regression/options.js";
export { type PredictOptions, predict } from "./regression/predict.js";
