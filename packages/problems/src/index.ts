export { InputError } from "@grpda/linalg";
export { type MatrixGameOptions, type MatrixGameResult, matrixGame } from "./games/matrix-game.js";
export { type LassoOptions, lasso } from "./lasso/lasso.js";
export type { LassoResult } from "./lasso/lasso-solver.js";
