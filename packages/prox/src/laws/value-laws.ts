import { forgivingValue } from "../calculus/forgiving-value.js";
import { dot, maxNorm, norm } from "../numerics/vectors.js";
import { beyond, distance, type Law, mix } from "./trial.js";

/** The laws that tie the values to the proxes. */
export const VALUE_LAWS = {
  "finite at its prox": ({ h, p }) => {
    const value = h.value?.(p) ?? 0;
    return Number.isFinite(value) ? undefined : `the value at the prox is ${value}`;
  },

  // h(u) ≥ h(p) + ⟨(v − p)/step, u − p⟩ for every u (Fact 2.1 of the paper).
  "prox inequality": ({ h, v, other, p, q, step, data, tolerance, slack }) => {
    const atProx = h.value?.(p);
    if (!h.value || atProx === undefined || !Number.isFinite(atProx)) return undefined;
    const slope = mix(1 / step, v, -1 / step, p);
    const steepest = norm(slope) + distance(other, q) / step + data;
    const near = [mix(0.999, p, 0.001, q), mix(0.999, p, 0.001, v)];
    for (const u of [q, v, other, ...near]) {
      const value = h.value(u);
      if (value === Infinity) continue;
      const excess = atProx + dot(slope, mix(1, u, -1, p)) - value;
      const allowed =
        tolerance * (Math.abs(atProx) + Math.abs(value)) +
        slack * (steepest + (distance(u, p) + slack) / step);
      const complaint = beyond("another point beats the prox", excess, allowed);
      if (complaint) return complaint;
    }
    return undefined;
  },

  // h(p) + h*(y) = ⟨p, y⟩. With the prox inequality, it makes h* the conjugate of h.
  "Fenchel-Young": ({ h, dual, v, p, y, step, data, tolerance, slack }) => {
    const primalValue = forgivingValue(h)?.(p, v);
    const dualValue = forgivingValue(dual)?.(y, mix(1 / step, v, 0, v));
    if (primalValue === undefined || dualValue === undefined) return undefined;
    const gap = Math.abs(primalValue + dualValue - dot(p, y));
    if (gap === Infinity) return "a value is infinite at a prox";
    const allowed =
      tolerance * (Math.abs(primalValue) + Math.abs(dualValue)) +
      slack * (norm(y) + data + (norm(p) + data) / step);
    return beyond("the two values miss ⟨p, y⟩", gap, allowed);
  },

  "domain scale": ({ h, v, p, data, slack }) => {
    const { value, domainScale } = h;
    if (!value || !domainScale) return undefined;
    const isInside = (t: number): boolean => value(mix(t, v, 0, v)) < Infinity;
    const t = domainScale(v);
    if (!(t >= 0 && t <= 1)) return `the scale is ${t}`;
    if (isInside(0) && value(p) < Infinity && !(domainScale(p) > 1 - 1e-6)) {
      return `the scale is ${domainScale(p)} at the prox, which is in the domain`;
    }
    // Far from the data, a function that is finite everywhere may still overflow.
    const mayOverflow = t === 1 && maxNorm(v) > (100 * data) / Math.sqrt(v.length);
    if (t > 0 && !mayOverflow && !isInside(t)) return `the value is not finite at the scale ${t}`;
    const larger = t > 0 ? 1.001 * t : 1;
    const isClear = v.every((entry) => entry === 0 || (larger - t) * Math.abs(entry) > slack);
    return larger <= 1 && isClear && isInside(larger)
      ? `the scale ${t} is not the largest`
      : undefined;
  },
} satisfies Record<string, Law>;
