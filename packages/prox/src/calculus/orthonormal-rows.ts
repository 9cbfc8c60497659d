import type { ConvexFunction } from "../convex-function.js";
import { everywhere, indicator, roundingOfSum, scaleIntoCone } from "../domain.js";
import type { UnitsOf } from "../matrices/column-units.js";
import type { LinearMap } from "../matrices/matrix-input.js";
import { combine, norm } from "../numerics/vectors.js";
import { forgivingValue } from "./forgiving-value.js";
import { fromSides, type Side, sidesOf } from "./sides.js";

/** Each pass leaves an error of ε times the point that it started from. */
const MAX_REFINEMENTS = 8;

/**
 * x ↦ f(Qx), for a Q with QQᵀ = I. Its conjugate is f*(Qy) on the range of Qᵀ.
 *
 * @param unitsOf Those in which a miss of that range is measured, if the entries of y have their own.
 */
export function throughOrthonormalRows(
  f: ConvexFunction,
  Q: LinearMap,
  unitsOf?: UnitsOf,
): ConvexFunction {
  const [primal, dual] = sidesOf(f);
  if (Q.rows === Q.columns) return fromSides(rotated(primal, Q), rotated(dual, Q));
  return fromSides(
    freeOffRange(rotated(primal, Q), primal, Q),
    heldToRange(rotated(dual, Q), Q, unitsOf),
  );
}

/** The relative error of QQᵀu, and of the Q that factorisations return. */
export const roundingOfMap = (Q: LinearMap): number => 2 * roundingOfSum(Q.columns);

/** x ↦ h(Qx) with the prox Qᵀ·prox(Qv), which is right on the range of Qᵀ. */
function rotated(h: Side, Q: LinearMap): Side {
  const { domainScale, affineProx } = h;
  const u = new Float64Array(Q.rows);
  const inner = (x: Float64Array): Float64Array => {
    Q.apply(x, u);
    return u;
  };
  const magnitude = new Float64Array(1);
  const forgiving = forgivingValue(h, roundingOfMap(Q));
  const value: Side["value"] =
    forgiving &&
    ((x) => {
      magnitude[0] = norm(x);
      return forgiving(inner(x), magnitude);
    });
  return {
    size: Q.columns,
    value,
    prox(v, step, out): void {
      h.prox(inner(v), step, u);
      Q.applyAdjoint(u, out);
    },
    strongConvexity: h.strongConvexity,
    domainScale:
      !domainScale || domainScale === everywhere
        ? domainScale
        : (x) => (value && value(x) < Infinity ? 1 : domainScale(inner(x))),
    affineProx: affineProx && {
      directions: affineProx.directions.map((direction) => {
        const turned = new Float64Array(Q.columns);
        Q.applyAdjoint(direction, turned);
        return turned;
      }),
      coefficients: (v, step, out) => affineProx.coefficients(inner(v), step, out),
    },
  };
}

/** The same values, with the prox v + Qᵀ(prox(Qv) − Qv), which leaves the rest of v alone. */
function freeOffRange({ size, value, domainScale }: Side, h: Side, Q: LinearMap): Side {
  const target = new Float64Array(Q.rows);
  const miss = new Float64Array(Q.rows);
  const move = new Float64Array(Q.columns);
  const prox: Side["prox"] = (v, step, out) => {
    Q.apply(v, miss);
    h.prox(miss, step, target);
    out.set(v);
    for (let pass = 0; pass < MAX_REFINEMENTS; pass++) {
      const before = norm(out);
      combine(miss, 1, target, -1, miss);
      Q.applyAdjoint(miss, move);
      combine(out, 1, out, 1, move);
      if (!(norm(out) < before / 2)) return;
      Q.apply(out, miss);
    }
    // Only rounding error was left off the range.
    Q.applyAdjoint(target, out);
  };
  return { size, value, prox, domainScale };
}

/** The same prox, with the value infinite off the range of Qᵀ. */
function heldToRange(
  { size, value, prox, strongConvexity, domainScale }: Side,
  Q: LinearMap,
  unitsOf?: UnitsOf,
): Side {
  const u = new Float64Array(Q.rows);
  const stray = new Float64Array(Q.columns);
  const onRange = (y: Float64Array): number => {
    Q.apply(y, u);
    Q.applyAdjoint(u, stray);
    combine(stray, 1, y, -1, stray);
    const excess = indicator(norm(stray) - roundingOfMap(Q) * norm(y));
    const units = excess === 0 ? unitsOf?.(y.length) : undefined;
    return units?.covers(stray, y, roundingOfMap(Q)) === false ? Infinity : excess;
  };
  return {
    size,
    value: value && ((y) => onRange(y) + value(y)),
    prox,
    strongConvexity,
    domainScale: domainScale && ((y) => scaleIntoCone(onRange(y)) * domainScale(y)),
  };
}
