import { InputError } from "@grpda/linalg";
import { checkIndices, checkList, show } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";
import { broadcast, Node, pickNode, sumNode, totalNode } from "../graph/node.js";
import { Constraint, type Relation } from "./constraint.js";
import type { Parameter } from "./leaves.js";
import {
  commonShape,
  constantOf,
  type Data,
  describe,
  SCALAR,
  type Shape,
  type Shaped,
} from "./shape.js";
import { type Concave, type Convex, type Curvature, type Opposite, ScalarTerm } from "./term.js";

/** The value of an expression: a number for a scalar, and else its entries, row by row. */
export type Value = number | Float64Array;
export type Scalar = Expression<number>;
/** A vector or a matrix. */
export type Vector = Expression<Float64Array>;
export type Operand = Expression | Data;
/** What an expression may be multiplied by: anything without variables. */
export type Coefficient = Parameter | Data;
/** A scalar takes the shape of what it is combined with. */
export type Joint<V extends Value, Other> = Other extends number | Scalar ? V : Float64Array;

/** An affine function of variables. It never changes: every method returns a new one. */
export class Expression<out V extends Value = Value> {
  /** `[]` for a scalar, `[length]` for a vector, and `[rows, columns]` for a matrix. */
  readonly shape: readonly number[];
  declare protected readonly valueType: V;
  /** @internal */
  readonly node: Node;

  /** @internal */
  constructor(node: Node, shape: Shape) {
    this.node = node;
    this.shape = shape;
  }

  /** The number of entries. */
  get size(): number {
    return this.node.size;
  }

  plus<Other extends Operand>(other: Other): Expression<Joint<V, Other>>;
  plus<C extends Curvature>(this: Scalar, term: ScalarTerm<C>): ScalarTerm<C>;
  plus(other: Operand | ScalarTerm): Expression | ScalarTerm {
    return other instanceof ScalarTerm
      ? other.added(this, 1, "plus")
      : added(this, other, 1, "plus");
  }

  minus<Other extends Operand>(other: Other): Expression<Joint<V, Other>>;
  minus<C extends Curvature>(this: Scalar, term: ScalarTerm<C>): ScalarTerm<Opposite<C>>;
  minus(other: Operand | ScalarTerm): Expression | ScalarTerm {
    return other instanceof ScalarTerm
      ? other.negated().added(this, 1, "minus")
      : added(this, other, -1, "minus");
  }

  /** Times a number, or entry by entry. For a matrix product, see the function `times`. */
  times<Other extends Coefficient>(factor: Other): Expression<Joint<V, Other>> {
    return multiplied(this, factor, "times") as Expression<Joint<V, Other>>;
  }

  negated(): Expression<V> {
    return multiplied(this, -1, "negated") as Expression<V>;
  }

  /** Σ cᵢ·eᵢ over all entries. */
  dot(c: Coefficient): Scalar {
    return multiplied(this, c, "dot").sum();
  }

  /** The sum of all entries. */
  sum(): Scalar {
    return new Expression(totalNode(this.node), SCALAR);
  }

  /** An entry, counted from 0, or from the end if negative. One index counts a matrix row by row. */
  at(i: number, j?: number): Scalar {
    if (j === undefined)
      return new Expression(pickNode(this.node, [this.place(i, this.size, "at")]), SCALAR);
    const [rows, columns] = this.sides("at(i, j)");
    const index = this.place(i, rows, "at") * columns + this.place(j, columns, "at");
    return new Expression(pickNode(this.node, [index]), SCALAR);
  }

  /** The entries from `start` up to `end`, which is left out. Negative places count from the end. */
  slice(start = 0, end: number = this.size): Vector {
    const from = this.place(start, this.size, "slice");
    const to = end === this.size ? end : this.place(end, this.size, "slice");
    if (to <= from) throw new InputError("end", `slice(${start}, ${end}) of ${this} is empty`);
    return this.strided(from, 1, to - from);
  }

  /** The entries at these places, which may repeat. */
  pick(indices: ArrayLike<number>): Vector {
    checkList(indices, "indices");
    if (indices.length === 0) throw new InputError("indices", `pick([]) of ${this} is empty`);
    const isOutside = (i: number): boolean => !(Number.isInteger(i) && i >= 0 && i < this.size);
    if (Array.from(indices).some(isOutside))
      checkIndices(indices, this.size, "indices", `For ${this}, indices`);
    return new Expression(pickNode(this.node, Int32Array.from(indices)), [indices.length]);
  }

  row(i: number): Vector {
    const [rows, columns] = this.sides("row");
    return this.strided(this.place(i, rows, "row") * columns, 1, columns);
  }

  column(j: number): Vector {
    const [rows, columns] = this.sides("column");
    return this.strided(this.place(j, columns, "column"), columns, rows);
  }

  diagonal(): Vector {
    const [rows, columns] = this.sides("diagonal");
    return this.strided(0, columns + 1, Math.min(rows, columns));
  }

  transpose(): Vector {
    const [rows, columns] = this.sides("transpose");
    const indices = new Int32Array(this.size).map(
      (_, k) => (k % rows) * columns + Math.floor(k / rows),
    );
    return new Expression(pickNode(this.node, indices), [columns, rows]);
  }

  /** The sum of each row. */
  rowSums(): Vector {
    const [rows, columns] = this.sides("rowSums");
    return this.totals(rows, (k) => Math.floor(k / columns));
  }

  /** The sum of each column. */
  columnSums(): Vector {
    const [, columns] = this.sides("columnSums");
    return this.totals(columns, (k) => k % columns);
  }

  equals<Other extends Operand>(other: Other): Constraint<Joint<V, Other>> {
    return this.compared("equals", other) as Constraint<Joint<V, Other>>;
  }

  /** Entry by entry. A bound of Infinity is none. */
  atMost<Other extends Operand>(other: Other): Constraint<Joint<V, Other>>;
  atMost(this: Scalar, term: Concave): Constraint<number>;
  atMost(other: Operand | Concave): Constraint {
    return this.compared("atMost", other, Infinity);
  }

  /** Entry by entry. A bound of −Infinity is none. */
  atLeast<Other extends Operand>(other: Other): Constraint<Joint<V, Other>>;
  atLeast(this: Scalar, term: Convex): Constraint<number>;
  atLeast(other: Operand | Convex): Constraint {
    return this.compared("atLeast", other, -Infinity);
  }

  /** The constraint that the entries lie in a set of `@grpda/prox`, or in one of your own. */
  within(set: ConvexFunction): Constraint<V> {
    checkFunction(set, this, "set");
    return new Constraint({
      relation: "within",
      node: this.node,
      isScalar: this.shape.length === 0,
      set,
    });
  }

  toString(): string {
    return describe(this);
  }

  /** @internal JavaScript would turn `x + y` into a string, and `x <= 1` into false. */
  valueOf(): never {
    throw new InputError(
      "expression",
      `JavaScript's operators do not work on ${this.toString()}: use plus, minus, times, atMost and atLeast`,
    );
  }

  private compared(relation: Relation, other: unknown, infinity?: number): Constraint {
    if (other instanceof ScalarTerm)
      return other.negated().added(this, 1, relation).toConstraint(relation);
    const { node, shape } = added(this, other, -1, relation, infinity);
    return new Constraint({ relation, node, isScalar: shape.length === 0 });
  }

  private sides(method: string): readonly number[] {
    if (this.shape.length === 2) return this.shape;
    throw new InputError("shape", `${method} needs a matrix, but has ${this}`);
  }

  private place(index: number, length: number, method: string): number {
    if (Number.isInteger(index) && index >= -length && index < length)
      return index < 0 ? index + length : index;
    throw new InputError(
      "index",
      `${method} has the index ${show(index)}, which is outside ${this}`,
    );
  }

  private strided(start: number, stride: number, length: number): Vector {
    const indices = new Int32Array(length).map((_, k) => start + k * stride);
    return new Expression(pickNode(this.node, indices), [length]);
  }

  private totals(count: number, groupOf: (k: number) => number): Vector {
    const groups = new Int32Array(this.size).map((_, k) => groupOf(k));
    return new Expression(new Node(count, { kind: "total", groups }, [this.node]), [count]);
  }
}

/** An expression as it is, or data as a constant. */
export function shaped(operand: unknown, argument: string, infinity?: number): Shaped {
  if (operand instanceof Expression) return operand;
  if (operand instanceof ScalarTerm) {
    throw new InputError(
      argument,
      `${argument} must be affine, but is ${operand}. Bound the term by a new variable, and use that`,
    );
  }
  return constantOf(operand, argument, infinity);
}

function added(
  first: Expression,
  other: unknown,
  sign: number,
  method: string,
  infinity?: number,
): Expression {
  const second = shaped(other, `The argument of ${method}`, infinity);
  const shape = commonShape(first, second, method);
  const size = Math.max(first.size, second.node.size);
  return new Expression(
    sumNode([broadcast(first.node, size), broadcast(second.node, size)], [1, sign]),
    shape,
  );
}

export function multiplied(first: Expression, factor: unknown, method: string): Expression {
  if (Number.isFinite(factor))
    return new Expression(sumNode([first.node], [factor as number]), first.shape);
  const second = shaped(factor, `The argument of ${method}`);
  if (first.node.varies && second.node.varies) throw productOfVariables(first, second);
  const shape = commonShape(first, second, method);
  const size = Math.max(first.size, second.node.size);
  const operands = [broadcast(first.node, size), broadcast(second.node, size)];
  if (second.node.varies) operands.reverse();
  return new Expression(new Node(size, { kind: "weighted" }, operands), shape);
}

export function productOfVariables(first: Shaped, second: Shaped): InputError {
  const product = `${describe(first)} times ${describe(second)}`;
  return new InputError(
    "factor",
    `${product} is a product of variables, which is not convex in general. For a square, use sumSquares or quadratic`,
  );
}

export function checkFunction(f: ConvexFunction, operand: Shaped, argument: string): void {
  if (typeof f?.prox !== "function" || typeof f.value !== "function") {
    throw new InputError(
      argument,
      `${argument} must be a convex function with value and prox, such as simplex(), not ${show(f)}`,
    );
  }
  if (f.size === undefined || f.size === operand.node.size) return;
  throw new InputError(
    argument,
    `${argument} takes ${f.size} entries, but is given ${describe(operand)}`,
  );
}
