import { InputError } from "@grpda/linalg";
import {
  checkChoice,
  checkCount,
  checkNumber,
  checkOptionNames,
  show,
} from "@grpda/linalg/internal";
import { checkParameters, METHODS, type MethodName } from "./methods/catalogue.js";
import type { Progress, State } from "./result.js";

export interface SolveOptions {
  /** Default "auto". A named method runs as printed, unless layers are switched on below. */
  readonly method?: MethodName | "auto";
  /** Done when gap ≤ absoluteTolerance + tolerance × |objective|. Default 1e-6. */
  readonly tolerance?: number;
  /** Default 0. With both tolerances 0, the run goes on to a limit. */
  readonly absoluteTolerance?: number;
  /** Default 300,000. */
  readonly maxIterations?: number;
  /** In seconds. */
  readonly timeLimit?: number;
  /**
   * Aborting it ends the run with the status "stopped" and the answer so far. It is read as often as
   * the clock, so a callback can stop even a synchronous solve.
   */
  readonly signal?: AbortSignal;
  /**
   * How many threads may share a product with a large stored matrix. By default the matrix's own
   * `threads`, which default to 1. The result does not depend on it.
   */
  readonly threads?: number;
  /** A warm start. Default zeros. */
  readonly x0?: ArrayLike<number>;
  readonly y0?: ArrayLike<number>;

  /** The paper's ψ, the weight of the golden-ratio mix. Default 1.5; 1.618 for "grpda", 1.6 for "auto". */
  readonly psi?: number;
  /** The paper's τ₀, the first primal step. By default from (69), or from ‖K‖ for a fixed step. */
  readonly tau?: number;
  /** The paper's β: the dual step is βτ. Default 1, or from the data's scale with `balance`. */
  readonly beta?: number;
  /** The paper's μ, by which a rejected step shrinks. Default 0.7. */
  readonly shrink?: number;
  /** The paper's σ in the linesearch test (12). Default 0.99, or 1 for Algorithms 4.1 and 4.2. */
  readonly slack?: number;
  /** The paper's γ, the strong convexity that "agrpda-l" counts on. By default as declared. */
  readonly gamma?: number;
  /**
   * Whether x and y exchange roles, as in (33). By default they do when "agrpda-l" finds f* rather
   * than g strongly convex, and when that makes the trials of a named method free and `tau` is not given.
   */
  readonly swap?: boolean;

  /** Adaptive restarts. On by default for "auto" and "halpern". */
  readonly restart?: boolean;
  /** Choose β from the data, and again at each restart. By default on when restarts are. */
  readonly balance?: boolean;
  /** A step for each term, block and coordinate, where the functions allow it. On by default for "auto". */
  readonly scaling?: boolean;
  /** Lets "auto" use declared strong convexity. Default true. */
  readonly accelerate?: boolean;
  /**
   * Whether "auto" iterates in a factorised metric. By default it changes over to one when the
   * work done says that this will pay. It never does if K is matrix-free or the factor would not fit.
   */
  readonly factorize?: boolean;
  /** Finish by linear algebra on the active set, where that is affordable. On by default for "auto". */
  readonly polish?: boolean;
  /** Also return the ergodic average of the iterates. */
  readonly average?: boolean;

  /** Iterations between checks of the certificate. By default 1 for a method run as printed. */
  readonly checkEvery?: number;
  /** Called after each check. */
  readonly onProgress?: (progress: Progress) => void;
  /** Called after each iteration; true ends the run. The state's vectors are lent: copy to keep. */
  readonly stop?: (state: State) => boolean;
}

/** The options of `solve` and `iterate`. */
export interface WarmSolveOptions extends SolveOptions {
  /**
   * The result of an earlier solve to go on from. Besides its point, that reuses its metric and,
   * from the third solve of a series with the same K, the analysis of the matrix.
   */
  readonly warmStart?: { readonly x: ArrayLike<number>; readonly y?: ArrayLike<number> };
}

export const DEFAULT_TOLERANCE = 1e-6;
export const DEFAULT_MAX_ITERATIONS = 300_000;

const SWITCHES = [
  "swap",
  "restart",
  "balance",
  "scaling",
  "accelerate",
  "factorize",
  "polish",
  "average",
] as const;
const CALLBACKS = ["onProgress", "stop"] as const;
const NAMES: readonly string[] = [
  ...["method", "tolerance", "absoluteTolerance", "maxIterations", "timeLimit", "x0", "y0"],
  ...["psi", "tau", "beta", "shrink", "slack", "gamma", "checkEvery", "threads", "signal"],
  ...SWITCHES,
  ...CALLBACKS,
];

export function isAuto({ method = "auto" }: SolveOptions): boolean {
  return method === "auto";
}

function isCount(value: number): boolean {
  return value === Infinity || (Number.isInteger(value) && value >= 0);
}

/**
 * Checks the solver's options, and returns them without the caller's own.
 *
 * @param ownNames The further options that the caller takes, and checks itself.
 */
export function solverOptions(
  options: SolveOptions,
  ownNames: readonly string[] = [],
): SolveOptions {
  checkOptionNames(options, [...ownNames, ...NAMES]);
  checkChoice(options.method, "method", ["auto", ...Object.keys(METHODS)]);
  for (const name of ["tolerance", "absoluteTolerance"] as const) {
    checkNumber(options[name], name, "finite and at least 0", (v) => v >= 0 && v < Infinity);
  }
  checkNumber(options.maxIterations, "maxIterations", "a whole number, at least 0", isCount);
  checkNumber(options.checkEvery, "checkEvery", "a positive integer", (v) => isCount(v) && v > 0);
  if (options.threads !== undefined) checkCount(options.threads, "threads");
  checkNumber(options.timeLimit, "timeLimit", "at least 0 seconds", (v) => v >= 0);
  const { signal } = options;
  if (signal !== undefined && typeof signal?.aborted !== "boolean") {
    throw new InputError("signal", `signal must be an AbortSignal, not ${show(signal)}`);
  }
  for (const name of SWITCHES) checkChoice(options[name], name, [true, false]);
  for (const name of CALLBACKS) {
    if (options[name] === undefined || typeof options[name] === "function") continue;
    throw new InputError(name, `${name} must be a function, not ${show(options[name])}`);
  }
  const { method = "auto" } = options;
  checkParameters(method === "auto" ? "grpda-l" : method, options);
  const isKept = ([name, value]: [string, unknown]): boolean =>
    value !== undefined && !ownNames.includes(name);
  return Object.fromEntries(Object.entries(options).filter(isKept));
}
