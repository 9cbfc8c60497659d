// What becomes of the gaps and the new texts in the rows that a model is applied to.
import { quoted, refuse } from "../input/refuse.js";
import type { GappedTable } from "../table/gapped-table.js";
import { byColumn, MISSING_LEVEL } from "./feature.js";
import type { SavedModel } from "./model.js";
import { counted, exampleOfStray, someColumns } from "./notes.js";
import { countGaps } from "./views.js";

/**
 * Gives a missing text the level NA and a new one the pool of rare texts, where the model has those.
 * Any other gap is left for the terms' fills, or is refused if they have none.
 */
export function fillGaps(table: GappedTable, { terms, categories, offset }: SavedModel): void {
  const uses = byColumn<{ column: string; fill?: number }>([...terms, ...(offset ? [offset] : [])]);
  const pools = new Map(categories.map(({ column, rare }) => [column, rare?.[0]]));
  const strays = new Map(table.columns.map((column) => [column, table.strays(column)]));
  const countStrays = (columns: typeof table.columns): number =>
    columns.reduce((sum, column) => sum + (strays.get(column)?.length ?? 0), 0);
  const missing = new Map<string, number>();
  for (const [column, rows] of strays) {
    const { name, values, levels = [] } = column;
    const count = countGaps(column) - rows.length;
    const [absent, pooled] = [levels.indexOf(MISSING_LEVEL), levels.indexOf(pools.get(name) ?? "")];
    if (absent >= 0)
      for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) values[i] = absent;
    if (absent < 0 && count > 0) missing.set(name, count);
    for (const i of rows) values[i] = pooled >= 0 ? pooled : Number.NaN;
  }
  const lacksFill = (name: string): boolean =>
    uses.get(name)?.some(({ fill }) => fill === undefined) ?? false;
  table.refuseGaps(table.columns.filter(({ name }) => lacksFill(name)));

  const [texts, others] = [true, false].map((isText) =>
    table.columns.filter(({ levels }) => (levels !== undefined) === isText),
  );
  for (const column of others) {
    // Nothing but words is another column by the same name, or another way of writing its cells.
    const rows = strays.get(column) ?? [];
    if (rows.length > 2 && countGaps(column) === table.rows && 2 * rows.length > table.rows) {
      refuse(
        `${table.place(rows[0], column)}: ${quoted(table.cell(rows[0], column))} is not a ${column.dates ? "date" : "number"}, and nor is any other cell of the column`,
      );
    }
  }
  const total = [...missing.values()].reduce((sum, count) => sum + count, 0);
  const [newText, unreadable] = [exampleOfStray(table, texts), exampleOfStray(table, others)];
  if (total > 0) {
    table.notes.push(
      `Filled ${counted(total, "missing cell")} of ${someColumns([...missing.keys()])} with the mean of the fitted rows.`,
    );
  }
  if (unreadable)
    table.notes.push(
      `Took ${counted(countStrays(others), "unreadable cell")} as missing, ${unreadable}.`,
    );
  if (newText) {
    table.notes.push(
      `Found ${counted(countStrays(texts), "text")} new to the model, ${newText}. A new text counts as a rare one, or else as the average one.`,
    );
  }
}

export function offsetOf(
  table: GappedTable,
  offset: NonNullable<SavedModel["offset"]>,
): Float64Array {
  const [column] = table.columns.filter(({ name }) => name === offset.column);
  const values = column.values.map((value) => (Number.isNaN(value) ? (offset.fill ?? 0) : value));
  if (!offset.isExposure) return values;
  const row = values.findIndex((value) => value < 0);
  if (row >= 0) refuse(`${table.place(row, column)}: an exposure cannot be ${values[row]}`);
  // An offset must be finite. The exponential of this one is 0 all the same.
  return values.map((value) => Math.max(Math.log(value), -1e300));
}
