import type { SolveOptions, Summary } from "@grpda/core";
import { lazyState, type Point, safeSteps } from "@grpda/core/internal";
import type { Sweeps } from "@grpda/linalg/internal";
import { CHECKS, STEPS, SWEEPS } from "../tuning.js";
import {
  type Bracket,
  certificateOf,
  checkInterval,
  type Preset,
  summaryWith,
  type Task,
  UNKNOWN,
} from "./model.js";

/** Any other option asks for something of the method, which core then runs. */
const UNDERSTOOD = [
  ...["method", "tolerance", "absoluteTolerance", "maxIterations", "timeLimit", "threads"],
  ...["x0", "y0", "onProgress", "stop", "signal"],
];

export function suitsSweeps(options: SolveOptions): boolean {
  const { method = "auto" } = options;
  return method === "auto" && Object.keys(options).every((name) => UNDERSTOOD.includes(name));
}

interface Setting {
  readonly preset: Preset;
  /** ‖K‖ */
  readonly norm: number;
  /** The iterations that the tile before took, which spares the early checks. */
  readonly expected: number;
  /** Takes the gap by the general functions, for a loss that the sweeps cannot measure. */
  readonly bracket?: (point: Point) => Bracket;
  /** The pair with its products. */
  pointAt(x: Float64Array, y: Float64Array): Point;
}

/**
 * Algorithm 3.1 or 4.1 on loaded sweeps. Its "optimal" is only a proposal, which the caller
 * certifies afresh. It ends in "numerical-error" where the precision does not suffice.
 */
export function runSweeps(sweeps: Sweeps, setting: Setting, { options, limits }: Task): Summary {
  const { preset, norm, bracket } = setting;
  const { onProgress, stop } = options;
  const tolerances = { ...options, tolerance: SWEEPS.share * options.tolerance };
  const [gamma, slack] = preset.method === "agrpda-l" ? [1, 1] : [0, 0.99];
  const method = { psi: STEPS.psi, beta: preset.beta ?? 1, gamma, slack };
  let steps = safeSteps(method, norm);
  let share = 1; // An epoch starts from z = x.
  const certificate = certificateOf(UNKNOWN, tolerances);
  let lowest = { gap: Infinity, iteration: 0 };
  let epochGap = 0;

  function progress() {
    const { objective, gap, error, threshold } = certificate;
    const { iterations: iteration, seconds } = limits;
    return { objective, gap, error, threshold, iteration, seconds };
  }

  function check(): void {
    const { iterations: iteration } = limits;
    const { objective, gap } = bracket?.(point()) ?? sweeps.measure();
    certificateOf({ objective, gap, rounding: 0 }, tolerances, certificate);
    if (gap < lowest.gap) lowest = { gap, iteration };
    const hasStalled = iteration > 2 * lowest.iteration + SWEEPS.patience;
    if (hasStalled || !(gap < Infinity && certificate.threshold > sweeps.rounding))
      limits.end(limits.ending() ?? "numerical-error");
    else if (certificate.holds) limits.end("optimal");
    if (gap < Infinity) onProgress?.(progress());
  }

  function point(): Point {
    const { x, y } = sweeps.unload();
    return setting.pointAt(x.slice(), y.slice());
  }

  const checks = bracket ? CHECKS.core : CHECKS.swept;
  const { first } = checks;
  let due = Math.max(Math.floor(CHECKS.shareOfLastTile * setting.expected), first);
  if (due === first || limits.ending()) check();
  for (let iteration = 1; !limits.ending(); iteration++) {
    const { tau, beta } = steps.next().value;
    sweeps.step(beta * tau, share, tau);
    share = (STEPS.psi - 1) / STEPS.psi;
    limits.count({ iterations: 1, products: 2 });
    if (stop?.(lazyState({ ...progress(), ...limits.summary(), tau, beta }, point)))
      limits.end("stopped");
    if (iteration < due && !limits.ending()) continue;
    check();
    const { gap, threshold } = certificate;
    const { decay, after } = SWEEPS.restart;
    epochGap ||= gap;
    if (preset.restart && gamma > 0 && iteration > after && gap < decay * epochGap) {
      epochGap = gap;
      steps = safeSteps(method, norm);
      share = 1;
    }
    due = iteration + checkInterval(iteration, gap / threshold, checks);
  }
  const status = limits.ending() ?? "stopped";
  return summaryWith(certificate, limits, { status, method: preset.method, backend: "simd" });
}
