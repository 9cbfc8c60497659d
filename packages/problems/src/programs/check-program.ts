import { InputError, type MatrixLike, toOperator } from "@grpda/linalg";
import {
  allocate,
  checkChoice,
  checkIndices,
  checkList,
  checkNumber,
  type Entries,
  entriesOf,
  isList,
  show,
  toStored,
  toVector,
  transposed,
} from "@grpda/linalg/internal";
import { toConvexForm } from "./convexity.js";
import type { Box, Program } from "./program.js";
import type { Bounds, QuadraticProgram } from "./types.js";

export type Kind = "linear" | "quadratic";

const FIELDS = [
  ...["c", "A", "rowLower", "rowUpper", "lower", "upper", "sense", "constant"],
  ...["rowNames", "columnNames", "integerColumns", "name", "notes"],
];

/** A bound of this size or more stands for infinity, as it does in model files. */
const INFINITE = 1e20;

/** The factor that turns the objective into one to minimise. */
export function signOf({ sense }: QuadraticProgram): 1 | -1 {
  return sense === "max" ? -1 : 1;
}

/** Checks a user's program, and copies it into a minimisation. */
export function toProgram(given: QuadraticProgram, kind: Kind, relax: boolean): Program {
  checkFields(given, kind);
  // Only what is left out takes a default. A null bound may mean none, and must not pass for 0.
  const { sense, constant = 0, lower = 0, upper = Infinity } = given;
  const { rowLower = -Infinity, rowUpper = Infinity } = given;
  checkChoice(sense, "sense", ["min", "max"]);
  checkNumber(constant, "constant", "a finite number", Number.isFinite);
  const sign = signOf(given);
  const square = given.Q === undefined ? undefined : readSquare(given.Q, given.c);
  const costs = given.c === undefined && square ? new Float64Array(square.rows) : given.c;
  const c = toVector(costs as ArrayLike<number>, "c").map((cost) => sign * cost);
  const byRows = readRows(given.A, "A", c.length);
  const rowCount = byRows.rows;
  const hasRowBounds = given.rowLower !== undefined || given.rowUpper !== undefined;
  if (rowCount > 0 && !hasRowBounds) {
    throw new InputError("rowUpper", "A constrains nothing without rowLower or rowUpper");
  }
  if (given.A === undefined && hasRowBounds) {
    const hint = "The bounds on x itself are lower and upper";
    throw new InputError("A", `rowLower and rowUpper bound Ax, but there is no A. ${hint}`);
  }
  const rows: Box = {
    lower: readBounds(rowLower, "rowLower", rowCount, "row", -1),
    upper: readBounds(rowUpper, "rowUpper", rowCount, "row", 1),
  };
  const columns: Box = {
    lower: readBounds(lower, "lower", c.length, "column", -1),
    upper: readBounds(upper, "upper", c.length, "column", 1),
  };
  checkNames(given.rowNames, "rowNames", rowCount, "row");
  checkNames(given.columnNames, "columnNames", c.length, "column");
  checkContinuous(given, c.length, relax);
  const byColumns = transposed(byRows);
  const curvature = square && toConvexForm(square, sign, columns, given.columnNames);
  return {
    Q: undefined,
    ...curvature,
    c,
    constant: sign * constant,
    byRows,
    byColumns,
    rows,
    columns,
  };
}

function checkFields(given: QuadraticProgram, kind: Kind): void {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new InputError("program", `program must be { c, A, rowUpper, ... }, not ${show(given)}`);
  }
  if (kind === "linear" && given.Q !== undefined) {
    throw new InputError("Q", 'Unknown field "Q". A program with a Q goes to quadraticProgram');
  }
  const unknown = Object.keys(given).find((name) => name !== "Q" && !FIELDS.includes(name));
  if (unknown === undefined) return;
  const known = (kind === "linear" ? FIELDS : ["Q", ...FIELDS]).join(", ");
  throw new InputError(unknown, `Unknown field ${show(unknown)}. A program has ${known}`);
}

function checkLength(length: number, argument: string, needed: number, each: string): void {
  if (length === needed) return;
  const need = `needs ${needed}, one for each ${each}`;
  throw new InputError(argument, `${argument} has ${length} entries but ${need}`);
}

function readSquare(Q: MatrixLike, c: ArrayLike<number> | undefined): Entries {
  const columns = isList(c) ? c.length : toOperator(Q, "Q").columns;
  const square = readRows(Q, "Q", columns);
  if (square.rows === columns) return square;
  throw new InputError("Q", `Q must be square, but is ${square.rows}×${columns}`);
}

function readRows(A: MatrixLike | undefined, name: string, columns: number): Entries {
  if (A === undefined || (Array.isArray(A) && A.length === 0)) return allocate(0, columns, 0);
  // An operator cannot be empty, but a program may have no rows or no columns.
  const shape = A as { rows?: number; columns?: number; values?: ArrayLike<number> } | null;
  if ((shape?.rows === 0 || shape?.columns === 0) && !shape.values?.length) {
    checkLength(columns, "c", shape.columns ?? 0, `column of ${name}`);
    checkNumber(shape.rows, name, "a count of rows", (n) => Number.isSafeInteger(n) && n >= 0);
    return allocate(shape.rows ?? 0, columns, 0);
  }
  const K = toOperator(A, name);
  checkLength(columns, "c", K.columns, `column of ${name}`);
  return entriesOf(K, name) ?? (entriesOf(toStored(K, name)) as Entries);
}

/** @param side The sign of the infinity that means no bound. */
function readBounds(
  given: Bounds,
  argument: string,
  length: number,
  each: string,
  side: 1 | -1,
): Float64Array {
  function read(value: unknown, index?: number): number {
    if (typeof value === "number" && side * value > -INFINITE) {
      return side * value < INFINITE ? value : side * Infinity;
    }
    const place = index === undefined ? argument : `${argument}[${index}]`;
    const range = `a number ${side > 0 ? "above" : "below"} ${(-side * INFINITE).toExponential()}`;
    const none = `${side * Infinity} means no bound`;
    throw new InputError(argument, `${place} is ${show(value)}, but must be ${range}: ${none}`);
  }
  if (!isList(given)) return new Float64Array(length).fill(read(given));
  checkLength(given.length, argument, length, each);
  return new Float64Array(length).map((_, i) => read(given[i], i));
}

function checkNames(
  names: readonly string[] | undefined,
  argument: string,
  length: number,
  each: string,
): void {
  if (names === undefined) return;
  checkList(names, argument);
  checkLength(names.length, argument, length, each);
  const seen = new Set<string>();
  for (let i = 0; i < length; i++) {
    if (typeof names[i] === "string" && seen.add(names[i]).size > i) continue;
    const need = "must be a string that differs from the others";
    throw new InputError(argument, `${argument}[${i}] is ${show(names[i])}, but ${need}`);
  }
}

function checkContinuous(
  { integerColumns = [], columnNames }: QuadraticProgram,
  columns: number,
  relax: boolean,
): void {
  checkList(integerColumns, "integerColumns");
  checkIndices(integerColumns, columns, "integerColumns");
  if (relax || integerColumns.length === 0) return;
  const first = show(columnNames?.[integerColumns[0]] ?? integerColumns[0]);
  const which =
    integerColumns.length > 1 ? `${first} and ${integerColumns.length - 1} more` : first;
  const reason = `the model has integer columns (${which}), and only its continuous relaxation can be solved`;
  throw new InputError("relax", `relax is needed: ${reason}`);
}
