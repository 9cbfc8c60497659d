import { dot, maxNorm, norm } from "../numerics/vectors.js";
import type { CoordinateProx } from "../separable.js";
import { beyond, distance, type Law, mix, proxOf, type Trial } from "./trial.js";

function isSame(u: Float64Array, v: Float64Array): boolean {
  for (let i = 0; i < u.length; i++) if (u[i] !== v[i]) return false;
  return true;
}

/** What is wrong with the way that a prox treats its two vectors. */
function misuse(
  run: (v: Float64Array, out: Float64Array) => void,
  v: Float64Array,
): string | undefined {
  const input = v.slice();
  const clean = new Float64Array(v.length);
  const dirty = new Float64Array(v.length).fill(Number.NaN);
  run(input, clean);
  if (!isSame(input, v)) return "the prox changes its input";
  if (!(maxNorm(clean) < Infinity)) return "the prox of a finite point is not finite";
  run(input, dirty);
  if (!isSame(dirty, clean)) return "the prox depends on what out held before";
  run(input, input);
  return isSame(input, clean) ? undefined : "the prox is different when out is v";
}

/** The laws that need no value. */
export const PROX_LAWS = {
  "in place": ({ h, v, step }) => misuse((input, out) => h.prox(input, step, out), v),

  "firm nonexpansiveness": ({ v, other, p, q, slack }) => expansion(v, other, p, q, 1, slack),

  "strong convexity": ({ h, v, other, p, q, step, slack }) => {
    const gamma = h.strongConvexity ?? 0;
    if (!(gamma >= 0 && gamma < Infinity)) return `the modulus is ${gamma}`;
    return gamma > 0 ? expansion(v, other, p, q, 1 + step * gamma, slack) : undefined;
  },

  "Moreau's identity": ({ v, p, y, step, slack }) =>
    beyond("the two proxes miss their sum", distance(mix(1, p, step, y), v), slack),

  "separable prox": (trial) => {
    const { h, v } = trial;
    return h.separableProx && mismatch(h.separableProx, new Int32Array(v.length).fill(1), trial);
  },

  "block prox": (trial) => {
    const { blockProx } = trial.h;
    if (!blockProx) return undefined;
    const { length } = trial.v;
    const widths = blockProx.widths(length);
    const total = widths.reduce((sum, width) => sum + width, 0);
    if (total !== length) return `the widths add up to ${total}, not ${length}`;
    if (widths.some((width) => width < 1)) return "a block is empty";
    return mismatch(blockProx.prox.bind(blockProx), widths, trial);
  },

  "affine prox": ({ h, v, p, step, slack }) => {
    if (!h.affineProx) return undefined;
    const terms = [v, ...h.affineProx.directions];
    if (terms.some((term) => term.length !== v.length)) return "a direction has the wrong length";
    const c = new Float64Array(terms.length).fill(Number.NaN);
    h.affineProx.coefficients(v.slice(), step, c);
    const miss = terms.reduce((rest, term, k) => mix(1, rest, -c[k], term), p);
    return beyond("it differs from the prox", norm(miss), slack);
  },

  "NaN stays NaN": ({ h, v, step }) => {
    const spoilt = v.slice();
    spoilt[v.length >> 1] = Number.NaN;
    if (!proxOf(h, spoilt, step).includes(Number.NaN)) return "the prox hides a NaN";
    return h.value && Number.isFinite(h.value(spoilt)) ? "the value hides a NaN" : undefined;
  },
} satisfies Record<string, Law>;

/** modulus·‖p − q‖² ≤ ⟨p − q, u − v⟩. */
function expansion(
  u: Float64Array,
  v: Float64Array,
  p: Float64Array,
  q: Float64Array,
  modulus: number,
  slack: number,
): string | undefined {
  const before = mix(1, u, -1, v);
  const after = mix(1, p, -1, q);
  const excess = modulus * dot(after, after) - dot(after, before);
  const allowed = slack * (norm(before) + modulus * (2 * norm(after) + slack));
  return beyond("the prox leaves two points too far apart", excess, allowed);
}

/** What is wrong with a prox that is given a shorter step in every other block. */
function mismatch(
  prox: CoordinateProx,
  widths: Int32Array,
  { h, v, p, step, slack }: Trial,
): string | undefined {
  const steps = new Float64Array(v.length).fill(step);
  const shorter = proxOf(h, v, step / 3);
  const expected = p.slice();
  for (let k = 0, start = 0; k < widths.length; start += widths[k++]) {
    if (k % 2 === 0) continue;
    steps.fill(step / 3, start, start + widths[k]);
    expected.set(shorter.subarray(start, start + widths[k]), start);
  }
  const out = new Float64Array(v.length);
  prox(v.slice(), steps, out);
  return (
    misuse((input, result) => prox(input, steps, result), v) ??
    beyond("it differs from the prox", distance(out, expected), slack)
  );
}
