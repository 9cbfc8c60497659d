import { runCommand } from "../frame/run-command.js";

export interface Measurement {
  readonly status: string;
  /** From the start of the process to the start of the fit. */
  readonly loadSeconds: number;
  readonly fitSeconds: number;
  /** Of the whole process. Unlike the other two, it hardly depends on what else is running. */
  readonly cpuSeconds: number;
  /** The peak resident memory of the whole process, Node included. */
  readonly peakBytes: number;
}

type Printed = { status: string; seconds: number; crossValidation?: { seconds: number } };

/** Runs `grpda fit` on a file, as a user would, in a process of its own. */
export function measureFit(path: string, flags: readonly string[]): Measurement {
  const { result, seconds, cpuSeconds, peakBytes } = runCommand<Printed>(["fit", path, ...flags]);
  const fitSeconds = result.crossValidation?.seconds ?? result.seconds;
  return {
    status: result.status,
    loadSeconds: seconds - fitSeconds,
    fitSeconds,
    cpuSeconds,
    peakBytes,
  };
}
