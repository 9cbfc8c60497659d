import type { Progress } from "@grpda/core";
import { type Game, type GameOptions, readGame } from "@grpda/io";
import { type MatrixGameResult, matrixGame } from "@grpda/problems";
import { readSource, type Source } from "../worker/read-source.js";
import { throttled } from "../worker/throttle.js";

export interface SolvedGame extends Omit<Game, "payoffs"> {
  solution: MatrixGameResult;
  /** The payoffs as they were read, if they are few enough to show. */
  cells: number[][] | undefined;
}

const MOST_SHOWN = 12;

function cellsOf(payoffs: Game["payoffs"]): number[][] | undefined {
  const { rows, columns } = payoffs;
  if (Math.max(rows, columns) > MOST_SHOWN) return undefined;
  const cells = Array.from({ length: rows }, () => new Array<number>(columns).fill(0));
  payoffs.forEachNonzero((row, column, value) => {
    cells[row][column] = value;
  });
  return cells;
}

export async function solveGame(
  { source, options }: { source: Source; options: GameOptions },
  report: (progress: Progress) => void,
): Promise<SolvedGame> {
  const { payoffs, ...description } = await readSource(source, (input) => readGame(input, options));
  const solution = matrixGame(payoffs, { onProgress: throttled(report) });
  return { ...description, solution, cells: cellsOf(payoffs) };
}
