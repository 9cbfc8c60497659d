import type { LinearOperator } from "@grpda/linalg";
import { sum } from "@grpda/linalg/internal";
import { lineNorms, rootMeanSquares, severalBlocks } from "../problem/line-norms.js";
import { type Pair, zeroPair } from "../problem/point.js";
import type { DiagonalReflection, Saddle } from "../problem/saddle.js";
import type { Spaces } from "../steps/space.js";
import { DIAGONAL_STEPS } from "../tuning/iteration.js";

const SIDES = ["x", "y"] as const;

/**
 * Diagonal preconditioning: a step scale for each coordinate, which follows how far it has been moving.
 *
 * For any positive weights p and q, the steps τⱼ = pⱼ/(|K|ᵀq)ⱼ and σᵢ = qᵢ/(|K|p)ᵢ keep the scaled
 * norm of K within 1, by Schur's test. Pock and Chambolle take p = q = 1. The bound on the gap is
 * least when p and q are the distances to the solution, and recent moves estimate those. So a
 * variable that rests on a bound gets a short step, which allows longer ones for those that move.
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
      for (const side of SIDES) blend(weights[side], moves[side]);
      reflection.absoluteProducts(weights, scales);
      for (const side of SIDES) {
        const [sums, own] = [scales[side], weights[side]];
        // An empty row or column may take any step.
        for (let i = 0; i < sums.length; i++) sums[i] = sums[i] > 0 ? (gain * own[i]) / sums[i] : 1;
        spaces[side].setStepScales(sums);
      }
      reflection.setStepScales(scales);
    },
  };
}

/**
 * Step scales for a linesearch, which needs no bound on the scaled K. So Euclidean norms, which can
 * be estimated for any K, replace the sums over |K|. The scales are the square roots of what the
 * formula gives, as that takes fewer iterations.
 *
 * Undefined where they gain little: if g or f* is strongly convex, or is a single block.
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
      if (iteration < DIAGONAL_STEPS.firstIteration) return;
      weights ??= evenWeights(K);
      for (const side of SIDES) {
        const shared = rootMeanSquares(blocks[side], moves[side].slice());
        blend(weights[side], shared);
      }
      for (const side of SIDES) {
        const [own, other] = [weights[side], weights[side === "x" ? "y" : "x"]];
        const sums = rootMeanSquares(blocks[side], lineNorms(K, side, other));
        spaces[side].setStepScales(aroundOne(sums.map((size, i) => Math.sqrt(own[i] / size))));
      }
    },
  };
}

function evenWeights({ rows, columns }: LinearOperator): Pair {
  return { x: new Float64Array(columns).fill(1), y: new Float64Array(rows).fill(1) };
}

/** Takes the weights half way to the moves, on a log scale. */
function blend(weights: Float64Array, moves: Float64Array): void {
  const unit = moves.length / sum(moves);
  for (let i = 0; i < moves.length; i++) {
    weights[i] = Math.sqrt(weights[i] * (unit * moves[i] + DIAGONAL_STEPS.leastWeight));
  }
}

/** The same ratios, with a geometric mean of 1. An empty row or column, whose step scale is infinite, gets 1. */
function aroundOne(scales: Float64Array): Float64Array {
  const logs = scales.map(Math.log).filter(Number.isFinite);
  const mean = Math.exp(sum(logs) / logs.length);
  return scales.map((scale) => (scale > 0 && scale < Infinity ? scale / mean : 1));
}
