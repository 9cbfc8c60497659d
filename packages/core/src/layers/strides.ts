import type { LinearOperator } from "@grpda/linalg";
import { sum } from "@grpda/linalg/internal";
import { type Pair, zeroPair } from "../problem/point.js";
import type { StridedReflection } from "../problem/saddle.js";

/** A coordinate that stood still is weighed as if it had made this share of the mean move. */
const LEAST_MOVE = 0.01;

const SIDES = ["x", "y"] as const;

/**
 * A step size for each coordinate, which follows how far the coordinate has been moving.
 *
 * For any positive weights p and q, the steps τⱼ = pⱼ/(|K|ᵀq)ⱼ and σᵢ = qᵢ/(|K|p)ᵢ keep the scaled
 * norm of K within 1, by Schur's test. Pock and Chambolle take p = q = 1. The bound on the gap is
 * least when they are the distances still to go, and recent moves stand in for those. So a
 * variable that rests on a bound leaves its share of each row to those that are on their way.
 */
export class Strides {
  private readonly reflection: StridedReflection;
  private readonly strides: Pair;
  private readonly weights: Pair;

  constructor(K: LinearOperator, reflection: StridedReflection) {
    this.reflection = reflection;
    this.strides = zeroPair(K);
    this.weights = zeroPair(K);
    for (const side of SIDES) {
      this.strides[side].fill(1);
      this.weights[side].fill(1);
    }
  }

  /** In the metric of the steps. */
  squaredLength(move: Pair, side: keyof Pair): number {
    const [v, strides] = [move[side], this.strides[side]];
    let squares = 0;
    for (let i = 0; i < v.length; i++) squares += (v[i] * v[i]) / strides[i];
    return squares;
  }

  /**
   * Takes the weights half way to the moves, on a log scale.
   *
   * @param moves Not negative, and not all zero on either side.
   * @param gain The scaled norm of K to keep within.
   */
  follow(moves: Pair, gain: number): void {
    const { reflection, weights, strides } = this;
    for (const side of SIDES) blend(weights[side], moves[side]);
    reflection.weigh(weights, strides);
    for (const side of SIDES) share(strides[side], weights[side], gain);
    reflection.setStrides(strides);
  }
}

function blend(weights: Float64Array, moves: Float64Array): void {
  const unit = moves.length / sum(moves);
  for (let i = 0; i < moves.length; i++) {
    weights[i] = Math.sqrt(weights[i] * (unit * moves[i] + LEAST_MOVE));
  }
}

/** Turns loads into strides. An empty line has no load, and may take any step. */
function share(loads: Float64Array, weights: Float64Array, gain: number): void {
  for (let i = 0; i < loads.length; i++)
    loads[i] = loads[i] > 0 ? (gain * weights[i]) / loads[i] : 1;
}
