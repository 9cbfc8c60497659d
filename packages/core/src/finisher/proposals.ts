/** Where a finisher sends what it finds. Each member returns whether the search is over. */
export interface Proposals<Candidate> {
  point(point: Candidate): boolean;
  /** One that may be a ray. */
  direction(direction: Candidate): boolean;
  /** Asked before each factorisation or Hessian. */
  mustStop(): boolean;
}
