import { markdownTable } from "markdown-table";

/** An aligned table that reads as well in a terminal as in Markdown. Figures align to the right. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const isFigure = (cell: string): boolean => /^([-−+<>]? ?\d|—|$)/.test(cell);
  const align = header.map((_, j) => (rows.every((row) => isFigure(row[j] ?? "")) ? "r" : "l"));
  const escaped = [header, ...rows].map((row) => row.map((cell) => cell.replaceAll("|", "\\|")));
  return markdownTable(escaped, { align });
}

/** 25,688 */
export function formatCount(count: number): string {
  return count.toLocaleString("en-US", { maximumFractionDigits: 0 });
}

/** 1,250 MB */
export function formatMegabytes(bytes: number): string {
  return `${formatCount(bytes / 1e6)} MB`;
}

function threeDigits(value: number): string {
  return value >= 999.5 ? formatCount(value) : value.toPrecision(3);
}

/** 2.50 s, 14.1 ms, 880 µs */
export function formatSeconds(seconds: number): string {
  if (seconds >= 1) return `${threeDigits(seconds)} s`;
  return seconds >= 1e-3 ? `${threeDigits(seconds * 1e3)} ms` : `${threeDigits(seconds * 1e6)} µs`;
}

/** 3.2×, 0.61×, 120× */
export function formatRatio(ratio: number): string {
  return `${ratio >= 9.95 ? formatCount(ratio) : ratio.toPrecision(2)}×`;
}
