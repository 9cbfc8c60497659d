import type { SolveOptions } from "@grpda/core";
import { Certificate, Limits } from "@grpda/core/internal";
import { lazyState } from "./lazy-state.js";
import { checkInterval, type Model, type Preset, PSI, type Solution, setGap } from "./model.js";
import type { SingleSteps } from "./single-steps.js";

/** Below this relative gap, single precision stalls. */
const FINEST_TOLERANCE = 1e-5;
/** Any other option asks for something of the method, which core then runs. */
const UNDERSTOOD = [
  "method",
  "tolerance",
  "absoluteTolerance",
  "maxIterations",
  "timeLimit",
  "threads",
  "x0",
  "y0",
  "onProgress",
  "stop",
];
/** The paper's μ. */
const SHRINK = 0.7;
/** As in core: while y stands still, τ√β stops here. */
const STEP_CEILING = 1e6;
/** A check costs about one iteration. */
const CHECKS = { first: 6, shortestWait: 2 };
/** The gap is given this many iterations, and as many again as it has had, to reach a new low. */
const PATIENCE = 200;

export function suitsSinglePrecision(options: SolveOptions, preset: Preset): boolean {
  const { method = "auto", tolerance = preset.tolerance } = options;
  const isPlain = Object.keys(options).every((name) => UNDERSTOOD.includes(name));
  return isPlain && method === "auto" && !preset.restart && tolerance >= FINEST_TOLERANCE;
}

/**
 * Algorithm 3.1 or 4.1 in single precision. Its "optimal" is only a proposal, which the caller
 * certifies in double precision. It ends in "numerical-error" where the precision does not suffice.
 */
export function runInSingle(
  steps: SingleSteps,
  modelOf: () => Model,
  options: SolveOptions,
  preset: Preset,
): Solution {
  const { tolerance = preset.tolerance, absoluteTolerance = 0, onProgress, stop } = options;
  const limits = new Limits(options);
  const certificate = new Certificate();
  const [gamma, slack] = preset.method === "agrpda-l" ? [1, 1] : [0, 0.99];
  const growth = (1 + PSI) / PSI ** 2; // φ
  let beta = preset.beta ?? 1;
  let tau = Math.sqrt(PSI / beta) / steps.typicalGain;
  let lowest = { gap: Infinity, iteration: 0 };

  function step(): void {
    steps.descend((PSI - 1) / PSI, tau); // (9), (10)
    beta *= 1 + (gamma * tau * (PSI - growth)) / (PSI + growth * gamma * tau); // (36), (37)
    let next = Math.min(growth * tau, STEP_CEILING / Math.sqrt(beta)); // (11)
    // (12). NaN passes, and is found by the next check.
    for (
      ;
      Math.sqrt(beta * next) * steps.trial(beta * next) > slack * Math.sqrt(PSI / tau);
      next *= SHRINK
    ) {
      limits.count({ extraTrials: 1, products: 2 });
    }
    steps.accept();
    tau = next;
    limits.count({ iterations: 1, products: 2 });
  }

  const progress = () => {
    const { objective, gap, error, threshold } = certificate;
    return {
      iteration: limits.iterations,
      seconds: limits.seconds,
      objective,
      gap,
      error,
      threshold,
    };
  };

  function check(): void {
    const bracket = steps.bracket();
    setGap(certificate, { ...bracket, rounding: 0 }, { tolerance, absoluteTolerance });
    const { gap, threshold } = certificate;
    if (gap < lowest.gap) lowest = { gap, iteration: limits.iterations };
    const hasStalled = limits.iterations > 2 * lowest.iteration + PATIENCE;
    if (hasStalled || !(gap < Infinity && threshold > bracket.rounding))
      limits.end(limits.ending() ?? "numerical-error");
    else if (certificate.holds) limits.end("optimal");
    if (gap < Infinity) onProgress?.(progress());
  }

  check();
  for (let due = CHECKS.first; !limits.ending(); ) {
    step();
    const { iterations, extraTrials, products } = limits;
    const pair = { x: () => steps.primal(), y: () => steps.dual(), K: () => modelOf().K };
    if (stop?.(lazyState({ ...progress(), tau, beta, extraTrials, products }, pair)))
      limits.end("stopped");
    if (iterations < due && !limits.ending()) continue;
    check();
    due = iterations + checkInterval(iterations, certificate.error / certificate.threshold, CHECKS);
  }
  const { iteration: _, ...figures } = progress();
  const summary = {
    ...figures,
    ...limits.summary(),
    status: limits.ending() ?? "stopped",
    certificate: "gap",
    primalResidual: Number.NaN,
    dualResidual: Number.NaN,
    method: gamma > 0 ? "agrpda-l" : "grpda-l",
    backend: "simd",
  } as const;
  return { summary, x: steps.primal(), y: steps.dual() };
}
