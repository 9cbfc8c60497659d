import { looksLikeWord, looksNumeric } from "./cell.js";
import { usualWidth } from "./delimiter.js";
import type { TableRecord } from "./records.js";

/** What the rows of data look like, judged from the lower part of a sample. */
export interface Body {
  rows: TableRecord[];
  width: number;
  /** The columns that hold something, and those of them that hold mostly numbers. */
  used: number[];
  numeric: number[];
}

const ROWS_INSPECTED = 25;

export const filledCount = ({ cells }: TableRecord): number =>
  cells.filter((cell) => cell !== "").length;

export function describeBody(sample: TableRecord[]): Body {
  const lower = sample.slice(Math.max(sample.length >> 1, sample.length - ROWS_INSPECTED));
  // A short sample is all needed to outvote one ragged row.
  const width = usualWidth(sample.length < ROWS_INSPECTED ? sample : lower);
  const rows = lower.filter(({ cells }) => cells.length === width);
  const count = (j: number, test: (cell: string) => boolean): number =>
    lower.filter(({ cells }) => test(cells[j] ?? "")).length;
  const used = Array.from({ length: width }, (_, j) => j).filter((j) => count(j, Boolean) > 0);
  const numeric = used.filter(
    (j) => count(j, looksNumeric) >= Math.max(1, count(j, looksLikeWord)),
  );
  return { rows, width, used, numeric };
}

/** R writes no cell above its row names, so its header is one cell short. */
export function startsWithRowNames({ rows }: Body): boolean {
  const first = rows.map(({ cells }) => cells[0]);
  const areLabels = first.every(looksLikeWord) || rows.every((row) => row.quotes > 0);
  const areCounted = first.every(
    (cell, k) => /^\d+$/.test(cell) && Number(cell) === Number(first[0]) + k,
  );
  return areCounted || (areLabels && new Set(first).size === first.length);
}

/** The row as a header with a cell above every column, if it can be one. */
export function asHeader(row: TableRecord, body: Body): TableRecord | undefined {
  // NumPy writes its header as a comment.
  const isComment = row.cells[0] === "#" && row.cells.length === body.width + 1;
  const cells = row.cells.slice(isComment ? 1 : 0);
  cells[0] = cells[0].replace(/^#\s+(?!of\b)/, "");
  const extent = cells.findLastIndex(Boolean) + 1;
  const needed = (body.used.at(-1) ?? 0) + 1;
  if (extent <= body.width && (extent >= needed || cells.length === body.width)) {
    return { ...row, cells };
  }
  // A lone word without quotes is a title.
  const isOneShort =
    cells.length === body.width - 1 && cells.length + row.quotes > 1 && startsWithRowNames(body);
  return isOneShort ? { ...row, cells: ["", ...cells] } : undefined;
}

export function looksLikeData(row: TableRecord, body: Body): boolean {
  const cells = body.numeric.map((j) => row.cells[j] ?? "");
  return (
    row.cells.length >= body.width &&
    2 * filledCount(row) > body.used.length &&
    cells.filter(looksNumeric).length >= Math.max(1, cells.filter(looksLikeWord).length)
  );
}
