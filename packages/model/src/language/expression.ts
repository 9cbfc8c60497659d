// Expressions, parameters and convex terms. The methods of each take and return the others.
import { InputError } from "@grpda/linalg";
import { checkIndices, checkList } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";
import { Node, namesIn, type ParameterLeaf, pickNode, sumNode, totalNode } from "../graph/node.js";
import { Constraint, type Relation } from "./constraint.js";
import {
  checkFunction,
  fitted,
  placeIn,
  productOf,
  sidesOf,
  strided,
  sumOf,
  totals,
} from "./operations.js";
import {
  constantOf,
  type Data,
  describe,
  SCALAR,
  type Shape,
  type Shaped,
  type Value,
} from "./shape.js";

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
      return new Expression(pickNode(this.node, [placeIn(this, i, this.size, "at")]), SCALAR);
    const [rows, columns] = sidesOf(this, "at(i, j)");
    const index = placeIn(this, i, rows, "at") * columns + placeIn(this, j, columns, "at");
    return new Expression(pickNode(this.node, [index]), SCALAR);
  }

  /** The entries from `start` up to `end`, which is left out. Negative places count from the end. */
  slice(start = 0, end: number = this.size): Vector {
    const from = placeIn(this, start, this.size, "slice");
    const to = end === this.size ? end : placeIn(this, end, this.size, "slice");
    if (to <= from) throw new InputError("end", `slice(${start}, ${end}) of ${this} is empty`);
    return expressionOf(strided(this, from, 1, to - from));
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
    const [rows, columns] = sidesOf(this, "row");
    return expressionOf(strided(this, placeIn(this, i, rows, "row") * columns, 1, columns));
  }

  column(j: number): Vector {
    const [rows, columns] = sidesOf(this, "column");
    return expressionOf(strided(this, placeIn(this, j, columns, "column"), columns, rows));
  }

  diagonal(): Vector {
    const [rows, columns] = sidesOf(this, "diagonal");
    return expressionOf(strided(this, 0, columns + 1, Math.min(rows, columns)));
  }

  transpose(): Vector {
    const [rows, columns] = sidesOf(this, "transpose");
    const indices = new Int32Array(this.size).map(
      (_, k) => (k % rows) * columns + Math.floor(k / rows),
    );
    return new Expression(pickNode(this.node, indices), [columns, rows]);
  }

  /** The sum of each row. */
  rowSums(): Vector {
    const [rows, columns] = sidesOf(this, "rowSums");
    return expressionOf(totals(this, rows, (k) => Math.floor(k / columns)));
  }

  /** The sum of each column. */
  columnSums(): Vector {
    const [, columns] = sidesOf(this, "columnSums");
    return expressionOf(totals(this, columns, (k) => k % columns));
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
}

/** Data that may change between solves. */
export class Parameter<V extends Value = Value> extends Expression<V> {
  /** Takes a copy of the values, for the solves that follow. A number fills every entry. */
  set(values: Data): void {
    const given = fitted(values, this, "values");
    const leaf = this.node.operation as ParameterLeaf;
    leaf.values = given.length === this.size ? given : new Float64Array(this.size).fill(given[0]);
  }

  override times<Other extends Operand>(factor: Other): Expression<Joint<V, Other>> {
    return multiplied(this, factor, "times") as Expression<Joint<V, Other>>;
  }

  override dot(other: Operand): Scalar {
    return multiplied(this, other, "dot").sum();
  }
}

export type Curvature = "convex" | "concave";
export type Opposite<C extends Curvature> = C extends "convex" ? "concave" : "convex";
export type Convex = ScalarTerm<"convex">;
export type Concave = ScalarTerm<"concave">;
/** A factor that is written with a minus sign turns a term over. Any other is checked when solving. */
export type Scaled<C extends Curvature, Factor> = ScalarTerm<
  Factor extends number ? (`${Factor}` extends `-${string}` ? Opposite<C> : C) : C
>;

/** A weighted sum of convex functions of expressions, plus an affine scalar. */
export class ScalarTerm<C extends Curvature = Curvature> {
  declare protected readonly curvature: C;
  /** @internal The sum of the functions. */
  readonly atoms: Node;
  /** @internal */
  readonly affine: Node;

  /** @internal */
  constructor(atoms: Node, affine: Node) {
    this.atoms = atoms;
    this.affine = affine;
  }

  plus(other: ScalarTerm<C> | Scalar | number): ScalarTerm<C> {
    return this.added(other, 1, "plus");
  }

  minus(other: ScalarTerm<Opposite<C>> | Scalar | number): ScalarTerm<C> {
    return this.added(other, -1, "minus");
  }

  times<Factor extends number | Parameter<number>>(factor: Factor): Scaled<C, Factor> {
    const weight = scalarOf(factor, "times");
    if (weight.varies) {
      throw new InputError(
        "factor",
        `${this} times ${namesIn(weight)} is a product of variables, which is not convex in general`,
      );
    }
    const scaled = (node: Node): Node =>
      typeof factor === "number"
        ? sumNode([node], [factor])
        : new Node(1, { kind: "weighted" }, [node, weight]);
    return new ScalarTerm(scaled(this.atoms), scaled(this.affine));
  }

  negated(): ScalarTerm<Opposite<C>> {
    return new ScalarTerm(sumNode([this.atoms], [-1]), sumNode([this.affine], [-1]));
  }

  atMost(this: Convex, bound: Concave | Scalar | number): Constraint<number> {
    return this.added(bound, -1, "atMost").toConstraint("atMost");
  }

  atLeast(this: Concave, bound: Convex | Scalar | number): Constraint<number> {
    return this.added(bound, -1, "atLeast").toConstraint("atLeast");
  }

  /** @internal Only to explain itself to a caller without types. */
  equals(): Constraint<number> {
    return this.toConstraint("equals");
  }

  toString(): string {
    return `a term in ${namesIn(this.atoms, this.affine) || "data"}`;
  }

  /** @internal JavaScript would turn `s + t` into a string. */
  valueOf(): never {
    throw new InputError(
      "term",
      `JavaScript's operators do not work on ${this.toString()}: use plus, minus, times and atMost`,
    );
  }

  /** @internal */
  added(other: unknown, sign: number, method: string): ScalarTerm<C> {
    const isTerm = other instanceof ScalarTerm;
    const affine = sumNode(
      [this.affine, isTerm ? other.affine : scalarOf(other, method)],
      [1, sign],
    );
    return new ScalarTerm(
      isTerm ? sumNode([this.atoms, other.atoms], [1, sign]) : this.atoms,
      affine,
    );
  }

  /** @internal The constraint that this stands in a relation to 0. */
  toConstraint(relation: Relation): Constraint<number> {
    if (relation === "equals") {
      throw new InputError(
        "constraints",
        `An equation on ${this} is not convex: only affine expressions can be equal. Use atMost`,
      );
    }
    return new Constraint({ relation, node: this.affine, atoms: this.atoms, isScalar: true });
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
  return expressionOf(
    sumOf(first, shaped(other, `The argument of ${method}`, infinity), sign, method),
  );
}

export function multiplied(first: Expression, factor: unknown, method: string): Expression {
  if (Number.isFinite(factor))
    return new Expression(sumNode([first.node], [factor as number]), first.shape);
  return expressionOf(productOf(first, shaped(factor, `The argument of ${method}`), method));
}

function expressionOf<V extends Value>({ node, shape }: Shaped): Expression<V> {
  return new Expression(node, shape);
}

function scalarOf(operand: unknown, method: string): Node {
  const found = shaped(operand, `The argument of ${method}`);
  if (found.node.size === 1) return found.node;
  throw new InputError(
    "shape",
    `${method} with a convex term needs a scalar, but has ${describe(found)}. Take its sum or one entry`,
  );
}
