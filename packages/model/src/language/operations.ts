// What the methods of an expression do to its node and shape.
import { InputError } from "@grpda/linalg";
import { show } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";
import { broadcast, constantNode, Node, pickNode, sumNode } from "../graph/node.js";
import { commonShape, type Data, describe, readData, type Shape, type Shaped } from "./shape.js";

/** first + sign·second */
export function sumOf(first: Shaped, second: Shaped, sign: number, method: string): Shaped {
  const shape = commonShape(first, second, method);
  return { node: sumNode(broadcastBoth(first, second), [1, sign]), shape };
}

/** The product entry by entry, of which at most one side may have variables. */
export function productOf(first: Shaped, second: Shaped, method: string): Shaped {
  if (first.node.varies && second.node.varies) throw productOfVariables(first, second);
  const shape = commonShape(first, second, method);
  const operands = broadcastBoth(first, second);
  if (second.node.varies) operands.reverse();
  return { node: new Node(operands[0].size, { kind: "weighted" }, operands), shape };
}

function broadcastBoth(first: Shaped, second: Shaped): Node[] {
  const size = Math.max(first.node.size, second.node.size);
  return [broadcast(first.node, size), broadcast(second.node, size)];
}

export function strided({ node }: Shaped, start: number, stride: number, length: number): Shaped {
  const indices = new Int32Array(length).map((_, k) => start + k * stride);
  return { node: pickNode(node, indices), shape: [length] };
}

/** The sum of each of `count` groups of entries. */
export function totals({ node }: Shaped, count: number, groupOf: (k: number) => number): Shaped {
  const groups = new Int32Array(node.size).map((_, k) => groupOf(k));
  return { node: new Node(count, { kind: "total", groups }, [node]), shape: [count] };
}

/** The rows and columns of a matrix. */
export function sidesOf(operand: Shaped, method: string): Shape {
  if (operand.shape.length === 2) return operand.shape;
  throw new InputError("shape", `${method} needs a matrix, but has ${describe(operand)}`);
}

/** An index that counts from the end if it is negative, as one that counts from 0. */
export function placeIn(operand: Shaped, index: number, length: number, method: string): number {
  if (Number.isInteger(index) && index >= -length && index < length)
    return index < 0 ? index + length : index;
  throw new InputError(
    "index",
    `${method} has the index ${show(index)}, which is outside ${describe(operand)}`,
  );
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

/** Data with one number for all the entries of its owner, or one for each. */
export function fitted(
  data: Data,
  owner: Shaped,
  argument: string,
  infinity?: number,
): Float64Array {
  const { values, shape } = readData(data, argument, infinity);
  // A scalar would otherwise take the shape of any data.
  const strict: Shaped = owner.shape.length === 0 ? { node: owner.node, shape: [1] } : owner;
  if (shape.length > 0) commonShape(strict, { node: constantNode(values), shape }, argument);
  return values;
}
