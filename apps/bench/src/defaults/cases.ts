import type { SolveOptions, Summary } from "@grpda/core";
import { lasso, matrixGame } from "@grpda/problems";
import { GAME_NAMES, type GameName, gameInstance } from "../instances/games.js";
import { LASSO_NAMES, type LassoName, lassoInstance } from "../instances/lasso.js";
import { lassoLowerBound, lassoObjective, strategyGap } from "../instances/measures.js";
import type { InstanceOptions } from "../instances/options.js";
import { type PublishedRow, TABLE_1, TABLE_2 } from "../paper/published.js";

export type Variant = SolveOptions & { readonly polish?: boolean };

/** A result, with a way to recompute its gap from the vectors alone. */
export interface Answer {
  readonly summary: Summary;
  gap(): number;
}

export interface Case {
  readonly family: "game" | "lasso";
  readonly instance: string;
  /** The gap to reach: absolute for a game, relative for LASSO. */
  readonly accuracy: number;
  /** The iterations that the default should not exceed on the paper's instance. */
  readonly target: number;
  /** The fewest iterations of any method in the paper, if any reached the tolerance. */
  readonly published: number | undefined;
  prepare(options: InstanceOptions): (variant: Variant) => Answer;
}

const GAME_TARGETS: Record<GameName, number> = { i: 5000, ii: 5000, iii: 8000, iv: 45_000 };
const LASSO_TARGETS: Record<LassoName, number> = { i: 2000, "ii-0.5": 2000, "ii-0.9": 6000 };

function fewest(row: PublishedRow, tolerance: 0 | 1): number | undefined {
  const counts = Object.values(row).flatMap((cells) => cells[tolerance][0] ?? []);
  return counts.length > 0 ? Math.min(...counts) : undefined;
}

function gameCase(instance: GameName): Case {
  const accuracy = 1e-10;
  const prepare: Case["prepare"] = (options) => {
    const K = gameInstance(instance, options);
    return (variant) => {
      const summary = matrixGame(K, { tolerance: 0, absoluteTolerance: accuracy, ...variant });
      return { summary, gap: () => strategyGap(K, summary.columnStrategy, summary.rowStrategy) };
    };
  };
  const published = fewest(TABLE_1[instance], 1);
  return { family: "game", instance, accuracy, target: GAME_TARGETS[instance], published, prepare };
}

function lassoCase(instance: LassoName): Case {
  const accuracy = 1e-9;
  const prepare: Case["prepare"] = (options) => {
    const data = lassoInstance(instance, options);
    return (variant) => {
      const summary = lasso(data.K, data.b, {
        lambda: data.lambda,
        tolerance: accuracy,
        ...variant,
      });
      const gap = (): number =>
        1 - lassoLowerBound(data, summary.y) / lassoObjective(data, summary.x);
      return { summary, gap };
    };
  };
  const [target, published] = [LASSO_TARGETS[instance], fewest(TABLE_2[instance], 0)];
  return { family: "lasso", instance, accuracy, target, published, prepare };
}

export const CASES: readonly Case[] = [...GAME_NAMES.map(gameCase), ...LASSO_NAMES.map(lassoCase)];

export const VARIANTS: Readonly<Record<string, Variant>> = {
  default: {},
  "no polishing": { polish: false },
  "restarted PDA-L": { method: "pda-l", restart: true },
};
