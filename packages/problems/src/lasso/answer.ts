import type { Summary } from "@grpda/core";
import { distance, norm, setScaled } from "@grpda/linalg/internal";
import type { CourseSummary } from "../course.js";
import type { Design } from "../design/design.js";
import type { Target } from "../design/target.js";
import type { Judged } from "./judge.js";

export interface LassoResult extends Summary {
  readonly x: Float64Array;
  /** 0 unless asked for. */
  readonly intercept: number;
  /** The dual point behind the gap. At the solution it is the residual Kx + intercept − b. */
  readonly y: Float64Array;
}

/** The result at a judged point. */
export function answerAt(
  point: Judged,
  { design, target, lambdas }: { design: Design; target: Target; lambdas: Float64Array },
  course: CourseSummary & Pick<Summary, "status">,
): LassoResult {
  const { x, residual, KTy } = point;
  const { objective, gap, error, threshold, dualScale } = point.certificate;
  const y = new Float64Array(design.rows);
  setScaled(y, dualScale, point.y);
  // The dual point is feasible, so only the support can be out of balance.
  let imbalance = 0;
  const { norms } = design;
  for (let j = 0; j < x.length; j++) {
    if (x[j] === 0) continue;
    imbalance += ((dualScale * KTy[j] + Math.sign(x[j]) * lambdas[j]) / norms[j]) ** 2;
  }
  const size = Math.max(target.size, norm(y)) || 1;
  return {
    ...course,
    x: x.slice(),
    intercept: target.interceptAt(x, design.means),
    y,
    objective,
    certificate: "gap",
    gap: Number.isFinite(gap) ? gap : undefined,
    primalResidual: distance(residual, y) / size,
    dualResidual: Math.sqrt(imbalance) / size,
    error,
    threshold,
    backend: design.operator.backend,
  };
}
