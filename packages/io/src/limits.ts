import { refuse } from "./input/refuse.js";

/** The most that the readers accept. A file that claims more is refused before any allocation. */
export const limits = {
  /** Bytes in a file, after unpacking. */
  bytes: 2 ** 31,
  /** Characters in a line, or in a quoted cell. */
  lineLength: 2 ** 27,
  /** Rows, or columns, of a matrix. */
  dimension: 50_000_000,
  /** Columns of a table. */
  tableColumns: 1_000_000,
  /** Numbers held: the cells of a table or a dense matrix, the entries of a sparse one. */
  entries: 250_000_000,
} as const;

/** Refuses a count above its limit. `what` reads like "line 2: the number of rows". */
export function checkLimit(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  const [given, most] = [count, limit].map((value) => value.toLocaleString("en-US"));
  refuse(`${what} is ${given}, above the limit of ${most}`);
}
