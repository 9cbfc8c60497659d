import { everywhere } from "../domain.js";
import { combine, dot, norm } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { at } from "../parameters.js";
import { curvedParts } from "./decompositions.js";
import { checkedOffset, type Offset, withDirection } from "./shift-and-tilt.js";
import { lifted, moreauAffine, partsOf, type Side } from "./sides.js";

/** The two sides of h + (w/2)‖· − c‖², from those of h. */
export function regularised(h: Side, dual: Side, w: number, center: Offset): [Side, Side] {
  const primal = curved(h, dual, w, center);
  const conjugate = smoothed(dual, w, center);
  const scratch = workspace();
  const { value } = primal;
  // The supremum that defines the conjugate is attained at a prox, so h* need not be known.
  const supremum: Side["value"] =
    value &&
    ((y) => {
      const x = scratch(y.length);
      combine(x, 1 / w, y, 1, center.entries);
      h.prox(x, 1 / w, x);
      return dot(x, y) - value(x);
    });
  const affineProx = moreauAffine(primal.affineProx);
  return [primal, { ...conjugate, value: conjugate.value ?? supremum, affineProx }];
}

/** The two sides of the Moreau envelope of h, which is the conjugate of h* + (w/2)‖·‖². */
export function envelope(h: Side, dual: Side, w: number): [Side, Side] {
  const [conjugate, primal] = regularised(dual, h, w, checkedOffset("center", 0, h));
  return [primal, conjugate];
}

/** x ↦ h(x) + (w/2)‖x − c‖². */
function curved(h: Side, dual: Side, w: number, center: Offset): Side {
  const { entries: c, size } = center;
  const { value } = h;
  const scratch = workspace();
  /** out ← the point at which to take the prox of h. Returns the step for it. */
  const pull = (v: Float64Array, step: number, out: Float64Array): number => {
    const shorter = step / (1 + step * w);
    combine(out, shorter / step, v, shorter * w, c);
    return shorter;
  };
  return {
    size,
    value:
      value &&
      ((x) => {
        const gap = scratch(x.length);
        combine(gap, 1, x, -1, c);
        return value(x) + halfSquare(w, gap);
      }),
    prox: (v, step, out) => h.prox(out, pull(v, step, out), out),
    ...lifted(h, (prox) => (v, steps, out) => {
      const shorter = scratch(v.length);
      for (let i = 0; i < v.length; i++) {
        shorter[i] = steps[i] / (1 + steps[i] * w);
        out[i] = shorter[i] * (v[i] / steps[i] + w * at(c, i));
      }
      prox(out, shorter, out);
    }),
    decompose: (n) => curvedParts(partsOf(h, dual, n), Float64Array.of(w), c, n),
    strongConvexity: (h.strongConvexity ?? 0) + w,
    domainScale: h.domainScale,
    affineProx: withDirection(h.affineProx, center, (inner, v, step, out) => {
      const u = scratch(v.length);
      inner.coefficients(u, pull(v, step, u), out);
      out[0] /= 1 + step * w;
      return out[0] * step * w;
    }),
  };
}

/** y ↦ min h(q) + ⟨c, y − q⟩ + ‖y − q‖² / (2w). */
function smoothed(h: Side, w: number, { entries: c, size }: Offset): Side {
  const { value, strongConvexity } = h;
  const scratch = workspace();
  const stepScratch = workspace();
  const slanted = (y: Float64Array): Float64Array => {
    const q = scratch(y.length);
    combine(q, 1, y, w, c);
    return q;
  };
  return {
    size,
    value:
      value &&
      ((y) => {
        const q = slanted(y);
        h.prox(q, w, q);
        const inner = value(q);
        combine(q, 1, y, -1, q);
        return inner + dot(c, q) + halfSquare(1 / w, q);
      }),
    prox(v, step, out): void {
      const q = slanted(v);
      h.prox(q, step + w, q);
      combine(q, 1, q, -w, c);
      combine(out, w / (step + w), v, step / (step + w), q);
    },
    ...lifted(h, (prox) => (v, steps, out) => {
      const q = slanted(v);
      const longer = stepScratch(v.length);
      for (let i = 0; i < v.length; i++) longer[i] = steps[i] + w;
      prox(q, longer, q);
      for (let i = 0; i < v.length; i++) {
        out[i] = (w * v[i] + steps[i] * (q[i] - w * at(c, i))) / longer[i];
      }
    }),
    strongConvexity: strongConvexity && strongConvexity / (1 + w * strongConvexity),
    domainScale: everywhere,
  };
}

/** (w/2)‖v‖², also where ‖v‖² alone is out of range. */
function halfSquare(w: number, v: Float64Array): number {
  const length = norm(v);
  return (w / 2) * length * length;
}
