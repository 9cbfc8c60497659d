import type { Point } from "../problem/point.js";
import type { State } from "../result.js";

/**
 * A state whose vectors are worked out only if they are looked at, so that a `stop` that reads
 * none of them costs no products. They are own properties, and so survive a spread.
 */
export function lazyState(figures: Omit<State, keyof Point>, read: () => Point): State {
  const { iteration, seconds, objective, gap, error, threshold } = figures;
  const { tau, beta, extraTrials, products, average } = figures;
  let point: Point | undefined;
  const vectors = (): Point => (point ??= read());
  // biome-ignore format: a spread of the figures would cost more than a small problem's iteration
  return {
    iteration, seconds, objective, gap, error, threshold, tau, beta, extraTrials, products, average,
    get x() { return vectors().x; },
    get y() { return vectors().y; },
    get Kx() { return vectors().Kx; },
    get KTy() { return vectors().KTy; },
  };
}
