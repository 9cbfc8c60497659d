import type { LinearOperator } from "@grpda/linalg";
import { maxAbs } from "@grpda/linalg/internal";
import type { DataScale } from "../problem/data-scale.js";
import { type Point, refreshProducts, zeroPoint } from "../problem/point.js";
import type { Incumbent } from "./incumbent.js";

/** A value this small beside the data may be converging to zero, which it would never reach. */
const NEGLIGIBLE = 1e-9;

/**
 * An objective that tends to zero has no relative accuracy until what makes it is exactly 0. So the
 * iterate is also offered with its least entries cleared, and with y = 0.
 */
export function offerZeros(
  incumbent: Incumbent,
  K: LinearOperator,
  scale: DataScale,
  { x, y, Kx }: Point,
): void {
  const { latest } = incumbent;
  if (!(Math.abs(latest.objective) <= NEGLIGIBLE * scale.gain * scale.x * scale.y)) return;
  const least = NEGLIGIBLE * Math.max(scale.x, maxAbs(x));
  if (x.some((entry) => entry !== 0 && Math.abs(entry) <= least)) {
    const cleared = x.map((entry) => (Math.abs(entry) > least ? entry : 0));
    incumbent.offerVariant(refreshProducts(K, { ...zeroPoint(K), x: cleared, y }));
  }
  if (!latest.holds && latest.kind === "residuals")
    incumbent.offerVariant({ ...zeroPoint(K), x, Kx });
}
