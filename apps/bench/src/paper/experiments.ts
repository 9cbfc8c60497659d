import type { MethodName, Problem, SolveOptions, State } from "@grpda/core";
import { type LinearOperator, multiplyAdjoint, spectralNorm, toOperator } from "@grpda/linalg";
import { l1, simplex, squaredDistance } from "@grpda/prox";
import { GAME_NAMES, type GameName, gameInstance } from "../instances/games.js";
import { LASSO_NAMES, type LassoName, lassoInstance } from "../instances/lasso.js";
import { LegacyRandom } from "../instances/legacy-random.js";
import { gameGap, lassoObjective, norm } from "../instances/measures.js";
import { type PublishedCell, type PublishedRow, TABLE_1, TABLE_2 } from "./published.js";

/** A problem with the paper's settings, and the error on which the paper stops. */
export interface Setting {
  readonly problem: Problem;
  readonly options: SolveOptions;
  error(state: State): number;
}

/** One method on one instance. A single run gives its cells at both tolerances. */
export interface Experiment {
  readonly family: "game" | "lasso";
  readonly instance: string;
  readonly method: MethodName;
  readonly tolerances: readonly number[];
  readonly published: readonly PublishedCell[];
  setUp(): Setting;
}

/** F* of the three cases: the least value of long runs of AGRPDA-L, as the paper takes it. */
const LASSO_OPTIMA: Record<LassoName, number> = {
  i: 51.04256214774087,
  "ii-0.5": 5.281797190793988,
  "ii-0.9": 5.307540313317278,
};

/** τ₀ by (69) for a linesearch, and the largest proven step for GRPDA. */
function firstStep(K: LinearOperator, method: MethodName, beta: number, seed: number): number {
  if (method === "grpda") return Math.sqrt(1.618 / beta) / spectralNorm(K);
  const direction = new LegacyRandom(seed).uniforms(K.rows);
  const m = norm(direction) / norm(multiplyAdjoint(K, direction));
  return m * Math.sqrt((method === "pda-l" ? 1 : 1.5) / beta);
}

/** Problem 5.1. The library's defaults for ψ, μ and σ are the paper's. */
export function gameSetting(name: GameName, method: MethodName): Setting {
  const K = toOperator(gameInstance(name));
  const uniform = (length: number): Float64Array => new Float64Array(length).fill(1 / length);
  return {
    problem: { K, g: simplex(), fConjugate: simplex() },
    options: {
      method,
      beta: 1,
      tau: firstStep(K, method, 1, 50),
      x0: uniform(K.columns),
      y0: uniform(K.rows),
      maxIterations: 300_000,
    },
    error: ({ Kx, KTy }) => gameGap(Kx, KTy),
  };
}

/** Problem 5.2. The paper's text has β = 400, but its table comes from the reciprocal. */
export function lassoSetting(name: LassoName, method: MethodName): Setting {
  const instance = lassoInstance(name);
  const { b, lambda } = instance;
  const K = toOperator(instance.K);
  const isAccelerated = method === "agrpda-l";
  const beta = isAccelerated ? 1 : 1 / 400;
  return {
    problem: { K, g: l1(lambda), f: squaredDistance(b) },
    options: {
      method,
      beta,
      tau: firstStep(K, method, beta, 100),
      ...(isAccelerated && { gamma: 0.01, swap: true }),
      y0: b.map((entry) => -entry),
      maxIterations: 80_000,
    },
    error: ({ x, Kx }) => lassoObjective(instance, x, Kx) - LASSO_OPTIMA[name],
  };
}

function experimentsOf<Name extends string>(
  family: Experiment["family"],
  names: readonly Name[],
  tolerances: readonly number[],
  table: Record<Name, PublishedRow>,
  setting: (name: Name, method: MethodName) => Setting,
): Experiment[] {
  return names.flatMap((instance) =>
    Object.entries(table[instance]).map(([key, published]) => {
      const method = key as MethodName;
      const setUp = (): Setting => setting(instance, method);
      return { family, instance, method, tolerances, published, setUp };
    }),
  );
}

/** All of section 5. */
export const EXPERIMENTS: readonly Experiment[] = [
  ...experimentsOf("game", GAME_NAMES, [1e-7, 1e-10], TABLE_1, gameSetting),
  ...experimentsOf("lasso", LASSO_NAMES, [1e-8, 1e-12], TABLE_2, lassoSetting),
];
