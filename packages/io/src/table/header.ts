import { quoted, refuse } from "../input/refuse.js";
import {
  asHeader,
  type Body,
  describeBody,
  filledCount,
  looksLikeData,
  startsWithRowNames,
} from "./body.js";
import { isMissing, looksLikeWord, looksNumeric } from "./cell.js";
import { folded } from "./names.js";
import type { TableRecord } from "./records.js";

/** Where a table starts. */
export interface Top {
  /** With as many cells as a row of data has. */
  header?: TableRecord;
  /** The index of the first row of data among the sampled rows. */
  start: number;
}

const settle = ({ line }: TableRecord): string =>
  `use --header if it names the columns, --no-header if it is data, or --skip ${line} if it is neither`;
const isWholeAndRising = (cells: string[]): boolean =>
  cells.every((cell, k) => /^\d+$/.test(cell) && (k === 0 || Number(cell) > Number(cells[k - 1])));

const countsUp = (cells: string[]): boolean =>
  ["0", "1"].includes(cells[0]) && cells.every((cell, k) => cell === String(Number(cells[0]) + k));

/** The header, if the names that the caller expects single it out among the rows of words on top. */
function findExpected(sample: TableRecord[], body: Body, expected: Set<string>): Top | undefined {
  const isAll = (row: TableRecord, test: (cell: string) => boolean): boolean =>
    body.numeric.every((j) => test(row.cells[j] ?? ""));
  const end = sample.findIndex((row) => isAll(row, looksNumeric));
  const headers = sample.slice(0, Math.max(0, end)).map((row) => asHeader(row, body));
  const index = headers.findLastIndex(
    (header) =>
      header &&
      body.numeric.some((j) => looksLikeWord(header.cells[j] ?? "")) &&
      header.cells.some((cell) => looksLikeWord(cell) && expected.has(folded(cell))),
  );
  return index < 0 ? undefined : { header: headers[index], start: index + 1 };
}

/** Whether a first row made mostly of numbers is a header all the same, like `land,2019,2020`. */
function isNumberedHeader(row: TableRecord, body: Body, expected: Set<string>): boolean {
  const cells = body.numeric.map((j) => row.cells[j] ?? "");
  const numbers = cells.filter(looksNumeric);
  const word = cells.find(looksLikeWord);
  const below = body.rows.filter((other) => other !== row);
  if (below.length === 0) return false;
  const isRising = isWholeAndRising(numbers);
  const hasEmptyCorner = row.cells[body.used[0]] === "" && startsWithRowNames(body);
  const isQuoted = row.quotes >= body.used.length && below.every((b) => b.quotes < row.quotes - 1);
  if (isQuoted || (isRising && hasEmptyCorner)) return true;
  if (row.cells[body.used[0]] === "" && numbers.length > 1 && countsUp(numbers)) {
    refuse(`line ${row.line} starts with an empty cell and counts up; ${settle(row)}`);
  }
  if (word !== undefined) {
    refuse(`line ${row.line} has ${quoted(word)} among numbers; ${settle(row)}`);
  }
  const areWhole = below.every((b) => body.numeric.every((j) => !/[.,]/.test(b.cells[j])));
  const areYears = (list: string[]): boolean => list.every((cell) => /^(19|20)\d\d$/.test(cell));
  const isLikeLabels = areYears(numbers)
    ? !areYears(body.numeric.map((j) => below[0].cells[j]))
    : numbers.length > 2 && numbers.every((cell, k) => cell === String(k)) && !areWhole;
  if (isRising && numbers.length > 1 && isLikeLabels) {
    if (areYears(numbers) && numbers.some((year) => expected.has(year))) return true;
    refuse(`line ${row.line} counts up from ${numbers[0]}, as names might; ${settle(row)}`);
  }
  return false;
}

function refuseWidth(row: TableRecord, { width }: Body): never {
  return refuse(
    `line ${row.line} has ${row.cells.length} ${row.cells.length === 1 ? "cell" : "cells"}, but the rows below it have ${width}; if it is not part of the table, use --skip ${row.line}, or if the cells are split wrongly, --delimiter`,
  );
}

/** The header among the rows above the data: the last that names as many columns as any does. */
function chooseHeader(above: TableRecord[], body: Body): Top | undefined {
  const candidates = above.flatMap((row, index) => {
    const header = asHeader(row, body);
    if (!header?.cells.some(looksLikeWord)) return [];
    const names = body.used.slice(1).filter((j) => header.cells[j]).length;
    const isEnough = 2 * names >= body.used.length - 1;
    return isEnough
      ? [{ header, start: index + 1, names, isPadded: row.cells.length < body.width }]
      : [];
  });
  const most = Math.max(...candidates.map(({ names }) => names));
  const best = candidates.filter(({ names }) => names === most);
  const [chosen, rival] = best.reverse();
  const isAdjacent = rival && rival.header.line + 1 === chosen.header.line;
  const isTitle = rival && (rival.isPadded || above[rival.start - 1].cells[0].startsWith("#"));
  if (isAdjacent && !isTitle && most > 0) {
    // One word is all that makes the lower row look like a header, and that is a stray word.
    if (body.numeric.length === 1) return rival;
    const [upper, lower] = [rival.header.line, chosen.header.line];
    refuse(
      `lines ${upper} and ${lower} both look like headers; use --skip ${upper} to take the names from line ${lower}, or remove line ${lower} if it holds units`,
    );
  }
  return chosen;
}

/** In a table without numbers, a name differs from data only in not occurring again. */
function findTopOfText(sample: TableRecord[], body: Body): Top {
  const isFull = (row: TableRecord): boolean => 2 * filledCount(row) > body.used.length;
  const start = Math.max(0, sample.findIndex(isFull));
  const first = sample[start];
  const recurs = (j: number): boolean =>
    !isMissing(first.cells[j]) &&
    sample.slice(start + 1).some((r) => r.cells[j] === first.cells[j]);
  if (body.used.length > 0 && body.used.every(recurs)) return { start };
  return { header: asHeader(first, body) ?? refuseWidth(first, body), start: start + 1 };
}

/**
 * Finds the header, if there is one, and the first row of data, below any title.
 * `expected` are names that the caller will ask for.
 */
export function findTop(
  sample: TableRecord[],
  { header, skip }: { header?: boolean; skip?: number },
  expected: string[],
): Top {
  const body = describeBody(sample);
  const headerAt = (index: number): Top => ({
    header: asHeader(sample[index], body) ?? refuseWidth(sample[index], body),
    start: index + 1,
  });
  if (header !== undefined) {
    const isInTable = (row: TableRecord): boolean =>
      filledCount(row) > 1 || body.used.length < 2 || row.cells.some(looksNumeric);
    const start = skip === undefined ? Math.max(0, sample.findIndex(isInTable)) : 0;
    return header ? headerAt(start) : { start };
  }
  const names = new Set(expected.map(folded));
  const named = skip === undefined ? findExpected(sample, body, names) : undefined;
  if (named) return named;
  const start = sample.findIndex((row) => looksLikeData(row, body));
  if (start < 0) return findTopOfText(sample, body);
  if (skip !== undefined && start > 0) return headerAt(0);
  const above = sample.slice(0, start);
  const top = chooseHeader(above, body);
  if (top) return top;
  if (isNumberedHeader(sample[start], body, names)) return headerAt(start);

  // Without a header, only what is plainly a title may be passed over.
  const isTitle = (row: TableRecord): boolean =>
    row.cells[0].startsWith("#") || (filledCount(row) === 1 && !row.cells.some(looksNumeric));
  const first = above.findIndex((row) => !isTitle(row));
  if (first < 0) return { start };
  if (above[first].cells.length !== body.width) refuseWidth(above[first], body);
  return { start: first };
}
