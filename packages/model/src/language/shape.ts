import { InputError } from "@grpda/linalg";
import { checkCount, isList, notFinite, show } from "@grpda/linalg/internal";
import { constantNode, type Node, namesIn } from "../graph/node.js";

/** No lengths for a scalar, one for a vector, and rows and columns for a matrix. */
export type Shape = readonly number[];

export const SCALAR: Shape = [];

/** The value of an expression: a number for a scalar, and else its entries, row by row. */
export type Value = number | Float64Array;

/** A number, a vector, or a matrix: as its rows, flat row by row, or from ml-matrix. */
export type Data =
  number | ArrayLike<number> | readonly ArrayLike<number>[] | { to2DArray(): number[][] };

export interface Shaped {
  readonly node: Node;
  readonly shape: Shape;
}

export const sizeOf = ([rows = 1, columns = 1]: Shape): number => rows * columns;

export function checkedShape(given: unknown): Shape {
  const lengths: unknown[] = given === undefined ? [] : Array.isArray(given) ? [...given] : [given];
  if (lengths.length > 2) {
    throw new InputError(
      "shape",
      `shape must be a length or [rows, columns], but has ${lengths.length} entries`,
    );
  }
  for (const [k, length] of lengths.entries()) {
    checkCount(length, "shape", Array.isArray(given) ? `shape[${k}]` : "shape");
  }
  return lengths as number[];
}

/** For a message, such as `"weights" (3 entries)`. */
export function describe({ node, shape }: Shaped): string {
  const size =
    shape.length === 0
      ? "a scalar"
      : shape.length === 2
        ? shape.join("×")
        : `${shape[0]} ${shape[0] === 1 ? "entry" : "entries"}`;
  const names = namesIn(node);
  if (names === "") return `the data (${size})`;
  return `${node.operands.length > 0 ? "an expression in " : ""}${names} (${size})`;
}

/** The shape of an operation entry by entry. A scalar is repeated, and a vector may fill a matrix. */
export function commonShape(first: Shaped, second: Shaped, operation: string): Shape {
  const [a, b] = [first.shape, second.shape];
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  if (sizeOf(a) === sizeOf(b) && (a.length !== b.length || a[0] === b[0]))
    return a.length < b.length ? b : a;
  throw new InputError(
    "shape",
    `${operation} needs equal shapes, but has ${describe(first)} and ${describe(second)}`,
  );
}

/**
 * A checked copy of data, so that a later change to the caller's array changes nothing.
 *
 * @param infinity The one infinite value that is allowed, which stands for no bound.
 */
export function readData(
  data: unknown,
  argument: string,
  infinity?: number,
): { values: Float64Array; shape: Shape } {
  const checked = (value: unknown, i?: number, j?: number): number => {
    if (Number.isFinite(value) || (value === infinity && value !== undefined))
      return value as number;
    const place = [i, j].map((index) => (index === undefined ? "" : `[${index}]`)).join("");
    throw notFinite(argument, argument + place, value);
  };
  if (typeof data === "number")
    return { values: new Float64Array(1).fill(checked(data)), shape: SCALAR };
  const list = hasRows(data) ? data.to2DArray() : data;
  if (!isList(list) || list.length === 0) {
    const found = isList(list) ? "an empty array" : show(data);
    throw new InputError(
      argument,
      `${argument} must be a number or an array of numbers, not ${found}`,
    );
  }
  const first = list[0];
  if (!isList(first) || first.length === 0) {
    if (typeof first === "object" && first !== null && "node" in first) {
      throw new InputError(
        argument,
        `${argument} is an array of expressions: join them with stack`,
      );
    }
    const values = new Float64Array(list.length);
    for (let i = 0; i < values.length; i++) values[i] = checked(list[i], i);
    return { values, shape: [list.length] };
  }
  const columns = first.length;
  const values = new Float64Array(list.length * columns);
  for (let i = 0; i < list.length; i++) {
    const row = list[i];
    if (!isList(row) || row.length !== columns) {
      throw new InputError(
        argument,
        `${argument}[${i}] must be a row of ${columns} numbers, as the first is`,
      );
    }
    for (let j = 0; j < columns; j++) values[i * columns + j] = checked(row[j], i, j);
  }
  return { values, shape: [list.length, columns] };
}

const hasRows = (data: unknown): data is { to2DArray(): number[][] } =>
  typeof data === "object" && data !== null && "to2DArray" in data;

export function constantOf(data: unknown, argument: string, infinity?: number): Shaped {
  const { values, shape } = readData(data, argument, infinity);
  return { node: constantNode(values), shape };
}
