import { InputError } from "@grpda/linalg";
import { Node, namesIn, sumNode } from "../graph/node.js";
import { Constraint, type Relation } from "./constraint.js";
import { type Scalar, shaped } from "./expression.js";
import type { Parameter } from "./leaves.js";
import { describe } from "./shape.js";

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

function scalarOf(operand: unknown, method: string): Node {
  const found = shaped(operand, `The argument of ${method}`);
  if (found.node.size === 1) return found.node;
  throw new InputError(
    "shape",
    `${method} with a convex term needs a scalar, but has ${describe(found)}. Take its sum or one entry`,
  );
}
