import type { LinearOperator } from "@grpda/linalg";
import { sum } from "@grpda/linalg/internal";
import { lineNorms, rootMeanSquares, severalBlocks } from "../problem/line-norms.js";
import { type Pair, zeroPair } from "../problem/point.js";
import type { DiagonalReflection, Saddle } from "../problem/saddle.js";
import type { Spaces } from "../steps/space.js";

/** A coordinate that stood still is weighed as if it had made this share of the mean move. */
const LEAST_MOVE = { bounded: 0.01, searched: 0.1 };

const SIDES = ["x", "y"] as const;

/**
 * A step size for each coordinate, which follows how far the coordinate has been moving.
 *
 * For any positive weights p and q, the steps τⱼ = pⱼ/(|K|ᵀq)ⱼ and σᵢ = qᵢ/(|K|p)ᵢ keep the scaled
 * norm of K within 1, by Schur's test. Pock and Chambolle take p = q = 1. The bound on the gap is
 * least when they are the distances still to go, and recent moves stand in for those. So a
 * variable that rests on a bound leaves its share of each row to those that are on their way.
 */
export interface DiagonalSteps {
  /** @param moves Not negative, and not all zero on either side. */
  follow(moves: Pair, iteration: number): void;
}

/**
 * Step scales by Schur's test itself, for Halpern's iteration, whose step is fixed.
 *
 * @param gain The scaled norm of K to keep within.
 */
export function boundedSteps(
  K: LinearOperator,
  spaces: Spaces,
  reflection: DiagonalReflection,
  gain: number,
): DiagonalSteps {
  const [weights, scales] = [evenWeights(K), zeroPair(K)];
  return {
    follow(moves): void {
      for (const side of SIDES) blend(weights[side], moves[side], LEAST_MOVE.bounded);
      reflection.absoluteProducts(weights, scales);
      for (const side of SIDES) {
        const [loads, own] = [scales[side], weights[side]];
        // An empty line has no load, and may take any step.
        for (let i = 0; i < loads.length; i++)
          loads[i] = loads[i] > 0 ? (gain * own[i]) / loads[i] : 1;
        spaces[side].setStepScales(loads);
      }
      reflection.setStepScales(scales);
    },
  };
}

/** A shorter run would not earn back the extra passes over its vectors. */
const PATIENCE = 250;

/**
 * Step scales for a linesearch, which needs no bound on the scaled K. So Euclidean norms can stand in
 * for the sums over |K|, and those can be estimated for any K. The square roots of the resulting
 * step scales measure faster than the step scales themselves.
 *
 * They gain little unless both x and y have them. A strongly convex function sets its own metric.
 */
export function searchedSteps(
  { K, g, fConjugate }: Saddle,
  spaces: Spaces,
): DiagonalSteps | undefined {
  if (g.strongConvexity || fConjugate.strongConvexity) return undefined;
  const [x, y] = [severalBlocks(g, K.columns), severalBlocks(fConjugate, K.rows)];
  if (!x || !y) return undefined;
  const blocks = { x, y };
  let weights: Pair | undefined;
  return {
    follow(moves, iteration): void {
      if (iteration < PATIENCE) return;
      weights ??= evenWeights(K);
      for (const side of SIDES) {
        const shared = rootMeanSquares(blocks[side], moves[side].slice());
        blend(weights[side], shared, LEAST_MOVE.searched);
      }
      for (const side of SIDES) {
        const [own, other] = [weights[side], weights[side === "x" ? "y" : "x"]];
        const loads = rootMeanSquares(blocks[side], lineNorms(K, side, other));
        spaces[side].setStepScales(aroundOne(loads.map((load, i) => Math.sqrt(own[i] / load))));
      }
    },
  };
}

function evenWeights({ rows, columns }: LinearOperator): Pair {
  return { x: new Float64Array(columns).fill(1), y: new Float64Array(rows).fill(1) };
}

/** Takes the weights half way to the moves, on a log scale. */
function blend(weights: Float64Array, moves: Float64Array, least: number): void {
  const unit = moves.length / sum(moves);
  for (let i = 0; i < moves.length; i++) {
    weights[i] = Math.sqrt(weights[i] * (unit * moves[i] + least));
  }
}

/** The same ratios, with a geometric mean of 1. An empty line, whose step scale is infinite, gets 1. */
function aroundOne(scales: Float64Array): Float64Array {
  const logs = scales.map(Math.log).filter(Number.isFinite);
  const mean = Math.exp(sum(logs) / logs.length);
  return scales.map((scale) => (scale > 0 && scale < Infinity ? scale / mean : 1));
}
