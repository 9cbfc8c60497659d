import type { Input } from "../input/bytes.js";
import { checkOptions } from "../input/check-options.js";
import { refuse } from "../input/refuse.js";
import { lines } from "../input/text.js";
import { checkShape, store, type Visit } from "../matrix/source.js";
import type { Game, GameOptions } from "./game.js";
import { TokenReader, tokensOf } from "./nfg-tokens.js";

type Payoffs = [rowPlayer: number, columnPlayer: number];

/** Reading two payoffs and adding them rounds a few times. */
const SUM_ERROR = 4 * Number.EPSILON;

/** One player's strategies: a count, or a list of names. */
function readStrategies(reader: TokenReader): { count: number; names?: string[] } {
  if (!reader.isAt("{")) {
    return { count: reader.number("a number of strategies", (n) => Number.isInteger(n) && n > 0) };
  }
  const labels = reader.list(() => reader.label("the name of a strategy"));
  return { count: labels.length, names: labels.map((label, k) => label || String(k + 1)) };
}

/** A function that reads the payoffs of the next cell, in either form of the file. */
function cellReader(reader: TokenReader): () => Payoffs {
  if (!reader.isAt("{")) return () => [reader.number("a payoff"), reader.number("a payoff")];
  // Two lists of numbers take far less memory than a list of pairs. Outcome 0 pays nothing.
  const [won, other] = [[0], [0]];
  const { length } = reader.list(() => {
    reader.expect("{");
    reader.label("the name of an outcome");
    won.push(reader.number("a payoff"));
    other.push(reader.number("a payoff"));
    reader.expect("}");
  });
  const what = `the number of an outcome, from 0 to ${length}`;
  const isListed = (n: number): boolean => Number.isInteger(n) && n >= 0 && n <= length;
  return () => {
    const outcome = reader.number(what, isListed);
    return [won[outcome], other[outcome]];
  };
}

/** Visits the row player's payoffs, column by column as the file lists them. Returns the constant sum. */
function readCells(reader: TokenReader, rows: number, columns: number, visit?: Visit): number {
  const readCell = cellReader(reader);
  const first = readCell();
  const sum = first[0] + first[1];
  const firstSize = Math.max(Math.abs(first[0]), Math.abs(first[1]));
  const shown = (value: number): number => Number(value.toPrecision(15));
  visit?.(0, 0, first[0]);
  for (let k = 1; k < rows * columns; k++) {
    const [won, other] = readCell();
    const size = Math.max(Math.abs(won), Math.abs(other), firstSize);
    if (!(Math.abs(won + other - sum) <= SUM_ERROR * size)) {
      const cell = `row ${(k % rows) + 1}, column ${Math.floor(k / rows) + 1}`;
      refuse(
        `the game is not zero-sum or constant-sum: the two payoffs add up to ${shown(sum)} in row 1, column 1, but to ${shown(won + other)} in ${cell}`,
      );
    }
    visit?.(k % rows, Math.floor(k / rows), won);
  }
  if (reader.next) reader.refuse(`the end of the file after ${rows}×${columns} cells`);
  return shown(sum);
}

type Heading = Omit<Game, "notes" | "payoffs"> & { rows: number; columns: number };

function parseGame(reader: TokenReader, visit?: Visit): Heading {
  if (reader.isAt("EFG")) {
    refuse("this is a game tree; export its strategic form from Gambit as .nfg");
  }
  reader.expect("NFG");
  reader.expect("1");
  reader.expect("R", "D");
  const title = reader.label("the title");
  const players = reader.list(() => reader.label("the name of a player"));
  if (players.length !== 2) {
    refuse(`the game has ${players.length} players, and only games of two players can be solved`);
  }
  const place = `line ${reader.next?.line}`;
  const strategies = reader.list(() => readStrategies(reader));
  if (strategies.length !== 2) refuse(`${place}: expected the strategies of two players`);
  const [{ count: rows, names: rowNames }, { count: columns, names: columnNames }] = strategies;
  const shape = { rows, columns, isSparse: false };
  checkShape(shape, place);
  if (reader.next?.isLabel) reader.label("a comment");
  const payoffSum = readCells(reader, rows, columns, visit);
  return { rows, columns, payoffSum, title, players, rowNames, columnNames };
}

/**
 * Reads a Gambit strategic game, in payoff or outcome form. It must have two players and a constant
 * sum; any other game is refused with the reason. The first player chooses the row.
 */
export function readNfg(input: Input, options: Pick<GameOptions, "encoding"> = {}): Game {
  checkOptions(options, ["encoding"]);
  const notes = new Set<string>();
  function pass(visit?: Visit): Heading {
    const tokens = tokensOf(lines(input, { ...options, onGuess: (note) => notes.add(note) }));
    try {
      return parseGame(new TokenReader(tokens), visit);
    } finally {
      tokens.return(undefined);
    }
  }
  // The first pass checks the file, so that nothing is allocated on the word of its header.
  const { rows, columns, ...game } = pass();
  const payoffs = store({ rows, columns, isSparse: false, rowLengths: [], forEach: pass });
  return { payoffs, ...game, notes: [...notes] };
}
