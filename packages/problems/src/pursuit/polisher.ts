import type { Pair, Point } from "@grpda/core/internal";
import { addScaled, distance, dot, maxAbs, norm } from "@grpda/linalg/internal";
import { conjugateGradient } from "../regression/engine/conjugate-gradient.js";
import { adjointOf, productOf } from "../regression/engine/objective.js";
import type { Pursuit } from "./certifier.js";

const FIRST_ATTEMPT = 30;
/** An entry this small beside the largest is what rounding leaves of a zero. */
const ZERO = 1e-11;

/** Solves the optimality conditions on the support of an iterate, with its signs. */
export class PursuitPolisher {
  products = 0;
  private readonly pursuit: Pursuit;
  /** For each column, the inverse of its squared norm if that is known. */
  private readonly preconditioner: Float64Array;
  private nextAttempt = FIRST_ATTEMPT;
  private lastExcess = Infinity;
  private steps = 0;

  constructor(pursuit: Pursuit) {
    const norms = pursuit.K.columnNorms?.() ?? new Float64Array(pursuit.K.columns).fill(1);
    this.pursuit = pursuit;
    this.preconditioner = norms.map((size) => size && size ** -2);
  }

  propose(point: Point, iteration: number): Pair | undefined {
    if (iteration < this.nextAttempt) return undefined;
    const { b, noise } = this.pursuit;
    this.nextAttempt = 1.5 * iteration;
    // So polishing costs about as much as the iterations between attempts, at the most.
    this.steps = 20 + iteration / 8;
    const excess = distance(point.Kx, b) - noise;
    const isStuck = excess > 0.9 * this.lastExcess && excess > 0;
    this.lastExcess = excess;
    return (isStuck && this.ray(point.x)) || this.onSupport(point);
  }

  private onSupport({ x: iterate, y: dual, KTy }: Point): Pair | undefined {
    const { K, b, noise, weights } = this.pursuit;
    const x = this.leastSquares(iterate, iterate);
    const zero = ZERO * maxAbs(x);
    for (let j = 0; j < x.length; j++) if (noise === 0 && Math.abs(x[j]) <= zero) x[j] = 0;
    this.products += 2;
    if (noise === 0) {
      const y = productOf(
        K,
        this.solveOn(
          x,
          x.map((v, j) => KTy[j] + weights[j] * Math.sign(v)),
        ),
      );
      addScaled(y, dual, -1, y);
      return { x, y };
    }
    // A LASSO's answer moves from the least-squares one along d as λ grows, and Kd ⟂ its residual.
    const d = this.solveOn(
      iterate,
      iterate.map((v, j) => weights[j] * Math.sign(v)),
    );
    const Kd = productOf(K, d);
    const residual = productOf(K, x);
    addScaled(residual, residual, -1, b);
    const lambda = Math.sqrt(noise ** 2 - dot(residual, residual)) / norm(Kd);
    if (!(lambda > 0 && lambda < Infinity)) return undefined;
    addScaled(x, x, -lambda, d);
    return { x, y: residual.map((r, i) => r / lambda - Kd[i]) };
  }

  /** The residual of least squares on all the columns, if even that is more than the noise. */
  private ray(start: Float64Array): Pair | undefined {
    const { K, b, noise } = this.pursuit;
    const all = this.preconditioner;
    const x = this.leastSquares(all, start);
    const y = productOf(K, x);
    addScaled(y, y, -1, b);
    // Once more, as the residual has the rounding of b, which may be far larger.
    addScaled(y, y, -1, productOf(K, this.solveOn(all, adjointOf(K, y))));
    this.products += 3;
    const isOutOfReach =
      -dot(b, y) > (noise + ZERO * norm(b)) * norm(y) && norm(y) > ZERO * norm(b);
    return isOutOfReach ? { x, y } : undefined;
  }

  /** Minimises ‖Kx − b‖ from a start, over the columns where `support` is not 0. */
  private leastSquares(support: Float64Array, start: Float64Array): Float64Array {
    const { K, b } = this.pursuit;
    const shortfall = productOf(K, start);
    addScaled(shortfall, b, -1, shortfall);
    const x = this.solveOn(support, adjointOf(K, shortfall));
    addScaled(x, x, 1, start);
    this.products += 2;
    return x;
  }

  /** Solves KᵀK·v = rightSide on those columns. */
  private solveOn(support: Float64Array, rightSide: Float64Array): Float64Array {
    const { K } = this.pursuit;
    const work = new Float64Array(K.rows);
    const apply = (v: Float64Array, out: Float64Array): void => {
      K.apply(v, work);
      K.applyAdjoint(work, out);
      this.products += 2;
    };
    const preconditioner = this.preconditioner.map((entry, j) => (support[j] === 0 ? 0 : entry));
    return conjugateGradient({ apply, preconditioner }, rightSide, 1e-12, this.steps);
  }
}
