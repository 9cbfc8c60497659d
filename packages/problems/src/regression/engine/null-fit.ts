import { Limits } from "@grpda/core/internal";
import { someColumns, sum } from "@grpda/linalg/internal";
import type { Kinks } from "../losses/loss.js";
import { piecewiseLinear } from "../losses/piecewise-linear.js";
import { ElasticNet } from "../penalties/elastic-net.js";
import type { Penalty } from "../penalties/penalty.js";
import { NEWTON, PATH } from "../tuning.js";
import type { Engine } from "./engine.js";
import { dualNear } from "./gap.js";
import { adjointOf, type Objective } from "./objective.js";
import type { Start } from "./rounds.js";

/** λ_max is read from the dual point, which is only as good as the root of a gap. */
const EXACTLY = { tolerance: 1e-13, maxIterations: 1000 };
/** A slope so steep that its coordinate stays at 0. */
const PROHIBITIVE = 1e100;
/** A row is at its kink when it is this close, as a share of the null loss of a typical row. */
const TIED = 1e-9;

export interface NullFit {
  readonly start: Start;
  readonly lambdaMax: number;
  /** The λ_max of the penalty's ridge part alone, or 0 if it has none. */
  readonly ridgeMax: number;
}

/**
 * The best model with every penalised coefficient at zero, and the least λ for which its dual point
 * proves it optimal.
 *
 * @param penalty At λ = 1.
 * @param kinked The same without its ridge part.
 */
export function nullFit(
  engine: Engine,
  penalty: Penalty,
  kinked: () => Penalty,
  outer: Limits,
): NullFit {
  const { design, loss, scale } = engine;
  const free = penalty.weakerThan(0, 1);
  let start = engine.nullStart;
  const isAllFree =
    free.length >= design.norms.reduce((count, size) => count + Number(size > 0), 0);
  if (isAllFree || scale.nullLoss === 0) return { start, lambdaMax: 0, ridgeMax: 0 };
  const slopes = new Float64Array(design.K.columns).fill(PROHIBITIVE * scale.y);
  for (const j of free) slopes[j] = 0;
  const onlyFree = new ElasticNet({ slopes, signed: penalty.signed }, 1, design.norms);
  let KTy: Float64Array;
  if (free.length > design.constants.length) {
    const { primal, y, solvedBy, ...found } = engine.solve(
      onlyFree,
      { ...start, isNear: true },
      EXACTLY,
      outer,
    );
    start = { ...start, primal, y, solvedBy };
    KTy = found.KTy;
  } else KTy = start.y ? adjointOf(design.K, start.y) : start.primal.gradient;

  let { lambda, fall } = penalty.nullThreshold(KTy);
  if (loss.kinks && lambda > 0 && penalty.blocks) {
    const settled = settleTies(
      engine,
      engine.objectiveWith(onlyFree),
      kinked(),
      { start, lambda },
      outer,
    );
    [start, lambda] = [settled.start, settled.lambda];
  }
  const ridgeMax = fall && (fall / (PATH.ridgeExplains * start.primal.loss) || 0);
  return { start, lambdaMax: lambda || ridgeMax, ridgeMax };
}

/** A null fit, and a λ from which its dual point proves it optimal. */
interface Proof {
  readonly start: Start;
  readonly lambda: number;
}

/**
 * At its kink a row may take any slope in its box, so with many ties the null fit has many dual
 * points, and λ_max is the least that any of them proves. It is also the largest ratio of a fall in
 * the loss to the penalty paid, which Dinkelbach's method finds by fitting at the best ratio so far.
 * Only a dual point of the null fit may lower the answer, so it is never too small.
 */
function settleTies(
  engine: Engine,
  onlyFree: Objective,
  penalty: Penalty,
  given: Proof,
  outer: Limits,
): Proof {
  const { design, scale } = engine;
  const { primal } = given.start;
  const { at, lower, upper } = engine.loss.kinks as Kinks;
  const isTied = at.map((kink, i) =>
    Number(Math.abs(primal.eta[i] - kink) <= (TIED * scale.nullLoss) / at.length),
  );
  if (sum(isTied) <= onlyFree.free.length) return given;
  const [least, most] = [lower, upper].map((ends) =>
    ends.map((end, i) => (isTied[i] ? end : primal.slopes[i])),
  );
  const loss = piecewiseLinear({ at, lower: least, upper: most });
  // This box lacks the origin, so the intercept is balanced like any other unpenalised column.
  const freeColumns = onlyFree.free.length > 0 ? someColumns(design.K, onlyFree.free) : undefined;
  const tied = { ...onlyFree, loss, centres: false, freeColumns };
  const cost = 2 * design.passCost();
  const limits = new Limits(
    { maxIterations: Math.min(Math.max(PATH.tieWork / cost, 100), 4000) | 0 },
    outer,
  );
  let [best, low] = [given, 0];
  for (
    let round = 0;
    round < 12 && best.lambda > low * (1 + 2 * PATH.tieAccuracy) && !limits.ending();
    round++
  ) {
    const lambda = low * (1 + PATH.tieAccuracy) || best.lambda / 2;
    const options = { tolerance: 1e-10, maxIterations: Math.ceil(limits.left().maxIterations / 2) };
    const found = engine.solve(
      penalty.times(lambda),
      { ...best.start, isNear: true },
      options,
      limits,
    );
    const fall = primal.loss - found.primal.loss - TIED * scale.nullLoss;
    if (fall > 0) low = Math.max(low, fall / penalty.value(found.primal.z));
    const { y, KTy } = dualNear(tied, primal.z, found.y, NEWTON.projection);
    const isDual = tied.free.every((j) => KTy[j] === 0 || (penalty.signed?.[j] && KTy[j] > 0));
    const proved = isDual ? penalty.nullThreshold(KTy).lambda : Infinity;
    if (proved < best.lambda) best = { start: { ...best.start, y }, lambda: proved };
    // If the fit moved neither bound, the next λ is taken halfway to the upper one.
    if (best.lambda > lambda * (1 + PATH.tieAccuracy) && low <= lambda)
      low = Math.sqrt(lambda * best.lambda);
  }
  return best;
}
