import type { Compiled, Placed } from "../compile/compiled.js";
import { commonValue, hasSingleEntries, isDiagonal } from "../compile/form.js";
import { isBound, ownBounds } from "./bounds.js";
import { type Group, groupsOf, isSeparable, kindOf } from "./groups.js";

/** A function of a run of consecutive entries of x, which goes into g. */
export interface Run {
  readonly group: Group;
  readonly start: number;
  readonly end: number;
  readonly isSeparable: boolean;
}

/** What goes into g, which has a prox in x itself, and what needs an operator. */
export interface Split {
  /** In the order of their columns. */
  readonly runs: readonly Run[];
  /** Squares of single entries. */
  readonly squares: readonly Placed[];
  /** Bounds on single entries outside the runs. */
  readonly bounds: readonly Placed[];
  readonly terms: readonly Group[];
}

/**
 * Each entry of x has room in g for a linear cost, a square, and either bounds or one function.
 * The bounds that a variable was made with come first, so that they hold exactly. Next come the
 * functions that are not separable, then other bounds, and then the separable functions.
 */
export function split(compiled: Compiled): Split {
  const { blocks, lowering } = compiled;
  const { columns } = lowering;
  const isPlain = (block: Placed): boolean =>
    kindOf(block) === "rows" || kindOf(block) === "sumSquares";
  const own = ownBounds(compiled);
  const isBounded = own.lower.map((lower, j) => +(lower > -Infinity || own.upper[j] < Infinity));
  const runAt: (Run | undefined)[] = new Array(columns).fill(undefined);
  const runs: Run[] = [];
  const terms = new Set(
    groupsOf(
      blocks.filter((block) => !isPlain(block)),
      lowering,
    ),
  );

  function claim(separable: boolean): void {
    for (const group of terms) {
      const { form } = group;
      if (!isDiagonal(form, columns) || isSeparable(group) !== separable) continue;
      const [start, end] = [form.columns[0], form.columns[0] + form.rows];
      const isTaken =
        isBounded.subarray(start, end).includes(1) || runAt.slice(start, end).some(Boolean);
      if (isTaken || (!separable && commonValue(form.values) === undefined)) continue;
      const run = { group, start, end, isSeparable: separable };
      runAt.fill(run, start, end);
      runs.push(run);
      terms.delete(group);
    }
  }

  claim(false);
  const bounds = blocks.filter(
    (block) => isBound(block, columns) && !Array.from(block.form.columns).some((j) => runAt[j]),
  );
  for (const { form } of bounds) for (let i = 0; i < form.rows; i++) isBounded[form.columns[i]] = 1;
  claim(true);

  /** On a function that is not separable, the squares must have one weight throughout. */
  function fits({ form }: Placed): boolean {
    for (let i = 0; i < form.rows; i++) {
      const run = runAt[form.columns[i]];
      if (!run || run.isSeparable) continue;
      const first = form.columns[0];
      const isEven = isDiagonal(form, columns) && commonValue(form.values) !== undefined;
      const ends = [runAt[first], runAt[first + form.rows - 1]];
      return (
        isEven &&
        ends.every(
          (edge) =>
            !edge || edge.isSeparable || (edge.start >= first && edge.end <= first + form.rows),
        )
      );
    }
    return true;
  }
  const squares = blocks.filter(
    (block) =>
      kindOf(block) === "sumSquares" && hasSingleEntries(block.form, columns) && fits(block),
  );
  const inG = new Set([...bounds, ...squares]);
  const others = groupsOf(
    blocks.filter((block) => isPlain(block) && !inG.has(block)),
    lowering,
  );
  return {
    runs: runs.sort((a, b) => a.start - b.start),
    squares,
    bounds,
    terms: [...others, ...terms],
  };
}
