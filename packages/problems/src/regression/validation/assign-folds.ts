import { InputError } from "@grpda/linalg";
import {
  checkChoice,
  checkIndices,
  checkNumber,
  fillRandom,
  isList,
  toVector,
} from "@grpda/linalg/internal";
import { readGroups } from "../data/read-penalty.js";

export interface FoldOptions {
  /** How many folds, or the fold of each row, from 0. Default 5. Classes are spread evenly. */
  readonly folds?: number | ArrayLike<number>;
  /** An integer that decides how the rows are dealt into folds. Default 0. */
  readonly seed?: number;
  /** A label for each row. Rows with the same label, such as those of one patient, share a fold. */
  readonly foldGroups?: ArrayLike<number | string>;
  /**
   * Scores each fold by a fit to the folds before it, and never holds out fold 0. Unless `folds` lists
   * them, the rows are taken to be in order of time, and cut into one block more than `folds`.
   */
  readonly forward?: boolean;
}

export const FOLD_NAMES = ["folds", "seed", "foldGroups", "forward"] as const;
const USUAL_FOLDS = 5;

/**
 * The fold of each row, counted from 0: as given, cut in order, or dealt out at random.
 *
 * @param strata Rows with the same entry are spread evenly over the folds.
 */
export function assignFolds(options: FoldOptions, strata: Float64Array): Int32Array {
  const { folds, seed = 0, foldGroups, forward = false } = options;
  checkNumber(options.seed, "seed", "an integer", Number.isSafeInteger);
  checkChoice(options.forward, "forward", [true, false]);
  const rows = strata.length;
  if (rows < 2) throw new InputError("X", "Cross-validation needs at least 2 rows, but X has 1");
  if (isList(folds) && foldGroups !== undefined) {
    throw new InputError("foldGroups", "Give foldGroups or the fold of each row, not both");
  }
  if (isList(folds)) return givenFolds(folds, rows);
  const groups =
    foldGroups === undefined ? undefined : readGroups(foldGroups, "foldGroups", rows, "rows");
  const units = groups?.length ?? rows;
  if (units < 2) throw new InputError("foldGroups", "foldGroups must name at least 2 groups");
  const [least, most] = forward ? [1, units - 1] : [2, units];
  const bound = `${forward ? "one less than " : ""}the number of ${groups ? "groups" : "rows"}`;
  const range = `a whole number from ${least} to ${most}, ${bound}, or a fold for each row`;
  checkNumber(folds, "folds", range, (v) => Number.isInteger(v) && v >= least && v <= most);
  const count = (folds ?? Math.min(USUAL_FOLDS, most)) + Number(forward);

  const assigned = new Int32Array(rows);
  const keys = fillRandom(new Float64Array(units), seed);
  const deck = new Int32Array(units).map((_, k) => k);
  if (forward) {
    for (const k of deck)
      for (const i of groups?.[k] ?? [k]) assigned[i] = Math.floor((k * count) / units);
  } else if (groups) {
    // The largest group first, and each to the fold that has the fewest rows so far.
    const sizes = new Float64Array(count);
    for (const k of deck.sort((k, l) => groups[l].length - groups[k].length || keys[k] - keys[l])) {
      const fold = sizes.reduce((best, size, other) => (size < sizes[best] ? other : best), 0);
      sizes[fold] += groups[k].length;
      for (const i of groups[k]) assigned[i] = fold;
    }
  } else {
    deck.sort((i, j) => strata[i] - strata[j] || keys[i] - keys[j]);
    for (let place = 0; place < rows; place++) assigned[deck[place]] = place % count;
  }
  return assigned;
}

function givenFolds(folds: ArrayLike<number>, rows: number): Int32Array {
  const given = toVector(folds, "folds", { length: rows, because: `X has ${rows} rows` });
  checkIndices(given, rows, "folds");
  const used = new Set(given);
  if (used.size < 2) throw new InputError("folds", "folds must name at least 2 folds");
  for (let fold = 0; fold < used.size; fold++) {
    if (used.has(fold)) continue;
    throw new InputError("folds", `folds must count up from 0, but no row is in fold ${fold}`);
  }
  return Int32Array.from(given);
}
