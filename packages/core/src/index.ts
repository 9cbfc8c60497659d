export { InputError } from "@grpda/linalg";
export type { MethodName } from "./methods/catalogue.js";
export type { SolveOptions } from "./options.js";
export type { Problem, Term } from "./problem/problem.js";
export type { CertificateKind, Progress, Result, State, Status, Summary } from "./result.js";
export { iterate, type SolveAsyncOptions, solve, solveAsync } from "./solve.js";
