import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readDataset } from "@grpda/io";
import type { Command } from "commander";
import { updateDoc } from "../frame/docs.js";
import { print, progress, saveResults } from "../frame/output.js";
import { DATA_FOLDER, inRepository } from "../frame/paths.js";
import { type CommonFlags, selected, subcommand } from "../frame/subcommand.js";
import { formatCount, table } from "../frame/table.js";
import { type TableCase, tableCases } from "./cases.js";
import { type Prediction, type Score, scoreOf } from "./score.js";
import { FIFTHS, split } from "./split.js";

interface Flags extends CommonFlags {
  readonly data: string;
  readonly docs?: boolean;
}

interface Row {
  readonly name: string;
  /** How many rows pandas finds to have a target, and how many the command fitted or predicted. */
  readonly rows: number;
  readonly used: number;
  readonly ours: Score;
  readonly peer?: Score;
}

/** With fewer rows one fifth says too little, so each is held out in turn. */
const MANY_ROWS = 5000;
const RUNNING = { encoding: "utf8", maxBuffer: 2 ** 28, stdio: "pipe" } as const;

function findPython(): string | undefined {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ["python3", "/usr/bin/python3"];
  return candidates.find(
    (python) => spawnSync(python, ["-c", "import pandas, sklearn"]).status === 0,
  );
}

/** Fits and predicts through the command. Anything but a certified fit throws. */
function runOurs(
  one: TableCase,
  [training, heldOut, model]: string[],
): [Prediction[], rows: number] {
  const grpda = (...words: string[]): string =>
    execFileSync(
      process.execPath,
      [inRepository("apps/cli/dist/main.js"), ...words, "--json"],
      RUNNING,
    );
  const flags = [
    ...(one.ignore ? ["--ignore", ...one.ignore] : []),
    ...(one.missingCode ? ["--missing-code", one.missingCode] : []),
    ...(one.exposure ? ["--exposure", one.exposure] : []),
  ];
  const { rows } = JSON.parse(
    grpda("fit", training, "--target", one.target, ...flags, "--out", model),
  );
  const { predictions, probabilities, classes } = JSON.parse(grpda("predict", model, heldOut));
  const named = (shares: number | number[]): Prediction => {
    const all = Array.isArray(shares) ? shares : [1 - shares, shares];
    return Object.fromEntries(all.map((share, k) => [classes[k], share]));
  };
  return [probabilities?.map(named) ?? predictions, rows];
}

function compare(one: TableCase, fifths: number, python: string | undefined, folder: string): Row {
  const files = ["training.csv", "held-out.csv", "model.json"].map((name) => join(folder, name));
  const truth: (number | string)[] = [];
  const [ours, theirs]: Prediction[][] = [[], []];
  let [rows, used] = [0, 0];
  for (let fifth = 0; fifth < fifths && used < MANY_ROWS; fifth++) {
    progress(`${one.name}: fifth ${fifth + 1}`);
    const { training, heldOut } = split(one, fifth);
    writeFileSync(files[0], training);
    writeFileSync(files[1], heldOut);
    const options = {
      target: one.target,
      missingCodes: one.missingCode ? [one.missingCode] : [],
      keepTotals: true,
    };
    const { y, classes, lines = [] } = readDataset(heldOut, options);
    const places = Array.from(lines, (line) => line - (one.hasHeader === false ? 1 : 2));
    for (const value of y) truth.push(classes?.[value] ?? value);
    const [predictions, fitted] = runOurs(one, files);
    for (const place of places) ours.push(predictions[place]);
    used = fitted + y.length;
    if (!python) continue;
    const script = inRepository("apps/bench/src/tables/peer.py");
    const answer = JSON.parse(
      execFileSync(python, [script, files[0], files[1], JSON.stringify(one)], RUNNING),
    );
    for (const place of places) theirs.push(answer.predictions[place]);
    rows = answer.rows;
  }
  return {
    name: one.name,
    rows,
    used,
    ours: scoreOf(truth, ours),
    peer: python ? scoreOf(truth, theirs) : undefined,
  };
}

function report(results: Row[]): string {
  const shown = (score?: Score): string => {
    if (!score) return "—";
    const { figure, accuracy } = score;
    return accuracy === undefined
      ? figure.toFixed(4)
      : `${figure.toFixed(4)} (${(100 * accuracy).toFixed(1)}%)`;
  };
  return table(
    ["Table", "Rows with a target", "Rows used", "Measure", "grpda", "scikit-learn"],
    results.map(({ name, rows, used, ours, peer }) => [
      name,
      peer ? formatCount(rows) : "—",
      formatCount(used),
      ours.accuracy === undefined ? "R²" : "log loss (accuracy)",
      shown(ours),
      shown(peer),
    ]),
  );
}

function run(flags: Flags): void {
  const cases = selected(tableCases(flags.data), ({ name }) => name, flags);
  const present = cases.filter(({ path }) => existsSync(path));
  const python = findPython();
  if (present.length < cases.length)
    progress(
      `${cases.length - present.length} tables are not in ${flags.data}: see \`pnpm bench data\`.`,
    );
  if (!python) progress("No Python has pandas and scikit-learn, so grpda runs alone.");
  const folder = mkdtempSync(join(tmpdir(), "grpda-tables-"));
  try {
    const results = present.map((one) => compare(one, flags.quick ? 1 : FIFTHS, python, folder));
    print(report(results));
    saveResults(flags.out, "tables", results);
    if (flags.docs) updateDoc("tables.md", { "held-out": report(results) });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const tables: Command = subcommand(
  "tables",
  "how well public tables are predicted on rows held out, beside scikit-learn",
)
  .option("--data <folder>", "the folder that holds tables/", DATA_FOLDER)
  .option("--docs", "write the table into docs/tables.md")
  .action(run);
