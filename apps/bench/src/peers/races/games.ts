import { matrixGame } from "@grpda/problems";
import type { Program } from "../../frame/highs.js";
import { GAME_NAMES, gameInstance } from "../../instances/games.js";
import { forEachEntry, type PlainMatrix } from "../../instances/matrix.js";
import { strategyGap } from "../../instances/measures.js";
import type { Field } from "../race.js";
import { type HighsOptions, highsOn } from "../rivals/highs.js";
import { joined, ours, type Work } from "../work.js";

export const GAME_ACCURACY = 1e-10;

/** min v with Kx ≤ v, Σx = 1 and x ≥ 0. The duals of the inequalities are the rows' strategy, negated. */
function toProgram(K: PlainMatrix): Program {
  const { rows, columns } = K;
  const [rowIndices, columnIndices, values]: number[][] = [[], [], []];
  const add = (i: number, j: number, value: number): void => {
    rowIndices.push(i);
    columnIndices.push(j);
    values.push(value);
  };
  forEachEntry(K, add);
  for (let i = 0; i < rows; i++) add(i, columns, -1);
  for (let j = 0; j < columns; j++) add(rows, j, 1);
  return {
    sense: "min",
    c: new Float64Array(columns + 1).fill(1, columns),
    constant: 0,
    A: { rows: rows + 1, columns: columns + 1, rowIndices, columnIndices, values },
    rowLower: new Float64Array(rows + 1).fill(-Infinity).fill(1, rows),
    rowUpper: new Float64Array(rows + 1).fill(1, rows),
    lower: new Float64Array(columns + 1).fill(-Infinity, columns),
    upper: new Float64Array(columns + 1).fill(Infinity),
  };
}

/** An answer is the columns' strategy, then the rows'. */
export async function gameField(K: PlainMatrix, threads: number): Promise<Field> {
  const { rows, columns } = K;
  const highs = await highsOn(toProgram(K), ({ colValue, rowDual }) =>
    joined(
      colValue.subarray(0, columns),
      rowDual.subarray(0, rows).map((dual) => -dual),
    ),
  );
  // Presolve finds nothing to remove from a random game.
  const presolve = "off";
  const vertex: HighsOptions[] = [{}, { kkt_tolerance: 1e-10 }];
  const firstOrder = [{ kkt_tolerance: 1e-10 }];
  return {
    contenders: [
      ...ours(
        threads,
        (limits) => matrixGame(K, { tolerance: 0, absoluteTolerance: GAME_ACCURACY, ...limits }),
        ({ columnStrategy, rowStrategy }) => joined(columnStrategy, rowStrategy),
      ),
      highs("interior point", { solver: "ipm", presolve }, vertex),
      highs("dual simplex", { solver: "simplex", presolve }, vertex),
      highs("primal simplex", { solver: "simplex", simplex_strategy: 4, presolve }, vertex),
      highs("pdlp", { solver: "pdlp", presolve }, firstOrder),
      highs("hipdlp", { solver: "hipdlp", presolve }, firstOrder),
    ],
    accuracy: GAME_ACCURACY,
    error: (answer) => strategyGap(K, answer.subarray(0, columns), answer.subarray(columns)),
  };
}

export const GAMES: Work = {
  name: "game",
  title: "The paper's games, to a gap of 1e-10",
  atLeast: 2,
  aim: 10,
  races: GAME_NAMES.map((name) => ({
    name,
    isQuick: name !== "iv",
    setUp: ({ threads }) => gameField(gameInstance(name), threads),
  })),
};
