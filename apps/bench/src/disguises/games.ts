import type { MatrixGameResult } from "@grpda/problems";
import {
  matrix,
  plus,
  type Rows,
  times,
  total,
  transpose,
  type Vector,
  vector,
  worstOf,
} from "../instances/arrays.js";
import type { Random } from "../instances/random.js";
import { Dyadic } from "./exact/dyadic.js";
import { exactAnswer } from "./exact/optimum.js";
import { ROUNDING, TOLERANCE } from "./oracle.js";
import { ALLOWED, type Finding } from "./recheck.js";

/** The payoffs, with what 0 and 1 have become. */
export interface Game {
  readonly K: Rows;
  readonly origin: number;
  readonly unit: number;
}

/** Few distinct payoffs make ties, and so degenerate games. */
export function originalGame(random: Random): Game {
  const most = random.pick([1, 3, 9]);
  const K = matrix(random.integer(2, 6), random.integer(2, 6), () => random.integer(-most, most));
  return { K, origin: 0, unit: 1 };
}

/** min v with Kx ≤ v over the mixed strategies x, exactly. */
function exactValue(K: Rows): number {
  const n = K[0].length;
  const variable = { lower: 0, upper: Infinity, cost: 0, anchor: 0, unit: 1 };
  const truth = exactAnswer({
    variables: [...vector(n, () => variable), { ...variable, lower: -Infinity, cost: 1 }],
    rows: [
      { a: [...vector(n, () => 1), 0], lower: 1, upper: 1 },
      ...K.map((row) => ({ a: [...row, -1], lower: -Infinity, upper: 0 })),
    ],
    ...{ terms: [], constant: 0, unit: 1 },
  });
  if (truth.status !== "optimal") throw new Error("Every game has a value");
  return truth.objective;
}

type Disguise = (game: Game, random: Random) => Game;

/** The same game from the other player's side. */
const mirrored = (K: Rows): number[][] => transpose(K).map((row) => times(row, -1));

/** Changes the rows, the columns, or both. */
function forEitherPlayer(change: (K: Rows, random: Random) => Rows): Disguise {
  return (game, random) => {
    const side = random.pick(["rows", "columns", "both"]);
    const K = side === "columns" ? game.K : change(game.K, random);
    return { ...game, K: side === "rows" ? K : mirrored(change(mirrored(K), random)) };
  };
}

const withColumn = (K: Rows, column: Vector): Rows => K.map((row, i) => [...row, column[i]]);

/** In the order in which they are applied. */
export const GAME_DISGUISES = {
  repeat: forEitherPlayer((K, random) => [...K, random.pick(K), random.pick(K)]),
  parallel: forEitherPlayer((K, random) => {
    const tilt = K[0].map(() => random.integer(-5, 5));
    return [...K, plus(random.pick(K), tilt, random.powerOfTen(-9, -4))];
  }),
  /** One outcome is a disaster, which may change the value. */
  penalty: forEitherPlayer((K, random) => {
    const [i, j] = [random.integer(0, K.length - 1), random.integer(0, K[0].length - 1)];
    return K.with(i, K[i].with(j, -random.powerOfTen(4, 30)));
  }),
  /** A row that is no better than another, and hugely worse against some or all columns. */
  dominated: forEitherPlayer((K, random) => {
    const [size, share] = [random.powerOfTen(6, 30), random.pick([0.5, 1])];
    return [...K, random.pick(K).map((t) => t - (random.chance(share) ? size : 1))];
  }),
  /** A poor row and a poor column, which meet at a huge payoff that leaves one of them undominated. */
  "idle payoff": (game, random) => {
    const column = random.pick(transpose(game.K)).map((t) => t + 1);
    const row = random.pick(game.K).map((t) => t - 1);
    const corner = random.sign() * random.powerOfTen(6, 30);
    return { ...game, K: [...withColumn(game.K, column), [...row, corner]] };
  },
  shift: (game, random) => {
    const origin = random.sign() * random.powerOfTen(3, 9) * random.pick([1, random.uniform()]);
    return { ...game, origin, K: game.K.map((row) => row.map((t) => t + origin)) };
  },
  objective: ({ K, origin }, random) => {
    const unit = random.powerOfTen(-8, 8);
    return { K: K.map((row) => times(row, unit)), origin: origin * unit, unit };
  },
} satisfies Record<string, Disguise>;

/** What an error in the value is relative to. An offset does not count. */
const scaleOf = ({ origin, unit }: Game, value: number): number =>
  Math.max(Math.abs(value - origin), unit);

/** The value, or undefined if errors of a few ulps in the payoffs move it by more than the tolerance. */
export function determinedValue(game: Game): number | undefined {
  // The value rises with every payoff, so these two bracket all such errors.
  const moved = (share: number): number =>
    exactValue(game.K.map((row) => row.map((t) => t + share * Math.abs(t))));
  const value = exactValue(game.K);
  const change = Math.max(moved(ROUNDING) - value, value - moved(-ROUNDING));
  return change <= TOLERANCE * scaleOf(game, value) ? value : undefined;
}

/** The reported value must be right, and each strategy must secure it. */
export function recheckGame(game: Game, value: number, result: MatrixGameResult): Finding {
  if (result.status !== "optimal") return { verdict: "limit", reason: result.status };
  const conceded = (K: Rows, given: Float64Array, level: number): number => {
    const p = Array.from(given);
    if (!p.every((t) => t >= 0) || !(Math.abs(total(p) - 1) <= 1e-12)) return Infinity;
    const mass = Dyadic.residual(
      p,
      p.map(() => 1),
    );
    return worstOf(K, (row) => Dyadic.residual(row, p).over(mass) - level);
  };
  const errors = {
    "the value": Math.abs(result.value - value),
    "the column strategy": conceded(game.K, result.columnStrategy, value),
    "the row strategy": conceded(mirrored(game.K), result.rowStrategy, -value),
  };
  const miss = Object.entries(errors).find(
    ([, error]) => !(error <= ALLOWED * scaleOf(game, value)),
  );
  return miss
    ? { verdict: "wrong optimum", reason: `${miss[0]} is off by ${miss[1]}, of ${value}` }
    : { verdict: "solved" };
}
