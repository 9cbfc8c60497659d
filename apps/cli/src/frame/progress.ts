import { formatNumber } from "./terminal.js";

/** What the solver reports at each check of its certificate. */
export interface Check {
  iteration: number;
  seconds: number;
  objective?: number;
  gap?: number;
  primalResidual?: number;
  dualResidual?: number;
  error: number;
  threshold: number;
}

const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = "\r\x1b[K";

/** One line of progress, rewritten in place on standard error. It shows on a terminal only. */
export class ProgressLine {
  private readonly isShown = process.stderr.isTTY && process.env.TERM !== "dumb";
  private drawnAt = performance.now();
  private isDrawn = false;

  show(text: string): void {
    if (!this.isShown || performance.now() - this.drawnAt < REDRAW_MILLISECONDS) return;
    // A line that wraps could not be erased.
    process.stderr.write(ERASE_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
    this.drawnAt = performance.now();
    this.isDrawn = true;
  }

  clear(): void {
    if (this.isDrawn) process.stderr.write(ERASE_LINE);
    this.isDrawn = false;
  }
}

export function describeCheck({ iteration, seconds, error, threshold }: Check): string {
  const distance = `error ${formatNumber(error, 2)}, aiming at ${formatNumber(threshold, 2)}`;
  return `iteration ${iteration}: ${distance} (${seconds.toFixed(1)} s)`;
}
