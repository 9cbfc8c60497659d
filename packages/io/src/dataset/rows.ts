// Which rows of a table are fitted, and in what order.
import { quoted, refuse } from "../input/refuse.js";
import type { GappedColumn } from "../table/column-reader.js";
import type { GappedTable } from "../table/gapped-table.js";
import { findTotals, saysTotal } from "../table/totals.js";
import { counted, exampleOfStray } from "./notes.js";
import type { Roles } from "./roles.js";

const LINES_SHOWN = 5;

/** Whether each of the rows has, in some column, a text or a gap that no other row has. */
function areLabelled({ columns, rowNames }: GappedTable, rows: number[]): boolean {
  const inside = new Set(rows);
  const setsApart = ({ values, levels }: GappedColumn, row: number): boolean =>
    (levels !== undefined || Number.isNaN(values[row])) &&
    values.every((value, i) => !Object.is(value, values[row]) || inside.has(i));
  return rows.every(
    (row) => /\p{L}/u.test(rowNames?.[row] ?? "") || columns.some((one) => setsApart(one, row)),
  );
}

export function leaveOutTotals(table: GappedTable): void {
  const numbers = table.columns.filter(
    ({ levels, dates, isBoolean }) => !levels && !dates && !isBoolean,
  );
  const totals = findTotals(
    numbers.map(({ values }) => values),
    (rows) => areLabelled(table, rows),
  );
  if (totals.length === 0) return;
  const lines = totals.map((row) => table.lines[row]).sort((a, b) => a - b);
  const texts = table.columns.map(({ values, levels }) => levels?.[values[totals[0]]]);
  const labels = [table.rowNames?.[totals[0]], ...texts].filter((text) => text !== undefined);
  const label = labels.find(saysTotal) ?? labels[0];
  const subject =
    lines.length === 1
      ? `line ${lines[0]}${label ? `, labelled ${quoted(label)}` : ""}: it sums`
      : `lines ${lines.slice(0, LINES_SHOWN).join(", ")}${lines.length > LINES_SHOWN ? ", …" : ""}: they sum`;
  table.notes.push(`Left out ${subject} up other rows. To fit such totals too, use --keep-totals.`);
  const isTotal = new Set(totals);
  table.keepRows((row) => !isTotal.has(row));
}

/** Leaves out the rows without a target, a weight or an offset, for which no value can stand in. */
export function leaveOutUnusable(table: GappedTable, needed: GappedColumn[]): void {
  const { rows } = table;
  const gapped = needed.filter(({ values }) => values.includes(Number.NaN));
  if (gapped.length === 0) return;
  const stray = exampleOfStray(table, gapped);
  const count = table.keepRows((i) => gapped.every(({ values }) => !Number.isNaN(values[i])));
  const names = gapped.map(({ name }) => quoted(name)).join(" or ");
  if (count === rows) refuse(`every row lacks its ${names}`);
  const words = stray ? `, or is unreadable, ${stray}` : "";
  table.notes.push(`Left out ${count} of ${rows} rows, in which ${names} is missing${words}.`);
}

/** Refuses a negative weight or exposure, and leaves out the rows with no exposure at all. */
export function checkAmounts(table: GappedTable, { sampleWeight, exposure }: Roles): void {
  for (const [column, what] of [
    [sampleWeight, "a weight"],
    [exposure, "an exposure"],
  ] as const) {
    if (!column) continue;
    const row = column.values.findIndex((value) => value < 0);
    if (row >= 0) refuse(`${table.place(row, column)}: ${what} cannot be ${column.values[row]}`);
    if (!column.values.some(Boolean)) refuse(`${quoted(column.name)} is 0 in every row`);
  }
  const count = exposure ? table.keepRows((i) => exposure.values[i] > 0) : 0;
  if (count > 0) table.notes.push(`Left out ${counted(count, "row")} with an exposure of 0.`);
}

/** Puts the rows in order of time. Those without a time come first, and so are never held out. */
export function sortByTime(table: GappedTable, { values }: GappedColumn): void {
  const times = values.map((time) => (Number.isNaN(time) ? -Number.MAX_VALUE : time));
  table.takeRows(Uint32Array.from(times.keys()).sort((a, b) => times[a] - times[b] || a - b));
}

/** A number for each different value, in order of appearance. Gaps are one group. */
export function groupsOf({ values }: Pick<GappedColumn, "values">): Int32Array {
  const groups = new Map<number, number>();
  return Int32Array.from(values, (value) => {
    if (!groups.has(value)) groups.set(value, groups.size);
    return groups.get(value) ?? 0;
  });
}
