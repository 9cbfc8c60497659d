import { addScaled, combine } from "@grpda/linalg/internal";
import { copyPair, zeroPair } from "../problem/point.js";
import type { Reflection, Saddle } from "../problem/saddle.js";

/** The arithmetic of Halpern's iteration for any problem, from its products and proxes. */
export function generalReflection({ K, g, fConjugate }: Saddle): Reflection {
  const [w, anchor, image, reflected] = [zeroPair(K), zeroPair(K), zeroPair(K), zeroPair(K)];
  return {
    anchorAt(pair): void {
      copyPair(anchor, pair);
      copyPair(w, pair);
    },
    step(tau, sigma, weight): void {
      K.applyAdjoint(w.y, image.x);
      addScaled(image.x, w.x, -tau, image.x);
      g.prox(image.x, tau, image.x);
      combine(reflected.x, 2, image.x, -1, w.x);
      K.apply(reflected.x, image.y);
      addScaled(image.y, w.y, sigma, image.y);
      fConjugate.prox(image.y, sigma, image.y);
      combine(reflected.y, 2, image.y, -1, w.y);
      combine(w.x, weight, reflected.x, 1 - weight, anchor.x);
      combine(w.y, weight, reflected.y, 1 - weight, anchor.y);
    },
    read(imageOut, reflectedOut): void {
      copyPair(imageOut, image);
      copyPair(reflectedOut, reflected);
    },
  };
}
