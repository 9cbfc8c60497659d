import type { Command } from "commander";
import { addSolvingFlags, examples } from "../frame/flags.js";
import { addReadingFlags } from "../frame/reading-flags.js";
import type { GameFlags } from "../game/flags.js";

export function addGameCommand(program: Command): void {
  const command = program
    .command("game")
    .summary("solve a two-player zero-sum game")
    .description(
      "Find the value of a zero-sum or constant-sum game, and the best mixed strategy of each player. The file holds what the row player wins.",
    )
    .argument("<file>", "a table, Matrix Market, .npy or Gambit .nfg; - for standard input");
  addSolvingFlags(command);
  addReadingFlags(command, ["table", "mtx", "npy", "nfg"])
    .option("--ignore <names...>", "columns of a table to leave out")
    .option("--keep-totals", "play a last row or column that sums up the others")
    .addHelpText(
      "after",
      examples([
        ["grpda game examples/penalty-kick.csv", "a table with the names of the strategies"],
        ["grpda game examples/rock-paper-scissors.nfg --json", "a Gambit file, for a program"],
        ["printf '1 -1\\n-1 1' | grpda game -", "matching pennies, from standard input"],
      ]),
    )
    .action(async (file: string, flags: GameFlags) => {
      const { runGame } = await import("../game/run.js");
      await runGame(file, flags);
    });
}
