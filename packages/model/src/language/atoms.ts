import { InputError, type MatrixLike, multiply, toOperator } from "@grpda/linalg";
import { dot } from "@grpda/linalg/internal";
import {
  type ConvexFunction,
  l1,
  l2,
  lInfinity,
  quadraticForm,
  scale,
  squaredL2,
} from "@grpda/prox";
import type { Atom } from "../graph/atom.js";
import { constantNode, Node } from "../graph/node.js";
import { type Convex, type Operand, ScalarTerm, shaped } from "./expression.js";
import { checkFunction } from "./operations.js";
import { describe } from "./shape.js";

function termOf(atom: Atom, e: Operand): Convex {
  const { node } = shaped(e, `The argument of ${atom.name}`);
  return new ScalarTerm(
    new Node(1, { kind: "atom", atom }, [node]),
    constantNode(new Float64Array(1)),
  );
}

function atomOf(name: Atom["name"], make: () => ConvexFunction): Atom {
  let f: ConvexFunction | undefined;
  const made = (): ConvexFunction => {
    f ??= make();
    return f;
  };
  return { name, function: made, value: (z) => made().value(z) };
}

/** Σ eᵢ². */
export function sumSquares(e: Operand): Convex {
  return termOf(
    atomOf("sumSquares", () => squaredL2(2)),
    e,
  );
}

/** Σ |eᵢ|. */
export function norm1(e: Operand): Convex {
  return termOf(atomOf("norm1", l1), e);
}

/** √Σ eᵢ², which for a matrix is the Frobenius norm. */
export function norm2(e: Operand): Convex {
  return termOf(atomOf("norm2", l2), e);
}

/** The largest |eᵢ|. */
export function normInfinity(e: Operand): Convex {
  return termOf(atomOf("normInfinity", lInfinity), e);
}

/** eᵀQe, without a factor ½. Q must be positive semidefinite, which is checked when solving. */
export function quadratic(Q: MatrixLike, e: Operand): Convex {
  const matrix = toOperator(Q, "Q");
  const operand = shaped(e, "e");
  if (matrix.rows !== matrix.columns || matrix.rows !== operand.node.size) {
    throw new InputError(
      "Q",
      `Q is ${matrix.rows}×${matrix.columns}, but must be square and fit ${describe(operand)}`,
    );
  }
  const atom = atomOf("quadratic", () => scale(quadraticForm(matrix), 2));
  return termOf({ ...atom, Q: matrix, value: (z) => dot(z, multiply(matrix, z)) }, e);
}

/**
 * f(e), for any function of `@grpda/prox` or your own. A matrix is passed row by row.
 *
 * @example
 * const loss = apply(huber(1), times(A, x).minus(b));
 */
export function apply(f: ConvexFunction, e: Operand): Convex {
  checkFunction(f, shaped(e, "e"), "f");
  return termOf(
    atomOf("apply", () => f),
    e,
  );
}
