import type { Result, SolveOptions, Status } from "@grpda/core";
import { Certificate, DEFAULT_MAX_ITERATIONS, type Pair } from "@grpda/core/internal";
import type { Columns } from "./columns.js";
import { Gap } from "./gap.js";
import { type Objective, productOf } from "./objective.js";
import { gather, type Penalty } from "./penalty.js";
import { isAuto, solveObjective, tolerancesOf } from "./solve-objective.js";

/** The fewest groups that may join at once. */
const FEWEST_NEW = 20;
/** A group pulled by this share of its slope joins too, as it may well be needed soon. */
const NEARLY = 0.8;
/** While groups are left waiting, a working set is solved to this share of the whole gap. */
const SHARE_OF_GAP = 0.1;

/**
 * Solves on a few groups at a time, and adds those that the loss pulls hardest, until the gap of
 * the whole objective closes. The set only grows. A named method gets every group at once.
 */
export function solveOnWorkingSets(
  whole: Objective,
  columns: Columns,
  start: Pair,
  options: SolveOptions,
): Result {
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  const productsBefore = columns.products;
  const { maxIterations = DEFAULT_MAX_ITERATIONS, timeLimit, onProgress, stop } = options;
  const tolerances = tolerancesOf(options);
  const gap = new Gap(whole);
  const certificate = new Certificate();
  const isIn = new Uint8Array(whole.penalty.count).fill(isAuto(options) ? 0 : 1);
  const counts = { iterations: 0, extraTrials: 0, restarts: 0 };
  const z = start.x.slice();
  let y = start.y;
  let last: Result | undefined;
  let status: Status | undefined;
  let strictness = 1;

  gap.certify(z, productOf(whole.K, z), y, tolerances, certificate);
  while (!status || !last) {
    const { joined, waiting } = admit(whole.penalty, z, gap.KTy, isIn);
    // With no one to add, only rounding can have set the two gaps apart.
    if (last && joined === 0 && last.error <= certificate.threshold) strictness /= 2;
    const { penalty, coordinates } = whole.penalty.restrict(
      [...isIn.keys()].filter((k) => isIn[k]),
    );
    const isRough = waiting > 0 && (tolerances.tolerance > 0 || tolerances.absoluteTolerance > 0);
    const done = counts.iterations;
    last = solveObjective(
      { ...whole, K: columns.select(coordinates), penalty },
      {
        ...options,
        x0: gather(z, coordinates),
        y0: y,
        tolerance: strictness * tolerances.tolerance,
        absoluteTolerance:
          strictness * tolerances.absoluteTolerance +
          (isRough ? SHARE_OF_GAP * certificate.gap : 0),
        maxIterations: maxIterations - done,
        timeLimit: timeLimit && Math.max(timeLimit - elapsed(), 0),
        onProgress:
          onProgress &&
          ((p) => onProgress({ ...p, iteration: done + p.iteration, seconds: elapsed() })),
        stop: stop && ((s) => stop({ ...s, iteration: done + s.iteration, seconds: elapsed() })),
      },
    );
    counts.iterations += last.iterations;
    counts.extraTrials += last.extraTrials;
    counts.restarts += last.restarts;
    for (let j = 0; j < coordinates.length; j++) z[coordinates[j]] = last.x[j];
    y = last.y;
    gap.certify(z, productOf(whole.K, z), y, tolerances, certificate);
    if (certificate.holds && (last.status === "optimal" || certificate.threshold > 0))
      status = "optimal";
    else if (last.status !== "optimal") status = last.status;
    else if (strictness < 1e-6) status = "numerical-error";
  }
  const { objective, error, threshold } = certificate;
  const products = columns.products - productsBefore;
  return {
    ...last,
    ...counts,
    status,
    x: z,
    y: gap.dual,
    objective,
    gap: error,
    error,
    threshold,
    products,
    seconds: elapsed(),
  };
}

/** Adds to the set the groups that are in use, and as many again of those that want to be. */
function admit(
  penalty: Penalty,
  z: Float64Array,
  KTy: Float64Array,
  isIn: Uint8Array,
): { joined: number; waiting: number } {
  const pulls = new Float64Array(penalty.count);
  const candidates: number[] = [];
  let inUse = 0;
  let joined = 0;
  for (let k = 0; k < penalty.count; k++) {
    const slope = penalty.groups.slopes[k];
    if (slope === 0 || penalty.sizeOf(k, z) > 0) {
      isIn[k] = 1;
      inUse++;
    }
    if (isIn[k]) continue;
    pulls[k] = penalty.pullOn(k, KTy) / slope;
    if (pulls[k] > NEARLY || penalty.count <= FEWEST_NEW || k === 0) candidates.push(k);
  }
  candidates.sort((k, l) => pulls[l] - pulls[k]);
  for (const k of candidates.splice(0, Math.max(FEWEST_NEW, inUse))) {
    isIn[k] = 1;
    joined++;
  }
  return { joined, waiting: candidates.filter((k) => pulls[k] > 1).length };
}
