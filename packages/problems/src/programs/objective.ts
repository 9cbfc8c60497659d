import { type LinearOperator, sparse } from "@grpda/linalg";
import {
  absoluteSums,
  countNonzeros,
  distance,
  dot,
  norm,
  toTriplets,
} from "@grpda/linalg/internal";
import { addLinear, addQuadratic, box, type ConvexFunction } from "@grpda/prox";
import { diagonalOf } from "./convexity.js";
import { clamp, type Program } from "./program.js";

/** An inner iteration ends when its move is this share of its first, or after this many steps. */
const INNER = { decay: 1e-2, steps: 200 };

/** The g of a program: its objective, within the bounds on x. */
export function objectiveOf({ c, Q, columns }: Program): ConvexFunction {
  const bounds = box(columns.lower, columns.upper);
  if (!Q) return addLinear(bounds, c);
  const diagonal = diagonalOf(Q);
  if (countNonzeros(diagonal) === Q.starts[c.length])
    return addLinear(addQuadratic(bounds, diagonal), c);
  const entries = toTriplets(Q);
  const matrix = sparse(entries);
  const Qx = new Float64Array(c.length);
  return {
    value(x): number {
      matrix.apply(x, Qx);
      return bounds.value(x) + dot(c, x) + dot(x, Qx) / 2;
    },
    prox: iterativeProx(matrix, absoluteSums(Q), { c, columns }),
    decompose: () => ({ rest: bounds, slope: c, Q: entries, isProxIterative: true }),
  };
}

/**
 * The prox of a quadratic in a box, for a program too large to factorise: accelerated projected
 * gradient steps from the last answer, which is near the next one.
 *
 * @param bounds Σⱼ|Qᵢⱼ|, a diagonal that dominates Q.
 */
function iterativeProx(
  Q: LinearOperator,
  bounds: Float64Array,
  { c, columns: { lower, upper } }: Pick<Program, "c" | "columns">,
): ConvexFunction["prox"] {
  const [x, last, ahead, gradient] = [c, c, c, c].map(({ length }) => new Float64Array(length));
  return (v, step, out) => {
    if (!Number.isFinite(norm(x))) x.fill(0);
    ahead.set(x);
    for (let k = 0, first = 0; k < INNER.steps; k++) {
      last.set(x);
      Q.apply(ahead, gradient);
      for (let j = 0; j < x.length; j++) {
        const pulled = v[j] + step * (bounds[j] * ahead[j] - gradient[j] - c[j]);
        x[j] = clamp(pulled / (1 + step * bounds[j]), lower[j], upper[j]);
      }
      const move = distance(x, ahead);
      first ||= move;
      if (move <= INNER.decay * first) break;
      for (let j = 0; j < x.length; j++) ahead[j] = x[j] + (k / (k + 3)) * (x[j] - last[j]);
    }
    out.set(x);
  };
}
