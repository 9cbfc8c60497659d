import { maxAbs } from "@grpda/linalg/internal";
import { projectOntoDomain } from "../problem/domain.js";
import type { Saddle } from "../problem/saddle.js";
import { termSizes, typicalEntry } from "./rounding.js";

/** So long a step takes a prox to a minimiser. */
const LONG_STEP = 1e30;

/**
 * The offset that g gives to x, by its bounds or by where it is least. The terms of Kx grow with it,
 * and must not excuse a miss as large as all that x has moved from there.
 */
export class Offset {
  private readonly saddle: Saddle;
  private readonly corner: Float64Array;
  private readonly minimiser: Float64Array;

  constructor(saddle: Saddle) {
    const zero = new Float64Array(saddle.K.columns);
    this.saddle = saddle;
    this.corner = projectOntoDomain(saddle.g, zero);
    this.minimiser = zero.slice();
    saddle.g.prox(zero, LONG_STEP, this.minimiser);
  }

  /** The size of the terms in each row, without the offset. Undefined if there is none. */
  termsBeyond(x: Float64Array): Float64Array | undefined {
    const { corner, minimiser } = this;
    if (!(maxAbs(corner) + maxAbs(minimiser) > 0)) return undefined;
    const moves = x.map((entry, j) =>
      Math.min(Math.abs(entry - corner[j]), Math.abs(entry - minimiser[j])),
    );
    const typical = typicalEntry(moves);
    return termSizes(
      this.saddle.K,
      "x",
      moves.map((move) => Math.max(move, typical)),
    );
  }
}
