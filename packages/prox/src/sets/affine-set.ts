import { throughOrthonormalRows } from "../calculus/orthonormal-rows.js";
import type { ConvexFunction } from "../convex-function.js";
import { roundingOfSum } from "../domain.js";
import { InputError } from "../input-error.js";
import { checkedSystem, diagonalised } from "../matrices/linear-system.js";
import { type MatrixInput, mapOfRows } from "../matrices/matrix-input.js";
import { tripletsOfRows } from "../matrices/triplets.js";
import { zero } from "../norms/zero.js";
import { norm, rescale } from "../numerics/vectors.js";
import { affineProxes } from "./affine-proxes.js";
import { point } from "./point.js";

/** A solver pays a product with K for each direction of an affine prox, so offer only a few. */
const MAX_DIRECTIONS = 4;

/**
 * The solutions of a linear system. Its rows may depend on each other, but it must have a solution.
 *
 * @formula 0 if Ax = b
 * @conjugate ⟨b, z⟩ if y = Aᵀz
 */
export function affineSet(A: MatrixInput, b: ArrayLike<number>): ConvexFunction {
  const [rows, rightSide] = checkedSystem(A, b);
  // With rows of one length, an equation in small units is not mistaken for rounding error.
  for (const [i, row] of rows.entries()) {
    const length = norm(row) || 1;
    rescale(row, 1 / length, row);
    rightSide[i] /= length;
  }
  const { basis, sigma, targets, residual } = diagonalised(rows, rightSide);
  const size = basis[0].length;
  const miss = norm(residual);
  if (miss > roundingOfSum(size + residual.length) * sigma[0] * norm(targets)) {
    throw new InputError("b", "b must be in the range of A: the equations contradict each other.");
  }
  const directions = basis.filter((_, k) => sigma[k] > 0);
  const rank = directions.length;
  if (rank === 0) return { ...zero(), size };
  const set: ConvexFunction = {
    ...throughOrthonormalRows(point(targets.subarray(0, rank)), mapOfRows(directions)),
    decompose: () => ({ terms: [{ A: tripletsOfRows(rows), f: point(rightSide) }] }),
  };
  if (set.affineProx || rank > MAX_DIRECTIONS) return set;
  return { ...set, ...affineProxes(directions, targets) };
}
