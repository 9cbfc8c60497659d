// For the other grpda packages, which pin this one's exact version. Not a public interface.
// biome-ignore-all assist/source/organizeImports: grouped by subject, as in docs/architecture.md

// Running with extensions.
export type { Memory } from "./driver/changeover.js";
export type { Extensions } from "./driver/extensions.js";
export { lazyState } from "./driver/lazy-state.js";
export { Limits } from "./driver/limits.js";
export { PolishSchedule } from "./driver/polish-schedule.js";
export { recall, remember } from "./driver/warm-start.js";
export { DEFAULT_TOLERANCE, isAuto, solverOptions } from "./options.js";
export type { Pair, Point } from "./problem/point.js";
export { summaryOf } from "./result.js";
export { runWith, solveWith } from "./solve.js";

// The parts of a certificate.
export { Certificate, type Certifier, type Tolerances } from "./certificate/certificate.js";
export {
  acceptedRay,
  RAY_TOLERANCE,
  type Ray,
  rayNear,
} from "./certificate/rays.js";
export { CANCELLED } from "./certificate/recession.js";
export { ROUNDING, rowSize, typicalEntry } from "./certificate/rounding.js";
export { exceedsShortRounding } from "./certificate/soundness.js";
export { DISTANT_BOUND, MISSES, SHORT_ROWS } from "./certificate/thresholds.js";
export { exactQuadratic } from "./finisher/exact-residual.js";

// Steps and units.
export { naturalUnits } from "./graph/natural-units.js";
export { safeSteps } from "./methods/grpda-l.js";
export type { DiagonalReflection } from "./problem/saddle.js";
