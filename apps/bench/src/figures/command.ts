import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { progress } from "../frame/output.js";
import { inRepository } from "../frame/paths.js";
import { formatSeconds } from "../frame/table.js";
import { timed } from "../frame/timing.js";
import { isStandIn } from "../instances/stand-ins.js";
import { FIGURES } from "./catalogue.js";
import type { Figure, SavedRun } from "./figure.js";
import { withFigure } from "./pages.js";

interface Flags {
  readonly out: string;
  readonly saved?: boolean;
}

const PATHS = {
  benchmarks: inRepository("docs", "benchmarks.md"),
  readme: inRepository("README.md"),
};

const resultsPath = ({ name, words }: Figure, out: string): string =>
  join(out, name, `${words[0]}.json`);

/** In a process of its own, so that no figure depends on what ran before it. */
function measure(figure: Figure, out: string): void {
  rmSync(resultsPath(figure, out), { force: true });
  const words = [process.argv[1], ...figure.words, "--out", join(out, figure.name)];
  const { value, seconds } = timed(() => spawnSync(process.execPath, words, { stdio: "inherit" }));
  progress(`${figure.name} took ${formatSeconds(seconds)}`);
  if (value.status !== 0) process.exitCode = 1;
}

/** Whether the run lacked a public data set or a peer, which the manual's words would not fit. */
function isIncomplete(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  const { name, outcome } = value as Record<string, unknown>;
  const isLacking = (typeof name === "string" && isStandIn(name)) || outcome === "missing";
  return isLacking || Object.values(value).some(isIncomplete);
}

function write(figure: Figure, out: string): string {
  const path = resultsPath(figure, out);
  if (!existsSync(path)) return "is left as it was: it has no saved results";
  const run: SavedRun = JSON.parse(readFileSync(path, "utf8"));
  if (!run.command.startsWith(`pnpm bench ${figure.words.join(" ")} --out `))
    return `is left as it was: its saved results are from \`${run.command}\``;
  if (isIncomplete(run)) return "is left as it was: public data or a peer was missing";
  const [benchmarks, readme] = Object.values(PATHS).map((page) => readFileSync(page, "utf8"));
  const pages = withFigure({ benchmarks, readme }, figure, run);
  writeFileSync(PATHS.benchmarks, pages.benchmarks);
  writeFileSync(PATHS.readme, pages.readme);
  return "is rewritten";
}

function figureNamed(name: string): Figure {
  const figure = FIGURES.find((one) => one.name === name);
  if (figure) return figure;
  const names = FIGURES.map((one) => one.name).join(", ");
  throw new InvalidArgumentError(`There is no section ${name}. The sections are ${names}.`);
}

/** Each section is written as soon as it is measured, so an interrupted run keeps what it has. */
function run(names: string[], { out, saved }: Flags): void {
  for (const figure of names.length > 0 ? names.map(figureNamed) : FIGURES) {
    if (!saved) measure(figure, out);
    progress(`The section ${figure.name} ${write(figure, out)}.`);
  }
}

export const figures: Command = new Command("figures")
  .description("retake the figures of docs/benchmarks.md and of the README's table")
  .argument("[sections...]", `some of ${FIGURES.map(({ name }) => name).join(", ")} (default: all)`)
  .option("--saved", "measure nothing, and write the pages from the saved results")
  .option("--out <folder>", "where results are kept", inRepository("bench-results", "figures"))
  .action(run);
