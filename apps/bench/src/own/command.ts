import { readFileSync, statSync } from "node:fs";
import { readProgram } from "@grpda/io";
import { checkLaws } from "@grpda/prox";
import { type Command, InvalidArgumentError } from "commander";
import { describeMachine } from "../frame/machine.js";
import { print, progress, saveResults } from "../frame/output.js";
import { type CommonFlags, positiveNumber, selected, subcommand } from "../frame/subcommand.js";
import { table } from "../frame/table.js";
import {
  type Entrant,
  type Limits,
  runIfSuited,
  STANDING_HEADER,
  standingCells,
} from "./entrant.js";
import { loadSubject, problemEntrants } from "./module.js";
import { programEntrants } from "./program.js";
import { proxTable } from "./prox.js";

type Flags = CommonFlags & Limits;

/** A function is held to its laws first, since no status means anything if it breaks one. */
async function moduleEntrants(file: string, isQuick: boolean): Promise<Entrant[]> {
  const { problem, g } = await loadSubject(file);
  if (g) {
    const broken = checkLaws(g).map(({ law, message }) => `  ${law}: ${message}`);
    if (broken.length > 0)
      throw new InvalidArgumentError(`The function breaks these laws:\n${broken.join("\n")}`);
    print("The function keeps every law of `checkLaws`.", proxTable(g, isQuick));
    print("As the g of min g(x) + ½‖Kx − b‖², with a random sparse K:");
  }
  return problemEntrants(problem);
}

async function run(file: string, flags: Flags): Promise<void> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new InvalidArgumentError(`There is no file ${file}.`);
  const { tolerance, timeLimit, quick = false } = flags;
  const all = /\.[cm]?js$/i.test(file)
    ? await moduleEntrants(file, quick)
    : await programEntrants(readProgram(readFileSync(file)));
  const entrants = selected(quick ? all.slice(0, 1) : all, ({ name }) => name, flags);
  const standings = entrants.map((entrant, k) => {
    progress(`[${k + 1}/${entrants.length}] ${entrant.name}`);
    return runIfSuited(entrant, { tolerance, timeLimit });
  });
  print(
    table(STANDING_HEADER, standings.map(standingCells)),
    `At a tolerance of ${tolerance.toExponential()}, with ${timeLimit} s for each solve. ${describeMachine()}.`,
  );
  saveResults(flags.out, "race", standings);
}

export const race: Command = subcommand(
  "race",
  "race the solvers on a problem or a prox of your own",
)
  .argument(
    "<file>",
    "a module that exports a problem or a convex function; or an LP, MPS or QPS file",
  )
  .option("--tolerance <T>", "the relative accuracy", positiveNumber, 1e-6)
  .option("--time-limit <seconds>", "for each solve", positiveNumber, 10)
  .action(run);
