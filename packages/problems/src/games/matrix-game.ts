import type { SolvedBy, SolveOptions, Summary } from "@grpda/core";
import { isAuto, Limits, solverOptions, solveWith, summaryOf } from "@grpda/core/internal";
import { type LinearOperator, type MatrixLike, toOperator } from "@grpda/linalg";
import { isStoredOrSmall, oneForEach, release, toStored, toVector } from "@grpda/linalg/internal";
import { prox, simplex } from "@grpda/prox";
import { GameCertifier } from "./certificate.js";
import { seeingOffset, withoutOffset } from "./offset.js";
import { GamePolisher } from "./polisher.js";
import { asStrategy, isStrategy } from "./strategies.js";

export interface MatrixGameOptions extends SolveOptions {
  /** Finish by linear algebra on the supports. On by default for "auto". */
  readonly polish?: boolean;
}

export interface MatrixGameResult extends Summary {
  readonly solvedBy: SolvedBy;
  /** What the row player can be sure of, to within half the gap. */
  readonly value: number;
  readonly rowStrategy: Float64Array;
  readonly columnStrategy: Float64Array;
  /** The ergodic average (29) of the strategies, if the option `average` asked for it. */
  readonly average?: { readonly rowStrategy: Float64Array; readonly columnStrategy: Float64Array };
}

/**
 * Solves the zero-sum game (70), in which the rows maximise and the columns minimise. The gap is
 * max(Kx) − min(Kᵀy), and the tolerance is relative to the payoffs that best play meets.
 * `x0` is a strategy for the columns and `y0` one for the rows.
 *
 * @example
 * const { value, rowStrategy } = matrixGame([[2, 0], [0, 1]]); // 2/3 and [1/3, 2/3]
 */
export function matrixGame(K: MatrixLike, options: MatrixGameOptions = {}): MatrixGameResult {
  const solver = solverOptions(options);
  // Its clock includes the copying of the payoffs.
  const limits = new Limits(solver);
  const { polish = isAuto(options) } = options;
  const given = toOperator(K);
  const stored = polish && isStoredOrSmall(given) ? toStored(given) : undefined;
  const whole = stored ?? given;
  const { K: operator, offset } = isAuto(options) ? withoutOffset(whole) : { K: whole, offset: 0 };
  const certifier = new GameCertifier(operator);
  const polisher = stored && new GamePolisher(toStored(operator), () => limits.isOutOfTime);
  const result = solveWith(
    { K: operator, g: simplex(), fConjugate: simplex() },
    {
      ...solver,
      ...seeingOffset(solver, offset),
      // The pivots take the place of the general finisher.
      polish: false,
      x0: strategy(options.x0, "x0", "columns", operator),
      y0: strategy(options.y0, "y0", "rows", operator),
    },
    {
      limits,
      certify: certifier.certify.bind(certifier),
      polish: polisher?.propose.bind(polisher),
      // The pivots are done long before a factorised metric would pay.
      ...(!polisher && isAuto(options) && { mayChangeOver: true }),
    },
  );
  for (const made of new Set([whole, operator])) if (made !== K) release(made);
  return {
    ...summaryOf(result),
    objective: offset + result.objective,
    value: offset + (result.objective - result.error / 2),
    rowStrategy: asStrategy(result.y),
    columnStrategy: asStrategy(result.x),
    ...(result.average && {
      average: { rowStrategy: result.average.y, columnStrategy: result.average.x },
    }),
    seconds: limits.seconds,
  };
}

/** The nearest mixed strategy to a warm start. By default the uniform one, as in the paper. */
function strategy(
  given: ArrayLike<number> | undefined,
  argument: string,
  side: "rows" | "columns",
  K: LinearOperator,
): Float64Array {
  if (given === undefined) return new Float64Array(K[side]).fill(1 / K[side]);
  const start = toVector(given, argument, oneForEach(side, K));
  // A projection would round a zero up, which a huge payoff magnifies.
  return isStrategy(start) ? start : prox(simplex(), start);
}
