export { InputError } from "@grpda/linalg";
export type { MethodName } from "./methods/catalogue.js";
export type { SolveOptions, WarmSolveOptions } from "./options.js";
export type { Problem, ProblemInput, Term } from "./problem/problem.js";
export type {
  CertificateKind,
  Progress,
  Result,
  SolvedBy,
  State,
  Status,
  Summary,
  TermResult,
} from "./result.js";
export { iterate, type SolveAsyncOptions, solve, solveAsync } from "./solve.js";
