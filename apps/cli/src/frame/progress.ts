import { secondsLeft } from "./clock.js";
import { describeWait, Forecast } from "./forecast.js";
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
  private began = performance.now();
  private stage = "";
  private forecast = new Forecast();

  /** Starts the clock of `advance` and `redraw`. */
  begin(): void {
    [this.began, this.stage, this.forecast] = [performance.now(), "solving", new Forecast()];
  }

  /** @param left Any measure of the work that is left, which falls about evenly to 0. */
  advance(stage: string, left: number): void {
    this.stage = stage;
    this.forecast.add(this.seconds, left);
    this.redraw();
  }

  /** Shows the last stage, with the time so far and an estimate of the rest. */
  redraw(): void {
    if (!this.isDue) return;
    const { stage, seconds } = this;
    const left = this.forecast.secondsLeft(seconds);
    const wait = left === undefined ? "" : `, ${describeWait(Math.min(left, secondsLeft()))}`;
    this.show(`${stage} (${seconds.toFixed(1)} s${wait})`);
  }

  show(text: string): void {
    if (!this.isDue) return;
    // A line that wraps could not be erased.
    process.stderr.write(ERASE_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
    this.drawnAt = performance.now();
    this.isDrawn = true;
  }

  clear(): void {
    if (this.isDrawn) process.stderr.write(ERASE_LINE);
    this.isDrawn = false;
  }

  private get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  private get isDue(): boolean {
    return this.isShown && performance.now() - this.drawnAt >= REDRAW_MILLISECONDS;
  }
}

export function describeCheck({ iteration, error, threshold }: Check): string {
  const distance = `error ${formatNumber(error, 2)}, aiming at ${formatNumber(threshold, 2)}`;
  return `iteration ${iteration}: ${distance}`;
}
