import { counted, formatNumber } from "./terminal.js";

/** What every solver's result says about itself. */
export interface Outcome {
  status: string;
  objective?: number;
  gap?: number;
  error?: number;
  threshold?: number;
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

/** The certificate, then the work that it took. */
export function describeCertificate(outcome: Outcome): string[] {
  const { status, method, iterations, seconds } = outcome;
  const work = `${counted(iterations, "iteration")} in ${seconds.toFixed(seconds < 1 ? 3 : 1)} s`;
  return [
    `${VERDICTS[status] ?? status}${describeEvidence(outcome)}.`,
    `${work}${method ? ` (${method})` : ""}.`,
  ];
}
