import { forgivingValue } from "../calculus/forgiving-value.js";
import type { Side } from "../calculus/sides.js";
import { scaleThrough } from "../calculus/stretch.js";
import { roundingOfSum } from "../domain.js";
import { maxNorm, norm, spoils } from "../numerics/vectors.js";
import type { Spectrum } from "./spectra/spectrum.js";

/**
 * X ↦ h(the spectrum of X), for an h that ignores the order of its entries. Its prox is that of h
 * on the spectrum, and its conjugate is h* lifted in the same way (Lewis's theorem).
 */
export function lifted(
  h: Side,
  rows: number,
  columns: number,
  factorise: (x: Float64Array) => Spectrum,
): Side {
  const spectrum = (x: Float64Array): Float64Array =>
    maxNorm(x) < Infinity ? factorise(x).values : Float64Array.of(Number.NaN);
  const value = forgivingValue(h, roundingOfSum(rows + columns));
  return {
    size: rows * columns,
    value: value && ((x) => value(spectrum(x), Float64Array.of(norm(x)))),
    prox(v, step, out): void {
      if (spoils(v, out)) return;
      const { values, rebuild } = factorise(v);
      const moved = new Float64Array(values.length);
      h.prox(values, step, moved);
      rebuild(moved, out);
    },
    domainScale: scaleThrough(h.domainScale, spectrum),
  };
}
