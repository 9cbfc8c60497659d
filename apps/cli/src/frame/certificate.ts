import { counted, formatNumber } from "./terminal.js";

/** What every solver's result says about itself. */
export interface Outcome {
  status: string;
  objective?: number;
  gap?: number;
  error?: number;
  threshold?: number;
  certificate?: string;
  /** Of a program: whether its conditions hold to rounding, and not only to the tolerance. */
  exact?: boolean;
  solvedBy?: string;
  method?: string;
  iterations: number;
  seconds: number;
}

const VERDICTS: Record<string, string> = {
  optimal: "Certified optimal",
  infeasible: "Certified infeasible: no point meets all the constraints",
  unbounded: "Certified unbounded: the objective improves without end",
  "iteration-limit": "Not certified: the iteration limit came first (see --max-iterations)",
  "time-limit": "Not certified: the time limit came first (see --time-limit)",
  stopped: "Not certified: the solver was stopped",
  "numerical-error": "Not certified: the arithmetic broke down",
};

function describeEvidence({ status, gap, error = gap, threshold }: Outcome): string {
  if (status === "infeasible" || status === "unbounded") return "";
  if (error === undefined || !Number.isFinite(error)) return "";
  const figure = `${error === gap ? "duality gap" : "error"} ${formatNumber(error, 2)}`;
  if (threshold === undefined) return `; ${figure}`;
  const allowed = formatNumber(threshold, 2);
  return status === "optimal"
    ? `: ${figure}, within the ${allowed} allowed`
    : `; ${figure}, where ${allowed} is allowed`;
}

/** "Certified" is kept for a true bound on the objective, at a point that is feasible to rounding. */
function describeVerdict(outcome: Outcome): string {
  const { status, exact, certificate } = outcome;
  if (status === "optimal" && exact)
    return "Certified optimal: the rows, the reduced costs and the gap hold to rounding.";
  const isEstimate = status === "optimal" && (exact === false || certificate === "residuals");
  const verdict = isEstimate ? "Optimal to the tolerance, not certified" : VERDICTS[status];
  return `${verdict ?? status}${describeEvidence(outcome)}.`;
}

const SOLVERS: Record<string, string> = {
  iteration: "Solved by iteration:",
  polishing: "Solved by polishing, after",
  presolve: "Solved by presolve, with",
  start: "Solved at the starting point, with",
};

/** A method that took no step is not named. */
function describeWork({ status, solvedBy = "", method, iterations, seconds }: Outcome): string {
  const isSolved = ["optimal", "infeasible", "unbounded"].includes(status);
  const time = `${seconds.toFixed(seconds < 1 ? 3 : 1)} s`;
  const work = `${counted(iterations, "iteration")} in ${time}${method && iterations > 0 ? ` (${method})` : ""}.`;
  return isSolved && solvedBy in SOLVERS ? `${SOLVERS[solvedBy]} ${work}` : work;
}

/** What was shown, and then what did the work. */
export function describeCertificate(outcome: Outcome): string[] {
  return [describeVerdict(outcome), describeWork(outcome)];
}
