import type { Pair, Point } from "@grpda/core/internal";
import type { Backend } from "@grpda/linalg";
import { countNonzeros, dot, fillRandom, gather, scatter } from "@grpda/linalg/internal";
import { PAYOFF_ROUNDING } from "./certificate.js";
import { largest, least } from "./outcomes.js";
import { GameTableau, type Guess, type PivotLimits } from "./pivots.js";
import { isStrategy, normalised } from "./strategies.js";

/** Rounds of iterative refinement, which remove the rounding that pivots gather. */
const REFINEMENTS = 2;
/** Added to the guess, in the units of the payoffs. It keeps it strictly feasible, and breaks ties. */
const JITTER = 1e-7;
/** Payoffs are sampled at about this many places, to learn their ordinary size. */
const SAMPLES = 64;
/** Each round raises the clipping limit by this factor. The last round clips nothing. */
const WIDENING = 1e4;
const CLIPPED_ROUNDS = 7;

/** A robust centre and spread of the payoffs, which a few huge ones do not move. */
interface PayoffScale {
  readonly centre: number;
  readonly unit: number;
}

/** A small dense game. */
export class Subgame {
  private readonly payoffs: Float64Array;
  private readonly m: number;
  private readonly n: number;

  /** @param payoffs Row by row. */
  constructor(payoffs: Float64Array, m: number, n: number) {
    this.payoffs = payoffs;
    this.m = m;
    this.n = n;
  }

  /**
   * Pivots from a guess to a solution. Pivots on huge payoffs would round the others away, so these
   * are clipped at first. That usually gives the right supports, and often the answer itself.
   */
  solve(guess: Pair, limits: PivotLimits, backend: Backend): Pair | undefined {
    const typical = this.payoffScale();
    let [pair, leastGap] = [guess, Infinity];
    let best: Pair | undefined;
    for (let round = 1, isWhole = false; !isWhole && !limits.mustStop(); round++) {
      const limit = round > CLIPPED_ROUNDS ? Infinity : typical.unit * WIDENING ** round;
      const [rows, columns] = [byProbability(pair.y), byProbability(pair.x)];
      const clipped = this.clipped(rows, columns, typical, limit);
      isWhole = clipped.isWhole;
      const start = { x: gather(pair.x, columns), y: gather(pair.y, rows) };
      const solution = clipped.game.pivotFrom(
        start,
        round > 1 ? PAYOFF_ROUNDING : 0,
        limits,
        backend,
      );
      if (!solution) continue;
      pair = {
        x: scatter(solution.x, columns, columns.length),
        y: scatter(solution.y, rows, rows.length),
      };
      if (isWhole && !best) return pair;
      const { Kx, KTy } = this.withProducts(pair, PAYOFF_ROUNDING / 2, typical.centre);
      const gap = largest(Kx) - least(KTy);
      if (gap < leastGap) [best, leastGap] = [pair, gap];
      if (gap <= PAYOFF_ROUNDING * typical.unit) break;
    }
    return best;
  }

  /** A payoff near the value, and a distance from it that holds even if most payoffs are huge. */
  private payoffScale(): PayoffScale {
    const { payoffs, m, n } = this;
    const columnMaxima = new Float64Array(n).fill(-Infinity);
    let maximin = -Infinity;
    for (let i = 0; i < m; i++) {
      let worst = Infinity;
      for (let j = 0; j < n; j++) {
        const payoff = payoffs[i * n + j];
        if (payoff < worst) worst = payoff;
        if (payoff > columnMaxima[j]) columnMaxima[j] = payoff;
      }
      maximin = Math.max(maximin, worst);
    }
    const minimax = least(columnMaxima);
    const stride = Math.max(payoffs.length / SAMPLES, 1);
    const sample = Float64Array.from(
      { length: payoffs.length / stride },
      (_, k) => payoffs[Math.floor(k * stride)],
    ).sort();
    const centre = Math.max(maximin, Math.min(sample[sample.length >> 1], minimax));
    const distances = Float64Array.of(...sample, maximin, minimax)
      .map((payoff) => Math.abs(payoff - centre))
      .filter((distance) => distance > 0)
      .sort();
    return { centre, unit: 16 * (distances[distances.length >> 3] ?? 1) };
  }

  /** The game reordered, with payoffs (payoff − centre)/unit, once clipped to within `limit` of the centre. */
  private clipped(
    rows: readonly number[],
    columns: readonly number[],
    { centre, unit }: PayoffScale,
    limit: number,
  ): { game: Subgame; isWhole: boolean } {
    const { payoffs, m, n } = this;
    const A = new Float64Array(m * n);
    const scale = 2 ** -Math.round(Math.log2(unit));
    let isWhole = true;
    for (let p = 0; p < m; p++) {
      for (let q = 0; q < n; q++) {
        const payoff = payoffs[rows[p] * n + columns[q]] - centre;
        const isHuge = Math.abs(payoff) > limit;
        A[p * n + q] = scale * (isHuge ? Math.sign(payoff) * limit : payoff);
        if (isHuge) isWhole = false;
      }
    }
    return { game: new Subgame(A, m, n), isWhole };
  }

  /**
   * @param guess Has its strategies in order, the most played first.
   * @param caution As in `withProducts`. If huge payoffs cancel, their rounding then errs safely.
   */
  private pivotFrom(
    guess: Pair,
    caution: number,
    limits: PivotLimits,
    backend: Backend,
  ): Pair | undefined {
    const { m, n } = this;
    const tableau = new GameTableau(this.payoffs, m, n, backend);
    tableau.eliminate(Math.min(countNonzeros(guess.x), countNonzeros(guess.y)), limits);
    if (!tableau.correct(guessesAt(this.withProducts(guess, 0)), limits)) return undefined;
    const pair = { x: new Float64Array(n), y: new Float64Array(m) };
    tableau.refine({ ...pair, Kx: new Float64Array(m), KTy: new Float64Array(n) });
    for (let round = 0; round < REFINEMENTS; round++)
      tableau.refine(this.withProducts(pair, caution));
    const [x, y] = [normalised(pair.x), normalised(pair.y)];
    return isStrategy(x) && isStrategy(y) ? { x, y } : undefined;
  }

  /** @param caution Each player takes every payoff to be worse by this share of its size. */
  private withProducts({ x, y }: Pair, caution: number, centre: number = 0): Point {
    const { payoffs, m, n } = this;
    const [Kx, KTy] = [new Float64Array(m), new Float64Array(n)];
    for (let i = 0; i < m; i++) {
      const probability = y[i];
      let total = 0;
      for (let j = 0; j < n; j++) {
        const payoff = payoffs[i * n + j] - centre;
        const doubt = caution * Math.abs(payoff);
        total += (payoff + doubt) * x[j];
        KTy[j] += (payoff - doubt) * probability;
      }
      Kx[i] = total;
    }
    return { x, y, Kx, KTy };
  }
}

/** The primal and dual value of each variable of the program, at a point. */
function guessesAt({ x, y, Kx, KTy }: Point): Guess[] {
  const value = dot(Kx, y);
  const jitter = fillRandom(new Float64Array(x.length + y.length), 0, 0.1);
  const guess = (primal: number, dual: number, k: number): Guess => ({
    primal: Math.abs(primal) + JITTER * jitter[k],
    dual: Math.abs(dual) + JITTER * jitter[k],
  });
  return [
    ...Array.from(x, (probability, j) => guess(probability, KTy[j] - value, j)),
    ...Array.from(y, (probability, i) => guess(value - Kx[i], probability, x.length + i)),
  ];
}

const byProbability = (strategy: Float64Array): number[] =>
  [...strategy.keys()].sort((i, j) => strategy[j] - strategy[i]);
