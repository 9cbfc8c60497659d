import { detectFormat } from "../format.js";
import type { Input } from "../input/bytes.js";
import { checkOptions, LAYOUT_OPTIONS, refuseTableOptions } from "../input/check-options.js";
import { refuse } from "../input/refuse.js";
import { openMatrixMarket } from "../matrix/matrix-market.js";
import { openNpy } from "../matrix/npy.js";
import type { Game, GameOptions } from "./game.js";
import { readNfg } from "./nfg.js";
import { gameOfMatrix } from "./payoff-matrix.js";
import { readPayoffTable } from "./payoff-table.js";

/**
 * Reads a game from a table of the row player's payoffs (with or without the strategies' names),
 * or from a Matrix Market, .npy or Gambit .nfg file.
 */
export function readGame(input: Input, options: GameOptions = {}): Game {
  checkOptions(options, [...LAYOUT_OPTIONS, "format", "ignore", "keepTotals"]);
  const format = options.format ?? detectFormat(input, options.encoding);
  if (format === "table") return readPayoffTable(input, options);
  if (format === "libsvm") refuse("this is a LIBSVM data set, not a game");
  const { encoding, ...others } = options;
  refuseTableOptions(format === "nfg" ? others : options, format, ["ignore"]);
  if (format === "nfg") return readNfg(input, { encoding });
  return gameOfMatrix(format === "npy" ? openNpy(input) : openMatrixMarket(input));
}
