import type { BlockProx, ConvexFunction, Decomposition } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { InputError } from "../input-error.js";
import { type Placement, placed } from "../matrices/triplets.js";
import { zero } from "../norms/zero.js";
import { COUNT, checkedVector, checkLength, reject } from "../parameters.js";
import type { CoordinateProx } from "../separable.js";
import { joinedPieces } from "./linear-pieces.js";
import { fromSides, partsOf, type Side, sidesOf } from "./sides.js";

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
  const split = splitter(lengths);
  const [primal, dual] = [0, 1].map((which) => sides.map((pair) => pair[which]));
  return fromSides(summed(primal, dual, lengths, split), summed(dual, primal, lengths, split));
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

function summed(
  terms: readonly Side[],
  duals: readonly Side[],
  lengths: readonly number[],
  split: Split,
): Side {
  const count = terms.length;
  const size = lengths.reduce((total, length) => total + length);
  const stepped = steppedProxes(terms, lengths, split);
  if (count === 1) return { ...terms[0], size, blockProx: stepped.blockProx };
  const decompose = (): Decomposition =>
    sideBySide(
      terms.map((term, k) => partsOf(term, duals[k], lengths[k])),
      lengths,
      size,
    );
  /** A member of every term, or nothing if one lacks it. */
  const ofAll = <Key extends keyof Side>(key: Key): NonNullable<Side[Key]>[] | undefined => {
    const members = terms.map((term) => term[key]).filter((member) => member != null);
    return members.length === count ? (members as NonNullable<Side[Key]>[]) : undefined;
  };
  const values = ofAll("value");
  const scales = ofAll("domainScale");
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
    ...stepped,
    decompose: terms.some((term) => term.decompose) ? decompose : undefined,
    linearPieces: joinedPieces(
      terms.map((term) => term.linearPieces),
      lengths,
    ),
    strongConvexity: ofAll("strongConvexity")?.reduce((least, next) => Math.min(least, next)),
    domainScale: scales?.every((scale) => scale === everywhere) ? everywhere : domainScale,
  };
}

/** The prox with a step for each coordinate if every term is separable, and else for each block. */
function steppedProxes(
  terms: readonly Side[],
  lengths: readonly number[],
  split: Split,
): Pick<Side, "separableProx" | "blockProx"> {
  const blocks = terms.map(blocksOf);
  const prox: CoordinateProx = (v, steps, out) => {
    const from = split(v);
    const stepsOf = split(steps);
    const to = split(out);
    for (let k = 0; k < blocks.length; k++) blocks[k].prox(from[k], stepsOf[k], to[k]);
  };
  if (terms.every((term) => term.separableProx)) return { separableProx: prox };
  const widths = (): Int32Array =>
    Int32Array.from(blocks.flatMap((block, k) => Array.from(block.widths(lengths[k]))));
  return { blockProx: { widths, prox } };
}

/** The finest blocks of h: its coordinates, its own blocks, or the whole. */
function blocksOf({ prox, separableProx, blockProx }: Side): BlockProx {
  if (separableProx) return { widths: (n) => new Int32Array(n).fill(1), prox: separableProx };
  return (
    blockProx ?? {
      widths: (n) => Int32Array.of(n),
      prox: (v, steps, out) => prox(v, steps[0], out),
    }
  );
}

/** The parts of the sum, from those of its terms. */
function sideBySide(
  parts: readonly Decomposition[],
  lengths: readonly number[],
  size: number,
): Decomposition {
  const starts = [0];
  for (const [k, length] of lengths.entries()) starts.push(starts[k] + length);
  const joined = (key: "curvature" | "slope"): Float64Array | undefined => {
    if (!parts.some((part) => part[key])) return undefined;
    const whole = new Float64Array(size);
    for (const [k, part] of parts.entries()) whole.set(part[key] ?? [], starts[k]);
    return whole;
  };
  const blocks = parts.flatMap(({ Q }, k): Placement[] => (Q ? [[Q, starts[k], starts[k]]] : []));
  const terms = parts.flatMap(({ terms = [] }, k) =>
    terms.map(({ A, f }) => ({ A: placed(A.rows, size, [[A, 0, starts[k]]]), f })),
  );
  const free = zero();
  const rests = parts.map(({ rest }) => rest ?? free);
  return {
    rest: parts.some(({ rest }) => rest) ? separableSum(rests, lengths) : undefined,
    curvature: joined("curvature"),
    slope: joined("slope"),
    Q: blocks.length > 0 ? placed(size, size, blocks) : undefined,
    terms: terms.length > 0 ? terms : undefined,
    isProxIterative: parts.some((part) => part.isProxIterative),
  };
}
