import { dot, fillRandom, gather, maxAbs, norm } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";
import { inEachBlock } from "../data/vectors.js";
import type { Penalty, PenaltyFamily, PenaltyTerms } from "./penalty.js";

/** h(u), for any convex function h of all the coefficients together. */
export const custom: PenaltyFamily = {
  suits: (terms) => terms.custom !== undefined,
  // A prox that is not separable needs one unit for all its coordinates.
  divisors(terms, deviations, rows) {
    const size = commonSize(terms, deviations, rows);
    return deviations.map((deviation) => size * ((terms.standardize && deviation) || 1));
  },
  create(terms, design) {
    const { columns, width, outputs, deviations, rows, constants } = design;
    const places = inEachBlock([...Array(columns).keys()], width, outputs);
    const unit = 1 / commonSize(terms, deviations, rows);
    return scaledBy(1, { h: terms.custom as ConvexFunction, places, unit, constants });
  },
};

/** About the largest norm of a column, in the units in which it is penalised. */
function commonSize({ standardize }: PenaltyTerms, deviations: Float64Array, rows: number): number {
  return Math.sqrt(rows) * ((!standardize && maxAbs(deviations)) || 1);
}

/** u is `unit` times the coordinates at `places`. The others are those of the intercepts. */
interface Embedded {
  readonly h: ConvexFunction;
  readonly places: Int32Array;
  readonly unit: number;
  readonly constants: readonly number[];
}

function scaledBy(lambda: number, embedded: Embedded): Penalty {
  const { h, places, unit, constants } = embedded;
  const inner = (v: Float64Array, factor: number): Float64Array =>
    gather(v, places).map((entry) => factor * entry);
  const value = (z: Float64Array): number => lambda && lambda * h.value(inner(z, unit));
  const correlation = (KTy: Float64Array, t: number): Float64Array =>
    inner(KTy, -t / (lambda * unit));
  const fenchelGap: Penalty["fenchelGap"] = (z, KTy) => {
    const t = lambda
      ? (h.conjugateDomainScale?.(correlation(KTy, 1)) ?? 0)
      : Number(maxAbs(KTy) === 0);
    const conjugate = lambda && lambda * (h.conjugateValue?.(correlation(KTy, t)) ?? Number.NaN);
    return { t, value: value(z), gap: value(z) + conjugate + t * dot(z, KTy) };
  };
  return {
    value,
    prox(v, step, out): void {
      const u = inner(v, unit);
      if (lambda * step > 0) h.prox(u, lambda * step * unit ** 2, u);
      out.set(v);
      for (const [k, j] of places.entries()) out[j] = u[k] / unit;
    },
    times: (factor) => scaledBy(factor * lambda, embedded),
    weakerThan: () => [...constants, ...(lambda ? [] : places)].sort((i, j) => i - j),
    nullThreshold: (KTy) => nullThreshold(h, correlation(KTy, 1)),
    fenchelGap: lambda === 0 || hasGap(h, places.length) ? fenchelGap : undefined,
  };
}

/** Whether h is least at 0, and any vector can be shrunk into the domain of h*, as for a norm. */
function hasGap(h: ConvexFunction, size: number): boolean {
  const origin = new Float64Array(size);
  if (h.value(origin) !== 0 || h.conjugateValue?.(origin) !== 0) return false;
  return (h.conjugateDomainScale?.(fillRandom(origin, 1)) ?? 0) > 0;
}

/** From the prox alone: 0 is optimal exactly when the prox of λh takes the correlations to 0. */
function nullThreshold(
  h: ConvexFunction,
  correlation: Float64Array,
): { lambda: number; fall: number } {
  const u = new Float64Array(correlation.length);
  const share = (lambda: number): number => {
    h.prox(correlation, lambda, u);
    return norm(u) / norm(correlation);
  };
  const leastWith = (isEnough: (lambda: number) => boolean): number => {
    let [low, high] = [-300, 300];
    for (let step = 0; step < 64; step++) {
      if (isEnough(2 ** ((low + high) / 2))) high = (low + high) / 2;
      else low = (low + high) / 2;
    }
    return high < 300 && low > -300 ? 2 ** high : 0;
  };
  const small = leastWith((lambda) => share(lambda) <= 1e-6);
  // A set, or a function that leaves some direction free, never takes them to 0.
  if (small === 0) return { lambda: maxAbs(correlation), fall: 0 };
  if (share(2 * small) <= 1e-12) {
    return { lambda: leastWith((lambda) => share(lambda) <= 1e-14) * (1 + 1e-13), fall: 0 };
  }
  return { lambda: 0, fall: 2 * small * dot(u, correlation) };
}
