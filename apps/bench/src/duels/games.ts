import { matrixGame } from "@grpda/problems";
import { positiveNumber, seed } from "../frame/subcommand.js";
import { GAME_NAMES, type GameName, gameInstance } from "../instances/games.js";
import { strategyGap } from "../instances/measures.js";
import type { InstanceOptions } from "../instances/options.js";
import { joined } from "../peers/work.js";
import { seriesCommand } from "./command.js";
import type { Contest } from "./duel.js";

const GAP = 1e-10;

function contest(name: GameName, { seed, scale }: InstanceOptions): Contest {
  const K = gameInstance(name, { seed, scale });
  return {
    solve(options) {
      const account = matrixGame(K, { ...options, tolerance: 0, absoluteTolerance: GAP });
      return { account, answer: joined(account.columnStrategy, account.rowStrategy) };
    },
    error: (both) => strategyGap(K, both.subarray(0, K.columns), both.subarray(K.columns)),
    accuracy: GAP,
  };
}

export const games = seriesCommand<InstanceOptions>({
  name: "games",
  description: "solve the paper's games to a gap of 1e-10",
  shift: 0,
  entries: (flags) =>
    GAME_NAMES.map((name) => ({ name, isQuick: name !== "iv", setUp: () => contest(name, flags) })),
})
  .option("--seed <seed>", "of the payoffs", seed)
  .option("--scale <factor>", "multiplies the numbers of strategies", positiveNumber);
