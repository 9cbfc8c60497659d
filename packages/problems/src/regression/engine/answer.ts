import type { Summary } from "@grpda/core";
import { DEFAULT_TOLERANCE } from "@grpda/core/internal";
import type { Design } from "../data/design.js";
import { type ExactSum, timesNumber } from "../data/vectors.js";
import { ROUNDING } from "../tuning.js";
import type { Solution } from "./engine.js";

/** The intercept of each output at z, with what was taken off the targets. */
export function interceptsAt(
  design: Design,
  z: Float64Array,
  shifts: readonly number[],
): ExactSum[] {
  const intercepts = Array.from({ length: design.outputs }, (_, c) => design.intercept(z, c));
  // A constant in every class changes nothing, so several intercepts are made to add up to 0.
  const mean = intercepts.reduce((total, { value }) => total + value / intercepts.length, 0);
  for (const shift of design.outputs > 1 ? [-mean] : shifts)
    for (const one of intercepts) one.add(shift);
  return intercepts;
}

/** The dual point behind the gap. */
export function feasibleDual({ y, certificate }: Solution): Float64Array {
  return timesNumber(y, certificate.dualScale);
}

/** The figures of the model that is returned, and its loss. */
export function answerAt(
  solution: Solution,
  design: Design,
  shifts: readonly number[],
): { summary: Summary & Solution["outcome"]; loss: number } {
  const { primal, certificate, outcome } = solution;
  const { loss, scale } = solution.objective;
  const { objective, gap, error, threshold, kind } = certificate;

  // An intercept must be a double. Where large means cancel in it, that costs more than rounding.
  const errors = interceptsAt(design, primal.z, shifts).map((intercept) => intercept.error);
  const isOff = errors.some(
    (e) =>
      Math.abs(e) * Math.sqrt(design.rows) >
      ROUNDING.product * Math.min(scale.z, (2 * objective) / scale.y),
  );
  const eta = isOff
    ? primal.eta.map((entry, k) => entry + errors[Math.floor(k / design.rows)])
    : undefined;
  const change = eta ? loss.evaluate(eta, new Float64Array(eta.length)) - primal.loss : 0;
  const cost = Math.max(change, 0);
  const isLost =
    outcome.status === "optimal" && cost > Math.max(threshold, DEFAULT_TOLERANCE * scale.nullLoss);

  const extra = kind === "gap" ? cost : 0;
  const summary = {
    objective: objective + change,
    certificate: kind,
    gap: gap < Infinity ? gap + cost : undefined,
    error: error + extra,
    threshold: isLost || error + extra <= threshold ? threshold : threshold + extra,
    primalResidual: certificate.primalResidual,
    dualResidual: certificate.dualResidual,
    ...outcome,
  };
  if (isLost) summary.status = "numerical-error";
  return { summary, loss: primal.loss + change };
}
