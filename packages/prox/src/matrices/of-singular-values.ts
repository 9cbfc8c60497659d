import { fromSides, type Side, sidesOf } from "../calculus/sides.js";
import type { ConvexFunction } from "../convex-function.js";
import { COUNT, checkedNumber } from "../parameters.js";
import { lifted } from "./lifted.js";
import { singularValues } from "./spectra/singular-values.js";

/** X ↦ f(the singular values of X), for an f that ignores the order and signs of its entries. */
export function ofSingularValues(rows: number, columns: number, f: ConvexFunction): ConvexFunction {
  checkedNumber("rows", rows, COUNT);
  checkedNumber("columns", columns, COUNT);
  const lift = (h: Side): Side => lifted(h, rows, columns, (x) => singularValues(x, rows));
  const [primal, dual] = sidesOf(f);
  return fromSides(lift(primal), lift(dual));
}
