import type { Result } from "@grpda/core";
import { Certificate, type Pair, solveWith } from "@grpda/core/internal";
import { diagonal, product } from "@grpda/linalg";
import { maxAbs, multiplyEach, sum } from "@grpda/linalg/internal";
import { box, type ConvexFunction, simplex } from "@grpda/prox";
import { repairDual } from "../polish/dual-repair.js";
import type { Columns } from "./columns.js";
import { Gap } from "./gap.js";
import { adjointProductOf, iterationCost, type Objective, productOf } from "./objective.js";
import { Penalty } from "./penalty.js";
import { WorkingSet } from "./working-set.js";

/** A row is at its kink when it is this close, as a share of the null loss of a typical row. */
const TIED = 1e-9;
const TOLERANCE = 1e-4;
const ROUNDS = 12;
const ROUND_ITERATIONS = 1000;
/** The search may cost about a second's multiplications, or else the iterations of a quick fit. */
const WORK = 1e9;
const FEWEST_ITERATIONS = 200;

/**
 * At its kink a row may take any slope in its box, so with many ties the null fit has many dual
 * points. λ_max is the least dual norm of Kᵀy among them, which is itself a saddle problem:
 * min over the penalty's unit ball, max over those y, of ⟨Kz, y⟩ = −λ_max.
 * Whatever y comes back is a dual point of the null fit, so the λ_max it gives is never too small.
 */
export function settleTies(objective: Objective, columns: Columns, { x, y }: Pair): Float64Array {
  const { K, loss, penalty, nullLoss } = objective;
  const { kinks } = loss;
  if (!kinks) return y;
  const eta = productOf(K, x);
  const isTied = eta.map((v, i) => Number(Math.abs(v - kinks[i]) <= (TIED * nullLoss) / K.rows));
  const given = penalty.dualNorm(adjointProductOf(K, y));
  if (sum(isTied) <= Number(objective.hasIntercept) || given === 0) return y;
  const lower = y.map((v, i) => (isTied[i] ? loss.lower[i] : v));
  const upper = y.map((v, i) => (isTied[i] ? loss.upper[i] : v));
  const found = search(objective, columns, box(lower, upper), y);
  const repaired = repairDual({ ...objective, loss: { ...loss, lower, upper } }, x, found);

  const lambda = penalty.dualNorm(adjointProductOf(K, repaired));
  const proof = new Certificate();
  const tolerances = { tolerance: 10 * TIED, absoluteTolerance: 0 };
  new Gap({ ...objective, penalty: penalty.times(lambda) }).certify(
    x,
    eta,
    repaired,
    tolerances,
    proof,
  );
  return proof.holds && lambda < given ? repaired : y;
}

/** Lowers the pull on the groups that are pulled hardest, and adds those that then stand out. */
function search(
  whole: Objective,
  columns: Columns,
  choices: ConvexFunction,
  start: Float64Array,
): Float64Array {
  const set = new WorkingSet(whole.penalty, false);
  const none = new Float64Array(whole.K.columns);
  let [y, best, KTy] = [start, start, adjointProductOf(whole.K, start)];
  let least = whole.penalty.dualNorm(KTy);
  let work = Math.max(WORK, FEWEST_ITERATIONS * iterationCost(whole));
  for (let round = 0, level = least, members: number[] = []; round < ROUNDS && work > 0; round++) {
    const { penalty, coordinates } = whole.penalty.restrict(
      set.grow(
        none,
        KTy.map((v) => v / level),
        members,
      ),
    );
    const { release, ...products } = columns.select(coordinates);
    const part = { ...whole, ...products, penalty };
    const result = leastPull(
      part,
      choices,
      y,
      Math.min(ROUND_ITERATIONS, Math.ceil(work / iterationCost(part))),
    );
    work -= result.iterations * iterationCost(part);
    members = Array.from(coordinates);
    y = result.y;
    level = penalty.dualNorm(adjointProductOf(part.K, y));
    release?.();
    KTy = adjointProductOf(whole.K, y);
    const pull = whole.penalty.dualNorm(KTy);
    if (pull <= least * (1 + TOLERANCE)) [best, least] = [y, pull];
    if (pull <= level * (1 + TOLERANCE) && result.status === "optimal") break;
  }
  return best;
}

function leastPull(
  { K, penalty }: Objective,
  choices: ConvexFunction,
  y0: Float64Array,
  maxIterations: number,
): Result {
  // In these variables the ball is Σ‖group‖ ≤ 1, and the longest column still has unit norm.
  const { starts, units, slopes } = penalty.groups;
  const scales = new Float64Array(K.columns);
  for (let k = 0; k < penalty.count; k++) {
    for (let j = starts[k]; j < starts[k + 1]; j++)
      scales[j] = slopes[k] && 1 / (slopes[k] * units[j]);
  }
  const longest = maxAbs(scales);
  const ball = new Penalty({
    ...penalty.groups,
    units: units.map(() => 1),
    slopes: slopes.map(Math.sign),
    curvatures: slopes.map(() => 0),
  });
  const scaled = product([K, diagonal(scales.map((scale) => scale / longest || 1))]);
  const first = ball.dualNorm(adjointProductOf(scaled, y0));
  return solveWith(
    { K: scaled, g: unitBall(ball), fConjugate: choices },
    { tolerance: TOLERANCE, maxIterations, y0 },
    {
      certify({ Kx, KTy }, tolerances, out): void {
        const above = ball.dualNorm(KTy);
        const below = -(choices.conjugateValue?.(Kx) ?? Number.NaN);
        let infeasible = 0;
        for (let k = 0; k < ball.count; k++) if (slopes[k] === 0) infeasible += ball.pullOn(k, KTy);
        const scale = Math.max(above, TOLERANCE * first);
        out.setGap(above, Math.abs(above - below) + infeasible, scale, tolerances);
      },
    },
  );
}

/** The set where a sum of group norms is at most 1. Projecting is the norm's prox at some step. */
function unitBall(norm: Penalty): ConvexFunction {
  const { slopes } = norm.groups;
  const sizes = new Float64Array(norm.count);
  const kept = new Float64Array(norm.count);
  const unitSimplex = simplex();
  return {
    value: () => 0,
    prox(v, _step, out): void {
      norm.prox(v, 0, out);
      for (let k = 0; k < sizes.length; k++) sizes[k] = norm.sizeOf(k, out);
      multiplyEach(sizes, sizes, slopes);
      if (sum(sizes) <= 1) return;
      unitSimplex.prox(sizes, 1, kept);
      norm.prox(out, maxAbs(sizes) - maxAbs(kept), out);
    },
  };
}
