import { formatCount, formatSeconds, table } from "../frame/table.js";
import type { PublishedCell } from "./published.js";
import type { Cell, Reproduction } from "./reproduce.js";

/** How far a count may be from the paper's before it needs an explanation. */
const AGREEMENT = 0.25;

/** "ii-0.5" as the paper writes it: (ii) v = 0.5. */
export function instanceLabel(instance: string): string {
  const [numeral, correlation] = instance.split("-");
  return correlation ? `(${numeral}) v = ${correlation}` : `(${numeral})`;
}

/** Whether both runs met the limit, or neither did and the counts are close. */
export function agrees(cell: Cell, [iterations]: PublishedCell): boolean {
  if (iterations === null || !cell.isReached) return iterations === null && !cell.isReached;
  return Math.abs(cell.iterations / iterations - 1) <= AGREEMENT;
}

function difference(cell: Cell, [iterations]: PublishedCell): string {
  if (iterations === null || !cell.isReached) return "";
  const percent = 100 * (cell.iterations / iterations - 1);
  if (percent === 0) return "0";
  return `${percent > 0 ? "+" : "−"}${Math.abs(percent).toFixed(1)}%`;
}

function row({ instance, method, cells, published }: Reproduction, k: number): string[] {
  const cell = cells[k];
  const [iterations, extraTrials] = published[k];
  const trials =
    extraTrials === undefined
      ? ["", "", ""]
      : [
          formatCount(cell.extraTrials),
          formatCount(extraTrials),
          (cell.extraTrials / cell.iterations).toFixed(3),
        ];
  return [
    cell.tolerance.toExponential(),
    instanceLabel(instance),
    method.toUpperCase(),
    cell.isReached ? formatCount(cell.iterations) : "—",
    iterations === null ? "—" : formatCount(iterations),
    difference(cell, published[k]),
    ...trials,
    formatCount(cell.products),
    formatSeconds(cell.seconds),
  ];
}

/** Table 1 or 2, one cell a row, beside the paper's counts. */
export function comparisonTable(runs: readonly Reproduction[]): string {
  const header = ["ε", "Test", "Method", "Iterations", "Paper", "Difference"];
  return table(
    [...header, "Extra trials", "Paper", "Per iteration", "Products", "Time"],
    runs[0].cells.flatMap((_, k) => runs.map((run) => row(run, k))),
  );
}

/** A sentence that counts the cells that agree with the paper, and names the others. */
export function verdict(runs: readonly Reproduction[]): string {
  const all = runs.flatMap((run) => run.cells.map((cell, k) => ({ run, cell, k })));
  const others = all
    .filter(({ run, cell, k }) => !agrees(cell, run.published[k]))
    .map(({ run: { family, instance, method }, cell }) => {
      const label = `${family} ${instanceLabel(instance)}, ${method.toUpperCase()}`;
      return `${label} at ${cell.tolerance.toExponential()}`;
    });
  const count = `${all.length - others.length} of ${all.length} cells`;
  const meaning = `within ${100 * AGREEMENT}% of the paper's count, or meet the limit as it does`;
  return `${count} are ${meaning}.${others.length > 0 ? ` Not so: ${others.join("; ")}.` : ""}`;
}
