import { everywhere } from "../domain.js";
import { InputError } from "../input-error.js";
import { dot, filled, smallest } from "../numerics/vectors.js";
import { at } from "../parameters.js";
import { type CoordinateProx, withOneStep } from "../separable.js";
import { curvedParts } from "./decompositions.js";
import { lifted, partsOf, type Side } from "./sides.js";

/**
 * The two sides of h + ½ Σ wᵢ(xᵢ − cᵢ)². Each coordinate needs a step of its own, so h must be
 * separable, or a sum over blocks within which w is constant.
 */
export function regularisedEach(
  h: Side,
  dual: Side,
  w: Float64Array,
  center: Float64Array,
): [Side, Side] {
  const size = w.length;
  const c = filled(center, size);
  const [proxOfH, proxOfDual] = [steppedProx(h, w), steppedProx(dual, w)];
  const [q, innerSteps] = [new Float64Array(size), new Float64Array(size)];
  const isCurved = smallest(w) > 0;

  const prox: CoordinateProx = (v, steps, out) => {
    for (let i = 0; i < size; i++) {
      const step = at(steps, i);
      innerSteps[i] = step / (1 + step * w[i]);
      out[i] = innerSteps[i] * (v[i] / step + w[i] * c[i]);
    }
    proxOfH(out, innerSteps, out);
  };

  const conjugateProx: CoordinateProx = (v, steps, out) => {
    for (let i = 0; i < size; i++) {
      innerSteps[i] = at(steps, i) + w[i];
      q[i] = v[i] + w[i] * c[i];
    }
    proxOfDual(q, innerSteps, q);
    for (let i = 0; i < size; i++) {
      out[i] =
        w[i] === 0 ? q[i] : (w[i] * v[i] + at(steps, i) * (q[i] - w[i] * c[i])) / innerSteps[i];
    }
  };

  const { value: valueOfH } = h;
  const value: Side["value"] =
    valueOfH &&
    ((x) => {
      let total = valueOfH(x);
      for (let i = 0; i < size; i++) total += (w[i] / 2) * (x[i] - c[i]) * (x[i] - c[i]);
      return total;
    });

  /** min over q of h*(q) + ⟨c, y − q⟩ + Σ (yᵢ − qᵢ)²/2wᵢ, where wᵢ = 0 means qᵢ = yᵢ. */
  const infimum =
    (valueOfDual: (q: Float64Array) => number) =>
    (y: Float64Array): number => {
      for (let i = 0; i < size; i++) {
        innerSteps[i] = w[i] || 1;
        q[i] = y[i] + w[i] * c[i];
      }
      proxOfDual(q, innerSteps, q);
      let total = 0;
      for (let i = 0; i < size; i++) {
        if (w[i] === 0) q[i] = y[i];
        else total += (y[i] - q[i]) * (c[i] + (y[i] - q[i]) / (2 * w[i]));
      }
      return total + valueOfDual(q);
    };

  /** With every wᵢ > 0 the supremum that defines the conjugate is attained at a prox of h. */
  const supremum: Side["value"] =
    value &&
    ((y) => {
      for (let i = 0; i < size; i++) {
        innerSteps[i] = 1 / w[i];
        q[i] = y[i] / w[i] + c[i];
      }
      proxOfH(q, innerSteps, q);
      return dot(q, y) - value(q);
    });

  return [
    {
      size,
      value,
      prox: withOneStep(prox),
      ...lifted(h, () => prox),
      decompose: (n) => curvedParts(partsOf(h, dual, n), w, c, n),
      strongConvexity: (h.strongConvexity ?? 0) + smallest(w),
      domainScale: h.domainScale,
    },
    {
      size,
      value: dual.value ? infimum(dual.value) : isCurved ? supremum : undefined,
      prox: withOneStep(conjugateProx),
      ...lifted(dual, () => conjugateProx),
      domainScale: isCurved ? everywhere : scaleWhereFlat(dual, w),
    },
  ];
}

function steppedProx({ separableProx, blockProx }: Side, w: Float64Array): CoordinateProx {
  if (separableProx) return separableProx;
  let start = 0;
  for (const width of blockProx?.widths(w.length) ?? []) {
    const first = w[start];
    if (w.subarray(start, start + width).some((entry) => entry !== first)) break;
    start += width;
  }
  if (blockProx && start === w.length) return blockProx.prox.bind(blockProx);
  throw new InputError(
    "weight",
    "weight must be equal on coordinates that f does not separate. Make squaredDistance(center, weight) a term of its own.",
  );
}

/** Only the coordinates without a quadratic limit the domain of the conjugate. */
function scaleWhereFlat({ value, domainScale }: Side, w: Float64Array): Side["domainScale"] {
  if (!domainScale || domainScale === everywhere) return domainScale;
  const flat = new Float64Array(w.length);
  if (!(value && value(flat) < Infinity)) return undefined;
  return (y) => {
    for (let i = 0; i < w.length; i++) flat[i] = w[i] === 0 ? y[i] : 0 * y[i];
    return domainScale(flat);
  };
}
