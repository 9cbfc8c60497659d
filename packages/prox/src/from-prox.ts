import { unknownValue } from "./calculus/sides.js";
import type { ConvexFunction } from "./convex-function.js";
import { workspace } from "./numerics/workspace.js";
import { COUNT, checkedNumber, checkOptions, NONNEGATIVE, reject } from "./parameters.js";

type Member = Exclude<keyof ConvexFunction, "prox">;

const MEMBER_TYPES: Record<Member, "function" | "number" | "object"> = {
  value: "function",
  size: "number",
  conjugateValue: "function",
  conjugateProx: "function",
  strongConvexity: "number",
  conjugateStrongConvexity: "number",
  domainScale: "function",
  conjugateDomainScale: "function",
  separableProx: "function",
  conjugateSeparableProx: "function",
  blockProx: "object",
  conjugateBlockProx: "object",
  decompose: "function",
  conjugateDecompose: "function",
  linearPieces: "function",
  affineProx: "object",
  conjugateAffineProx: "object",
};

/**
 * A function known by its prox, and by whichever other members of `ConvexFunction` are given.
 * The prox writes into `out`, which is never `v`, or returns its result.
 * Without `value` its value is NaN, for "unknown". A duality gap needs `value` and `conjugateValue`.
 *
 * @example
 * const nonpositive = fromProx((v) => v.map((entry) => Math.min(entry, 0)));
 */
export function fromProx(
  prox: (v: Float64Array, step: number, out: Float64Array) => unknown,
  members: Partial<Omit<ConvexFunction, "prox">> = {},
): ConvexFunction {
  if (typeof prox !== "function") reject("prox", "a function", prox);
  checkOptions("members", members, Object.keys(MEMBER_TYPES));
  for (const [name, type] of Object.entries(MEMBER_TYPES)) {
    const member = members[name as Member];
    if (member === undefined) continue;
    if (typeof member !== type) reject(name, `of type ${type}`, member);
    if (typeof member === "number")
      checkedNumber(name, member, name === "size" ? COUNT : NONNEGATIVE);
  }
  const scratch = workspace();
  return {
    ...members,
    value: members.value ?? unknownValue,
    prox(v, step, out): void {
      // The copy lets `prox` be careless of its input, and NaN shows an entry that it left out.
      const copy = scratch(v.length);
      copy.set(v);
      out.fill(Number.NaN);
      const result = prox(copy, step, out);
      if (!Array.isArray(result) && !ArrayBuffer.isView(result)) return;
      const entries = result as ArrayLike<number>;
      if (entries.length !== v.length) reject("prox", `${v.length}`, entries.length, "(v).length");
      out.set(entries);
    },
  };
}
