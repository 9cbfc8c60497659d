import type { ConvexFunction } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { InputError } from "../input-error.js";
import { COUNT, checkedVector, checkLength, reject } from "../parameters.js";
import { fromSides, type Side, sidesOf } from "./sides.js";

type Split = (x: Float64Array) => readonly Float64Array[];

/**
 * One function for each block of consecutive coordinates. `sizes` gives the lengths of the blocks,
 * and may be left out when every function has a size of its own.
 *
 * @formula Σ fₖ(block k of x)
 * @conjugate Σ fₖ*(block k of y)
 * @example
 * separableSum([l1(0.1), zero()], [10, 1]); // ten penalised coefficients and a free intercept
 */
export function separableSum(
  functions: readonly ConvexFunction[],
  sizes?: ArrayLike<number>,
): ConvexFunction {
  if (!Array.isArray(functions)) reject("functions", "an array", functions);
  if (functions.length === 0) reject("functions", "at least 1", 0, ".length");
  const sides = functions.map((f, k) => sidesOf(f, "functions", `[${k}]`));
  const lengths = blockLengths(functions, sizes);
  const size = lengths.reduce((total, length) => total + length);
  if (sides.length === 1) return { ...fromSides(...sides[0]), size };
  const split = splitter(lengths);
  const [primal, dual] = [0, 1].map((which) => sides.map((pair) => pair[which]));
  return fromSides(summed(primal, size, split), summed(dual, size, split));
}

function blockLengths(functions: readonly ConvexFunction[], sizes?: ArrayLike<number>): number[] {
  const given = sizes === undefined ? undefined : checkedVector("sizes", sizes, COUNT);
  if (given) checkLength("sizes", given.length, functions.length);
  return functions.map(({ size }, k) => {
    const length = given?.[k] ?? size;
    if (length === undefined) {
      throw new InputError("sizes", `sizes must be given, since functions[${k}] fits any length.`);
    }
    if (size !== undefined && size !== length) {
      reject("sizes", `${size}, the size of functions[${k}]`, length, `[${k}]`);
    }
    return length;
  });
}

/** The blocks of a vector, as views. A solver reuses its vectors, so each is split only once. */
function splitter(lengths: readonly number[]): Split {
  const known = new WeakMap<Float64Array, Float64Array[]>();
  return (x) => {
    let blocks = known.get(x);
    if (!blocks) {
      blocks = [];
      let start = 0;
      for (const length of lengths) {
        blocks.push(x.subarray(start, start + length));
        start += length;
      }
      known.set(x, blocks);
    }
    return blocks;
  };
}

function summed(terms: readonly Side[], size: number, split: Split): Side {
  const count = terms.length;
  /** A member of every term, or nothing if one lacks it. */
  const ofAll = <Key extends keyof Side>(key: Key): NonNullable<Side[Key]>[] | undefined => {
    const members = terms.map((term) => term[key]).filter((member) => member != null);
    return members.length === count ? (members as NonNullable<Side[Key]>[]) : undefined;
  };
  const values = ofAll("value");
  const scales = ofAll("domainScale");
  const separableProxes = ofAll("separableProx");
  const domainScale: Side["domainScale"] =
    scales &&
    ((x) => {
      const blocks = split(x);
      let t = 1;
      for (let k = 0; k < count; k++) t = Math.min(t, scales[k](blocks[k]));
      return t;
    });
  return {
    size,
    value:
      values &&
      ((x) => {
        const blocks = split(x);
        let total = 0;
        for (let k = 0; k < count; k++) total += values[k](blocks[k]);
        return total;
      }),
    prox(v, step, out): void {
      const from = split(v);
      const to = split(out);
      for (let k = 0; k < count; k++) terms[k].prox(from[k], step, to[k]);
    },
    separableProx:
      separableProxes &&
      ((v, steps, out) => {
        const from = split(v);
        const stepsOf = split(steps);
        const to = split(out);
        for (let k = 0; k < count; k++) separableProxes[k](from[k], stepsOf[k], to[k]);
      }),
    strongConvexity: ofAll("strongConvexity")?.reduce((least, next) => Math.min(least, next)),
    domainScale: scales?.every((scale) => scale === everywhere) ? everywhere : domainScale,
  };
}
