/** What a row of the README says of a race. */
export interface Headline {
  readonly speedUp: string;
  readonly solvedBy: string;
}

/** A measured section of the manual, and the run that it comes from. */
export interface Figure {
  /** Of the section, which stands between `<!-- NAME -->` and `<!-- /NAME -->`. */
  readonly name: string;
  /** What follows `pnpm bench`. The first word also names the file of results. */
  readonly words: readonly string[];
  /** The section's text, from the saved results. */
  render(results: never): string;
  /** Its row in the README's table, which is found by its first cell. */
  readonly headline?: { readonly work: string; figures(results: never): Headline };
}

/** What `saveResults` writes. */
export interface SavedRun {
  readonly command: string;
  readonly machine: string;
  readonly results: never;
}
