import { addScaled, dot, type Entries } from "@grpda/linalg/internal";
import { SizedProduct } from "./sized-product.js";

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A checked program, always a minimisation: min ½xᵀQx + c·x + constant, with Ax in `rows` and x in `columns`. */
export interface Program {
  /** Symmetric, with both triangles. Undefined if it has no entries. */
  readonly Q: Entries | undefined;
  /** Whether Q is semidefinite only if its entries are taken as rounded. No optimum is then exact. */
  readonly isNearlyConvex?: boolean;
  readonly c: Float64Array;
  readonly constant: number;
  readonly byRows: Entries;
  readonly byColumns: Entries;
  readonly rows: Box;
  readonly columns: Box;
}

/** Values and duals. A positive dual presses on its row's lower bound, a negative on the upper. */
export interface Solution {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** c + Qx */
export function gradientAt({ c, Q }: Program, x: Float64Array): Float64Array {
  if (!Q) return c;
  const { sums } = new SizedProduct(Q).of(x);
  addScaled(sums, sums, 1, c);
  return sums;
}

export function valueAt(program: Program, x: Float64Array): number {
  const { c, constant } = program;
  return constant + (dot(gradientAt(program, x), x) + dot(c, x)) / 2;
}

/** The same program in the variable x − origin, but for a constant in its objective. */
export function centredAt(program: Program, origin: Float64Array): Program {
  const less = ({ lower, upper }: Box, v: Float64Array): Box => ({
    lower: lower.map((bound, i) => bound - v[i]),
    upper: upper.map((bound, i) => bound - v[i]),
  });
  return {
    ...program,
    c: gradientAt(program, origin),
    rows: less(program.rows, new SizedProduct(program.byRows).of(origin).sums),
    columns: less(program.columns, origin),
  };
}

export function zeroSolution({ rows, c }: Program): Solution {
  return { x: new Float64Array(c.length), y: new Float64Array(rows.lower.length) };
}

export function clamp(value: number, lower: number, upper: number): number {
  return value < lower ? lower : Math.min(value, upper);
}

/** The bound that a multiplier presses on, or 0 if it presses on none. */
export function pressedBound({ lower, upper }: Box, i: number, multiplier: number): number {
  if (multiplier === 0) return 0;
  return multiplier > 0 ? lower[i] : upper[i];
}

/** The larger size of the finite bounds of each entry, or 0. */
export function boundSizes({ lower, upper }: Box): Float64Array {
  const finiteSize = (bound: number): number => (Number.isFinite(bound) ? Math.abs(bound) : 0);
  return lower.map((bound, i) => Math.max(finiteSize(bound), finiteSize(upper[i])));
}

/** The directions in which a box has no end. */
export function recessionCone({ lower, upper }: Box): Box {
  const ofBound = (bound: number): number => (Number.isFinite(bound) ? 0 : bound);
  return { lower: lower.map(ofBound), upper: upper.map(ofBound) };
}

/** Sets to 0 each multiplier that presses on an infinite bound. */
export function dropWrongSigns(multipliers: Float64Array, box: Box): void {
  for (let i = 0; i < multipliers.length; i++) {
    if (!Number.isFinite(pressedBound(box, i, multipliers[i]))) multipliers[i] = 0;
  }
}
