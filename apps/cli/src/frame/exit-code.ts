export const ExitCode = { certified: 0, failure: 1, badInput: 2, limit: 3, interrupted: 130 };

/** Infeasible and unbounded are answers too: each comes with its proof. */
export function exitCodeOf(status: string): number {
  const isCertified = ["optimal", "infeasible", "unbounded"].includes(status);
  return isCertified ? ExitCode.certified : ExitCode.limit;
}
