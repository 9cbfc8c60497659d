export { InputError } from "@grpda/linalg";
export type { Conflict } from "./conflicts.js";
export { apply, norm1, norm2, normInfinity, quadratic, sumSquares } from "./language/atoms.js";
export { stack, times, total } from "./language/combine.js";
export { Constraint } from "./language/constraint.js";
export {
  type Concave,
  type Convex,
  Expression,
  type Operand,
  Parameter,
  type Scalar,
  ScalarTerm,
  type Vector,
} from "./language/expression.js";
export {
  type ParameterOptions,
  parameter,
  type VariableOptions,
  variable,
} from "./language/leaves.js";
export { type Constraints, maximize, maximizeAsync, minimize, minimizeAsync } from "./minimize.js";
export type { ModelResult } from "./result.js";
export type { ModelAsyncOptions, ModelOptions } from "./session.js";
