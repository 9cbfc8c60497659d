/** What the iteration has done so far. */
export interface Effort {
  readonly work: number;
  readonly iterations: number;
}

export interface Pace {
  /** The share of the iteration's work that a finisher may do. */
  readonly share: number;
  /** Work that it may do besides. */
  readonly headStart?: number;
  /** The iteration of the first attempt. */
  readonly first?: number;
  /** After an attempt, the next waits until the iterations have grown by this factor. */
  readonly spacing?: number;
}

/**
 * When a finisher is tried, and for how long. It gets a share of the iteration's work, and its
 * attempts grow further apart. So little is wasted, whichever of the two would have been faster.
 */
export class PolishSchedule {
  /** The work that its attempts have done. */
  spent = 0;
  private readonly pace: Pace;
  private next: number;

  constructor(pace: Pace) {
    this.pace = pace;
    this.next = pace.first ?? 0;
  }

  isDue(iterations: number): boolean {
    return iterations >= this.next;
  }

  /** What is left of its share of the work. Negative if an attempt overran. */
  budget(work: number): number {
    return this.pace.share * work + (this.pace.headStart ?? 0) - this.spent;
  }

  countAttempt(iterations: number): void {
    this.next = Math.max(this.next, (this.pace.spacing ?? 1) * iterations);
  }
}
