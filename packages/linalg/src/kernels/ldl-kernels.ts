/** A pivot below this share of its scale, the sum of the sizes of its terms, is only rounding. */
export const PIVOT_NOISE = 1e-15;
/** Such a pivot, or one of the wrong sign, gets the right sign and at least this share. */
export const PIVOT_FLOOR = 1e-12;

/** The rows in a strip of a panel. */
export const STRIP = 4;
/** The 32-bit fields of a panel's record. `rows` and `values` count doubles from their arrays. */
export const PANEL = {
  first: 0,
  width: 1,
  top: 2,
  height: 3,
  rows: 4,
  values: 5,
  size: 6,
} as const;

/**
 * The kernels of LDLᵀ. The first columns of L are short, and compressed. The others lie in panels:
 * `width` columns that share a list of `height` rows. The first `top` rows are the panel's own
 * columns, and there are none if those do not touch one another. Both parts are padded to whole
 * strips, with zeros in a spare row. A panel is stored strip by strip, and a strip column by column.
 *
 * `pivots` holds pairs: an entry of D and its scale. `signs` holds ±1 for each. `report` is raised
 * to the largest change made to a pivot, relative to its scale, and is NaN after a breakdown.
 */
export interface LdlKernels {
  /** Eliminates the short columns. `targets` has the place in L of each product of two entries. */
  factorColumns(
    count: number,
    starts: number,
    rows: number,
    L: number,
    targets: number,
    pivots: number,
    signs: number,
    inverses: number,
    report: number,
  ): void;
  /**
   * target −= SDTᵀ below the diagonal, where S is `source` from its row `from` on, and T is S up to
   * the row `to`. `pivots` are the source's, and `places` has the offset in the target of each row.
   */
  updatePanel(
    source: number,
    width: number,
    rows: number,
    height: number,
    from: number,
    to: number,
    pivots: number,
    places: number,
    first: number,
    target: number,
    work: number,
  ): void;
  /** Factorises a panel that has had its updates, and takes its terms from the later pivots. */
  factorPanel(
    panel: number,
    first: number,
    width: number,
    top: number,
    rows: number,
    height: number,
    pivots: number,
    signs: number,
    inverses: number,
    report: number,
    work: number,
  ): void;
  /** With `forwardPanels` after it, x ← L⁻¹x. */
  forwardColumns(count: number, starts: number, rows: number, L: number, x: number): void;
  forwardPanels(count: number, panels: number, rows: number, L: number, x: number): void;
  /** With `backwardColumns` after it, x ← L⁻ᵀD⁻¹x. */
  backwardPanels(
    count: number,
    panels: number,
    rows: number,
    L: number,
    inverses: number,
    x: number,
    work: number,
  ): void;
  backwardColumns(
    count: number,
    starts: number,
    rows: number,
    L: number,
    inverses: number,
    x: number,
  ): void;
  /** outᵢ ← x[indicesᵢ] */
  gather(count: number, indices: number, x: number, out: number): void;
}

/** out −= Mx, for three parts of a symmetric M. An entry off the diagonal stands for its mirror too. */
export interface SymmetricKernels {
  /** The vectors are padded to an even length. */
  subtractDiagonal(size: number, diagonal: number, x: number, out: number): void;
  /** Each of `lines` is two integers: a row, and how many of the entries belong to it. */
  subtractScattered(
    count: number,
    lines: number,
    indices: number,
    values: number,
    x: number,
    out: number,
  ): void;
  /** Each of `runs` is three integers: a row, a first column, and a length that four divides. */
  subtractRuns(count: number, runs: number, values: number, x: number, out: number): void;
}
