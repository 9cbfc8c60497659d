import {
  adjoint,
  InputError,
  identity,
  kronecker,
  type LinearOperator,
  type MatrixLike,
  toOperator,
} from "@grpda/linalg";
import { countEntries, type Entries, entriesOf, isList, show } from "@grpda/linalg/internal";
import { broadcast, Node, pickNode, SMALL_MATRIX, stackNode, sumNode } from "../graph/node.js";
import {
  type Curvature,
  Expression,
  multiplied,
  type Operand,
  type Scalar,
  ScalarTerm,
  shaped,
  type Vector,
} from "./expression.js";
import { productOfVariables } from "./operations.js";
import { commonShape, describe, readData, SCALAR, type Shape, type Shaped } from "./shape.js";

/**
 * A matrix product. `times(A, x)` applies any matrix or operator to the entries of x, and if x is
 * a matrix with as many rows as A has columns, to each of its columns. `times(X, B)` has the
 * expression on the left. A matrix parameter may multiply a vector.
 */
export function times(A: MatrixLike, x: Operand): Vector;
export function times(X: Vector, B: MatrixLike | ArrayLike<number> | Vector): Vector;
export function times(left: MatrixLike | Vector, right: MatrixLike | Operand): Vector {
  if (left instanceof Expression) return timesOnRight(left, right);
  const x = shaped(right, "x");
  const fits = Array.isArray(left) && left[0]?.length === x.node.size;
  if (fits && left.length * x.node.size <= SMALL_MATRIX)
    return written(entriesOfRows(left), x, [left.length]);
  const A = matrixOf(left, "A");
  if (A.columns === x.node.size) return mapped(A, x, [A.rows]);
  const [rows, columns] = x.shape;
  if (columns && A.columns === rows)
    return mapped(kronecker([A, identity(columns)]), x, [A.rows, columns]);
  throw new InputError(
    "shape",
    `times cannot apply a ${A.rows}×${A.columns} matrix to ${describe(x)}`,
  );
}

function timesOnRight(X: Vector, right: MatrixLike | Operand): Vector {
  const [rows, columns] = X.shape;
  if (!columns)
    throw new InputError(
      "shape",
      `times needs a matrix on its left, but has ${X}. For vectors, use dot`,
    );
  if (right instanceof Expression || (isList(right) && !isList(right[0]))) {
    const v = shaped(right, "B");
    if (X.node.varies && v.node.varies) throw productOfVariables(X, v);
    if (v.node.size !== columns)
      throw new InputError("shape", `times cannot apply ${X} to ${describe(v)}`);
    const repeated = pickNode(
      v.node,
      new Int32Array(X.size).map((_, k) => k % columns),
    );
    return multiplied(X, new Expression(repeated, [rows, columns]), "times").rowSums();
  }
  const B = matrixOf(right as MatrixLike, "B");
  if (B.rows !== columns)
    throw new InputError("shape", `times cannot multiply ${X} by a ${B.rows}×${B.columns} matrix`);
  return mapped(kronecker([identity(rows), adjoint(B)]), X, [rows, B.columns]);
}

function matrixOf(matrix: MatrixLike, argument: string): LinearOperator {
  if (typeof matrix !== "number") return toOperator(matrix, argument);
  throw new InputError(
    argument,
    `${argument} must be a matrix. To scale an expression, write x.times(${matrix})`,
  );
}

function mapped(K: LinearOperator, x: Shaped, shape: Shape): Vector {
  const A = (countEntries(K) ?? Infinity) <= SMALL_MATRIX ? entriesOf(K) : undefined;
  return A
    ? written(A, x, shape)
    : new Expression(new Node(K.rows, { kind: "mapped", K }, [x.node]), shape);
}

const written = (A: Entries, x: Shaped, shape: Shape): Vector =>
  new Expression(new Node(A.rows, { kind: "matrix", A }, [x.node]), shape);

/** Without the cost of making an operator, which a model may otherwise pay at every step of a loop. */
function entriesOfRows(matrix: readonly ArrayLike<number>[]): Entries {
  const { values, shape } = readData(matrix, "A");
  const [rows, columns] = shape;
  const [starts, indices] = [new Int32Array(rows + 1), new Int32Array(values.length)];
  let count = 0;
  for (let i = 0, k = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++, k++) {
      if (values[k] === 0) continue;
      indices[count] = j;
      values[count++] = values[k];
    }
    starts[i + 1] = count;
  }
  return {
    rows,
    columns,
    starts,
    indices: indices.subarray(0, count),
    values: values.subarray(0, count),
  };
}

/** One vector of the entries of all the parts, in order. */
export function stack(parts: readonly Operand[]): Vector {
  checkParts(parts);
  if (parts.length === 0) throw new InputError("parts", "parts must not be empty");
  const node = stackNode(Array.from(parts, (part, k) => shaped(part, `parts[${k}]`).node));
  return new Expression(node, [node.size]);
}

/** The sum of a list of expressions or terms. That of an empty list is 0. */
export function total(parts: readonly (Scalar | number)[]): Scalar;
export function total(parts: readonly Operand[]): Vector;
export function total<C extends Curvature>(
  parts: readonly (ScalarTerm<C> | Scalar | number)[],
): ScalarTerm<C>;
export function total(parts: readonly (Operand | ScalarTerm)[]): Expression | ScalarTerm {
  checkParts(parts);
  const sumOf = (nodes: Node[]): Node =>
    sumNode(
      nodes,
      nodes.map(() => 1),
    );
  const affine = Array.from(parts.length > 0 ? parts : [0], (part, k) =>
    part instanceof ScalarTerm ? { node: part.affine, shape: SCALAR } : shaped(part, `parts[${k}]`),
  );
  const { node, shape } = affine.reduce((widest, next) =>
    commonShape(widest, next, "total") === widest.shape ? widest : next,
  );
  const sum = new Expression(sumOf(affine.map((part) => broadcast(part.node, node.size))), shape);
  const atoms = parts.filter((part) => part instanceof ScalarTerm).map((term) => term.atoms);
  if (atoms.length === 0) return sum;
  return new ScalarTerm(sumOf(atoms), shaped(0, "parts").node).added(sum, 1, "total");
}

function checkParts(parts: unknown): void {
  if (!Array.isArray(parts))
    throw new InputError("parts", `parts must be an array, not ${show(parts)}`);
}
