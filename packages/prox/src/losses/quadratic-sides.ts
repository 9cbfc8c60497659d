import { throughOrthonormalRows } from "../calculus/orthonormal-rows.js";
import { type Side, sidesOf } from "../calculus/sides.js";
import { everywhere } from "../domain.js";
import type { UnitsOf } from "../matrices/column-units.js";
import { ConjugateGradients } from "../matrices/conjugate-gradients.js";
import type { Hessian } from "../matrices/hessian.js";
import { mapOfRows } from "../matrices/matrix-input.js";
import { diagonalise } from "../matrices/orthogonal-rows.js";
import { notSemidefinite } from "../matrices/semidefinite.js";
import { zero } from "../norms/zero.js";
import { modulusOfConjugate } from "../numerics/scalars.js";
import { combine, dot, maxNorm, norm, spoils } from "../numerics/vectors.js";
import { squaredDistance } from "./squared-distance.js";

/** The sides of ½‖Rx − c‖² for a small R with independent rows, in its singular vectors. */
export function sidesByDiagonalising(
  size: number,
  unitsOf: UnitsOf,
  R: Float64Array[],
  c: Float64Array = new Float64Array(R.length),
): [Side, Side] {
  if (R.length === 0) return sidesOf({ ...zero(), size });
  const curvatures = diagonalise(R, c).map((sigma) => sigma * sigma);
  return sidesOf(throughOrthonormalRows(squaredDistance(c, curvatures), mapOfRows(R), unitsOf));
}

/** A convex quadratic h, known by its products. */
export interface Quadratic {
  readonly H: Hessian;
  readonly strongConvexity: number;
  value(x: Float64Array): number;
  /** out ← ∇h(x). */
  gradient(x: Float64Array, out: Float64Array): void;
}

/** Each refinement gains up to eight digits, and a point may be 1e300 times as large as its prox. */
const MAX_REFINEMENTS = 48;
/** The largest share of a gradient that the rounding of x may account for. */
const MOST_MISS = 1e-6;

/** The sides of a large quadratic, by conjugate gradients. */
export function sidesByIterating(h: Quadratic, unitsOf: UnitsOf): [Side, Side] {
  const { H, strongConvexity } = h;
  const { units } = H;
  const size = units.length;
  const solver = new ConjugateGradients(H);
  const [x, residual, move, origin] = [0, 1, 2, 3].map(() => new Float64Array(size));

  /** The length of x in the metric of the diagonal. */
  function lengthOfX(shift: number): number {
    for (let i = 0; i < size; i++) move[i] = Math.sqrt(units[i] + shift) * x[i];
    return norm(move);
  }

  /** Solves ∇h(x) + shift·(x − v) = y for x, and says whether it could. */
  function solve(y: Float64Array, shift: number, v: Float64Array): boolean {
    solver.setShift(shift);
    x.set(v);
    for (let pass = 0, last = Infinity; pass < MAX_REFINEMENTS; pass++) {
      h.gradient(x, residual);
      for (let i = 0; i < size; i++) residual[i] = y[i] - residual[i] - shift * (x[i] - v[i]);
      const rounding = Number.EPSILON * lengthOfX(shift);
      const outcome = solver.solve(residual, move, rounding);
      if (outcome === "indefinite") throw notSemidefinite();
      // The length of the move in the metric of the system. Once it stops falling, it is rounding.
      const length = rootOfDot(move, residual);
      if (!(length < last / 2)) return outcome === "solved";
      combine(x, 1, x, 1, move);
      if (length <= rounding) return outcome === "solved";
      last = length;
    }
    return true;
  }

  /** Whether ∇h(x) is y to rounding. If no x has that gradient, the conjugate is infinite. */
  function isGradient(y: Float64Array): boolean {
    h.gradient(x, residual);
    combine(residual, 1, y, -1, residual);
    const columns = unitsOf(size);
    h.gradient(origin, move);
    for (let i = 0; i < size; i++) move[i] = Math.abs(move[i]) + Math.abs(y[i]);
    // Along a flat direction each refinement makes x larger, until its rounding would cover any miss.
    if (!columns?.covers(residual, move, MOST_MISS)) return false;
    for (let i = 0; i < size; i++) move[i] += units[i] * Math.abs(x[i]);
    return columns.covers(residual, move, H.noise / 2);
  }

  return sidesOf({
    size,
    value: h.value,
    prox(v, step, out): void {
      if (spoils(v, out)) return;
      if (solve(origin, 1 / step, v)) out.set(x);
      else out.fill(Number.NaN);
    },
    conjugateValue(y): number {
      if (!(maxNorm(y) < Infinity)) return maxNorm(y);
      const isAttained = solve(y, 0, origin) && (strongConvexity > 0 || isGradient(y));
      return isAttained ? dot(x, y) - h.value(x) : Infinity;
    },
    strongConvexity,
    conjugateStrongConvexity: modulusOfConjugate(H.upperBound),
    domainScale: everywhere,
    conjugateDomainScale: strongConvexity > 0 ? everywhere : undefined,
  });
}

/** √|⟨u, v⟩|, also where the inner product itself is out of range. */
function rootOfDot(u: Float64Array, v: Float64Array): number {
  const unit = maxNorm(u) || 1;
  let total = 0;
  for (let i = 0; i < u.length; i++) total += (u[i] / unit) * v[i];
  return Math.sqrt(unit) * Math.sqrt(Math.abs(total));
}
