import { quoted } from "../input/refuse.js";
import { noteOnTotal, type Table } from "../table/read-table.js";
import { saysTotal } from "../table/totals.js";

/** So many sums, each of so many payoffs, are no chance. */
const MANY = 3;
const TOTAL_MISMATCH = 1e-9;

/** Whether the last of `count` strategies pays, against each of `others`, what the rest do together. */
function isTotal(
  count: number,
  others: number,
  payoff: (strategy: number, other: number) => number,
  label: string | undefined,
): boolean {
  if (count < 3) return false;
  let telling = 0;
  for (let other = 0; other < others; other++) {
    let [sum, size, terms] = [0, 0, 0];
    for (let k = 0; k < count - 1; k++) {
      sum += payoff(k, other);
      size += Math.abs(payoff(k, other));
      terms += Number(payoff(k, other) !== 0);
    }
    if (Math.abs(sum - payoff(count - 1, other)) > TOTAL_MISMATCH * size) return false;
    telling += Number(terms >= 2 && sum !== 0);
  }
  return label !== undefined && (saysTotal(label) || (telling >= MANY && count > MANY));
}

/** A table of payoffs without a named last row, or last column, of totals. */
export function withoutTotals(table: Table): Table {
  const { rows, columns, rowNames, hasHeader } = table;
  const [rowLabel, columnLabel] = [rowNames?.at(-1), hasHeader ? columns.at(-1)?.name : undefined];
  const hasRow = isTotal(rows, columns.length, (i, j) => columns[j].values[i], rowLabel);
  const hasColumn = isTotal(columns.length, rows, (j, i) => columns[j].values[i], columnLabel);
  const found = [
    ...(hasRow ? [`the row ${quoted(rowLabel ?? "")}`] : []),
    ...(hasColumn ? [`the column ${quoted(columnLabel ?? "")}`] : []),
  ];
  const note = `Left out ${found.join(" and ")}: a sum of the others is no strategy. To play it, use --keep-totals.`;
  return {
    ...table,
    rows: rows - Number(hasRow),
    rowNames: hasRow ? rowNames?.slice(0, -1) : rowNames,
    columns: hasColumn ? columns.slice(0, -1) : columns,
    notes: [
      ...table.notes,
      ...(found.length > 0 ? [note] : []),
      ...(hasRow ? [] : noteOnTotal(table)),
    ],
  };
}
