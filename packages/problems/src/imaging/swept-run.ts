import type { SolveOptions, State, Summary } from "@grpda/core";
import { Certificate, type Limits, lazyState, safeSteps } from "@grpda/core/internal";
import type { SweepStep, Sweeps } from "@grpda/linalg/internal";
import { checkInterval, type Preset, PSI, pointOf, setGap, type Term } from "./model.js";

/** Any other option asks for something of the method, which core then runs. */
const UNDERSTOOD = [
  ...["method", "tolerance", "absoluteTolerance", "maxIterations", "timeLimit", "threads"],
  ...["x0", "y0", "onProgress", "stop", "signal"],
];
/** A check costs about two iterations. */
const CHECKS = { first: 8, shortestWait: 3 };
/** Neighbouring tiles are alike, so the first check is at this share of the iterations that the last took. */
const EARLY = 0.75;
/** Acceleration starts afresh each time the gap has fallen to this share, once the run is known to be long. */
const RESTART = { decay: 0.1, after: 60 };
/** The gap is given this many iterations, and as many again as it has had, to reach a new low. */
const PATIENCE = 200;
/** Steps wait to be run together until they come to this many updates of a sample: some hundredths of a second. */
const MOST_WAITING = 2 ** 25;

export function suitsSweeps(options: SolveOptions): boolean {
  const { method = "auto" } = options;
  return method === "auto" && Object.keys(options).every((name) => UNDERSTOOD.includes(name));
}

interface Setting {
  readonly preset: Preset;
  /** ‖K‖ */
  readonly norm: number;
  /** The sweeps cannot be trusted with a gap below this. */
  readonly rounding: number;
  /** The iterations that the window before took, which spares the early checks. */
  readonly expected: number;
  /** Only for a callback that looks at the products. */
  term(): Term;
}

/**
 * Algorithm 3.1 or 4.1 on loaded sweeps. Its "optimal" is only a proposal, which the caller
 * certifies afresh. It ends in "numerical-error" where the precision does not suffice.
 */
export function runSweeps(
  sweeps: Sweeps,
  setting: Setting,
  options: SolveOptions,
  limits: Limits,
): Summary {
  const { preset, rounding } = setting;
  const { tolerance = preset.tolerance, absoluteTolerance = 0, onProgress, stop } = options;
  const [gamma, slack] = preset.method === "agrpda-l" ? [1, 1] : [0, 0.99];
  const method = { psi: PSI, beta: preset.beta ?? 1, gamma, slack };
  let steps = safeSteps(method, setting.norm);
  let epochGap = 0;
  const certificate = new Certificate();
  const waiting: SweepStep[] = [];
  const catchUp = (): void => sweeps.run(waiting.splice(0));
  let lowest = { gap: Infinity, iteration: 0 };

  const figures = () => {
    const { objective, gap, error, threshold } = certificate;
    return { objective, gap, error, threshold, seconds: limits.seconds };
  };

  function check(iteration: number): void {
    catchUp();
    setGap(certificate, { ...sweeps.measure(), rounding: 0 }, { tolerance, absoluteTolerance });
    const { gap, threshold } = certificate;
    if (gap < lowest.gap) lowest = { gap, iteration };
    const hasStalled = iteration > 2 * lowest.iteration + PATIENCE;
    if (hasStalled || !(gap < Infinity && threshold > rounding))
      limits.end(limits.ending() ?? "numerical-error");
    else if (certificate.holds) limits.end("optimal");
    if (gap < Infinity) onProgress?.({ ...figures(), iteration });
  }

  function stateAt(iteration: number, step: { tau: number; beta: number }): State {
    return lazyState(
      { ...figures(), ...step, iteration, extraTrials: 0, products: limits.products },
      () => {
        catchUp();
        sweeps.unload();
        return pointOf(setting.term, sweeps.picture.slice(), sweeps.dual.slice());
      },
    );
  }

  const firstDue = Math.max(Math.floor(EARLY * setting.expected), CHECKS.first);
  if (firstDue === CHECKS.first || limits.ending()) check(0);
  for (let iteration = 1, due = firstDue; !limits.ending(); iteration++) {
    const step = steps.next().value;
    waiting.push([step.beta * step.tau, (PSI - 1) / PSI, step.tau]);
    limits.count({ iterations: 1, products: 2 });
    if (waiting.length * sweeps.picture.length > MOST_WAITING) catchUp();
    if (stop?.(stateAt(iteration, step))) limits.end("stopped");
    if (iteration < due && !limits.ending()) continue;
    check(iteration);
    epochGap ||= certificate.gap;
    if (preset.restart && iteration > RESTART.after && certificate.gap < RESTART.decay * epochGap) {
      epochGap = certificate.gap;
      steps = safeSteps(method, setting.norm);
      waiting.push([0, 1, 0]); // z ← x
    }
    due = iteration + checkInterval(iteration, certificate.error / certificate.threshold, CHECKS);
  }
  sweeps.unload();
  return {
    ...figures(),
    ...limits.summary(),
    status: limits.ending() ?? "stopped",
    certificate: "gap",
    primalResidual: Number.NaN,
    dualResidual: Number.NaN,
    method: gamma > 0 ? "agrpda-l" : "grpda-l",
    backend: "simd",
  };
}
