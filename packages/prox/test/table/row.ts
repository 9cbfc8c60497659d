import { seeded } from "#testing/random";

/**
 * One case of an exported function. The laws, the oracle and the edge cases all run on it.
 *
 * - `make(n)` builds it for vectors of length n.
 * - `value`, `violation` and `margin` are its definition in plain arithmetic. `violation` is convex,
 *   and zero exactly on the domain. `value` is asked for only where the concave `margin` is ≥ 0.
 * - `lengths` replaces the usual lengths, 1 to 1e5. The oracle uses `oracleLength`, by default 4.
 * - `has` lists optional members that it must offer. `dataScale` is that of `checkLaws`.
 */
export const row = (name, make, definition = {}) => ({
  name,
  make,
  lengths: [1, 2, 3, 8, 41, LONG],
  ...definition,
});

/** A length of this or more gets one trial of each law, and no random search. */
export const LONG = 1e5;

const POOL = seeded(7).vector(LONG);

/** Parameters for any length. A shorter vector is the start of a longer one. */
export const numbers = (n) => POOL.slice(0, n);
export const weights = (n) =>
  numbers(n).map((entry, i) => (i % 3 === 1 ? 0 : 0.2 + Math.abs(entry)));
export const labels = (n) => numbers(n).map((_, i) => (i % 3 ? 1 : -1));
export const [B, W, L] = [numbers(6), weights(6), labels(6)];

export const total = (x, term) => x.reduce((sofar, t, i) => sofar + term(t, i), 0);
export const absolute = (x) => total(x, Math.abs);
export const plus = (t) => Math.max(t, 0);
export const descending = (x) => [...x].sort((a, b) => b - a);
export const SEPARABLE = ["separableProx", "conjugateSeparableProx"];
export const BLOCKS = ["blockProx", "conjugateBlockProx"];
export const AFFINE = ["affineProx", "conjugateAffineProx"];
export const SCALES = ["domainScale", "conjugateDomainScale"];

/** The lengths of functions that hold or take a matrix. */
export const SQUARES = [1, 4, 9, 49];
export const SMALL = [1, 2, 5, 30];
export const matrix = (rows, columns) => seeded(3).matrix(rows, columns);
/** A matrix of rank at most two. */
export const lowRank = (rows, columns) =>
  matrix(rows, 2).map(([a, b]) =>
    matrix(columns + 1, 2)
      .slice(1)
      .map(([c, d]) => a * c + b * d),
  );
