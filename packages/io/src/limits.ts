import { InputError } from "@grpda/linalg";
import { show } from "@grpda/linalg/internal";
import { refuse } from "./input/refuse.js";

const MOST_GIBIBYTES = 2;

/** The most that the readers accept. A file that claims more is refused before any allocation. */
export const limits = {
  /** Characters in a line, or in a quoted cell. */
  lineLength: 2 ** 27,
  /** Rows, or columns, of a matrix. */
  dimension: 50_000_000,
  /** Columns of a table. */
  tableColumns: 1_000_000,
  /** Names of rows or strategies, outcomes of a game, and different texts of a workbook. */
  names: 10_000_000,
  /** Characters in all the different texts of a workbook, which are held together. */
  workbookText: 2 ** 28,
  /** Numbers held: the cells of a table or a dense matrix, the samples of a picture. */
  entries: 250_000_000,
  /** What kernel memory holds of a sparse matrix. A row or a column takes half the room of an entry. */
  sparseEntries: 176_000_000,
  /** Rows, or columns, of a program. They are looked up by name, and a `Map` holds no more. */
  programNames: 2 ** 24,
  /** Entries of a program's A. */
  programEntries: 50_000_000,
  /** Entries of its Q, as the file lists them. They are looked up by their place, in a `Map`. */
  quadraticEntries: 10_000_000,
} as const;

/** A file that declares no sizes is counted quickly to its end, once this share of a limit has been read. */
export const CENSUS_SHARE = 0.1;

export const mostSparseEntries = (rows: number, columns: number): number =>
  limits.sparseEntries - Math.ceil((rows + columns) / 2);

/** Throws what a reader would for a file of this many bytes, so that it need not be loaded first. */
export function checkFileSize(bytes: number): void {
  if (typeof bytes !== "number" || !(bytes >= 0)) {
    throw new InputError("bytes", `bytes must be a number, 0 or more, not ${show(bytes)}`);
  }
  if (bytes <= MOST_GIBIBYTES * 2 ** 30) return;
  refuse(`the contents of the file are above the limit of ${MOST_GIBIBYTES} GiB`);
}

/** Refuses a count above its limit. `what` reads like "line 2: the number of rows". */
export function checkLimit(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  const [given, most] = [count, limit].map((value) => value.toLocaleString("en-US"));
  refuse(`${what} is ${given}, above the limit of ${most}`);
}

export const isAboveLimit = (error: InputError): boolean =>
  /above the limit of [\d,]+( GiB)?$/.test(error.message);
