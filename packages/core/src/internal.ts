// For the other grpda packages, which pin this one's exact version. Not a public interface.
export { Certificate, type Certifier, type Tolerances } from "./certificate/certificate.js";
export type { Extensions } from "./driver/extensions.js";
export { DEFAULT_MAX_ITERATIONS, DEFAULT_TOLERANCE, isAuto, solverOptions } from "./options.js";
export type { Pair, Point } from "./problem/point.js";
export { summaryOf } from "./result.js";
export { solveWith } from "./solve.js";
