import { InputError } from "@grpda/linalg";
import { checkIndices, checkNumber, fillRandom, isList, toVector } from "@grpda/linalg/internal";

const USUAL_FOLDS = 5;

/**
 * The fold of each row, counted from 0: as given, or dealt out at random.
 *
 * @param strata Rows with the same entry are spread evenly over the folds.
 */
export function assignFolds(
  folds: number | ArrayLike<number> | undefined,
  strata: Float64Array,
  seed: number,
): Int32Array {
  const rows = strata.length;
  if (rows < 2) throw new InputError("X", "Cross-validation needs at least 2 rows, but X has 1");
  if (isList(folds)) return givenFolds(folds, rows);
  const range = `a whole number from 2 to ${rows}, the number of rows, or a fold for each row`;
  checkNumber(folds, "folds", range, (v) => Number.isInteger(v) && v >= 2 && v <= rows);
  const count = folds ?? Math.min(USUAL_FOLDS, rows);
  const keys = fillRandom(new Float64Array(rows), seed);
  const deck = Int32Array.from(keys.keys());
  deck.sort((i, j) => strata[i] - strata[j] || keys[i] - keys[j]);
  const assigned = new Int32Array(rows);
  for (let place = 0; place < rows; place++) assigned[deck[place]] = place % count;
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
