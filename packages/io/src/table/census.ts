import { checkLimit, limits } from "../limits.js";
import type { Layout } from "./layout.js";

/**
 * Refuses a table that is above a limit, by counting its lines without splitting them. It gives up
 * at a quote that goes on over a line, where lines are no longer rows.
 */
export function takeCensus(
  text: Iterable<string>,
  { skip, width, delimiter }: Pick<Layout, "skip" | "width" | "delimiter">,
  most: Record<"dimension" | "entries", number> = limits,
): void {
  let [line, rows] = [0, 0];
  for (const written of text) {
    if (++line <= skip) continue;
    if (written.includes('"') && written.split('"').length % 2 === 0) return;
    // Rows of empty cells do not count, and nor do remarks below the table.
    if (!/[\dA-Za-z]/.test(written) || (width > 1 && !written.includes(delimiter))) continue;
    if (++rows <= most.dimension && rows * width <= most.entries) continue;
    checkLimit(rows * width, most.entries, `line ${line}: the number of cells`);
    checkLimit(rows, most.dimension, `line ${line}: the number of rows`);
  }
}
