import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describeMachine } from "../frame/machine.js";
import { print, progress, saveResults } from "../frame/output.js";
import { type CommonFlags, selected, subcommand } from "../frame/subcommand.js";
import { formatCount, formatMegabytes, formatRatio, formatSeconds, table } from "../frame/table.js";
import { type DataFile, FILES, writeLines } from "./files.js";
import { type Measurement, measureFit } from "./measure.js";

/** One fit, and the command's default. */
const FITS = { "one λ": ["--lambda-ratio", "0.05"], "cross-validated": [] };

interface Run extends Measurement {
  readonly name: string;
  readonly fit: string;
  readonly rows: number;
  readonly fileBytes: number;
  readonly numberBytes: number;
}

const HEADER = [
  "File",
  "Model",
  "Rows",
  "On disk",
  "As numbers",
  "Load",
  "Fit",
  "CPU",
  "Peak memory",
  "Ratio",
  "Status",
];

function run(file: DataFile, share: number): Run[] {
  const rows = Math.round(share * file.rows);
  progress(`${file.name}, ${formatCount(rows)} rows`);
  const folder = mkdtempSync(join(tmpdir(), "grpda-loading-"));
  try {
    const path = join(folder, "data");
    writeLines(path, file.lines(rows));
    const sizes = { fileBytes: statSync(path).size, numberBytes: rows * file.bytesPerRow };
    return Object.entries(FITS).map(([fit, flags]) => {
      return { name: file.name, fit, rows, ...sizes, ...measureFit(path, flags) };
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function cellsOf(one: Run): string[] {
  return [
    one.name,
    one.fit,
    formatCount(one.rows),
    ...[one.fileBytes, one.numberBytes].map(formatMegabytes),
    ...[one.loadSeconds, one.fitSeconds, one.cpuSeconds].map(formatSeconds),
    formatMegabytes(one.peakBytes),
    formatRatio(one.peakBytes / one.numberBytes),
    one.status,
  ];
}

export const loadingTable = (runs: readonly Run[]): string => table(HEADER, runs.map(cellsOf));

export const loading = subcommand(
  "loading",
  "time and peak memory of grpda fit on large files",
).action((flags: CommonFlags) => {
  // Two sizes of each file show whether the cost grows linearly.
  const shares = flags.quick ? [0.02] : [0.25, 1];
  const files = selected(FILES, ({ name }) => name, flags);
  const runs = files.flatMap((file) => shares.flatMap((share) => run(file, share)));
  print(
    loadingTable(runs),
    "The ratio is the peak memory of the whole process, Node included, over the size as numbers.",
    describeMachine(),
  );
  saveResults(flags.out, "loading", runs);
});
