import type { ConvexFunction } from "@grpda/prox";
import { gather } from "../gather.js";

/** Consecutive groups of coordinates. Group k has the size r = ‖units ∘ z‖ over its coordinates. */
export interface Groups {
  /** Group k runs from starts[k] up to starts[k + 1]. */
  readonly starts: Int32Array;
  /** For each coordinate, what turns it into the units in which it is penalised. Positive. */
  readonly units: Float64Array;
  /** Group k costs slopes[k]·r + curvatures[k]·r²/2. */
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
  /** The coordinates from this one on must not be negative. */
  readonly firstNonnegative: number;
}

/** Every penalty of `fit` at once: ℓ1, elastic net, groups, weights and signs. */
export class Penalty implements ConvexFunction {
  readonly groups: Groups;
  readonly count: number;
  readonly size: number;
  readonly strongConvexity: number;

  constructor(groups: Groups) {
    const { starts, units, curvatures } = groups;
    this.groups = groups;
    this.count = curvatures.length;
    this.size = units.length;
    let least = this.size > 0 ? Infinity : 0;
    for (let k = 0; k < this.count && least > 0; k++) {
      for (let j = starts[k]; j < starts[k + 1]; j++) {
        least = Math.min(least, curvatures[k] * units[j] ** 2);
      }
    }
    this.strongConvexity = least;
  }

  /** λ times this penalty. */
  times(lambda: number): Penalty {
    const { groups } = this;
    const slopes = groups.slopes.map((slope) => lambda * slope);
    return new Penalty({ ...groups, slopes, curvatures: groups.curvatures.map((c) => lambda * c) });
  }

  /** The penalty of some groups, given in increasing order, and their coordinates. */
  restrict(chosen: readonly number[]): { penalty: Penalty; coordinates: Int32Array } {
    const { groups } = this;
    const kept: number[] = [];
    const starts = new Int32Array(chosen.length + 1);
    chosen.forEach((k, place) => {
      for (let j = groups.starts[k]; j < groups.starts[k + 1]; j++) kept.push(j);
      starts[place + 1] = kept.length;
    });
    const coordinates = Int32Array.from(kept);
    const penalty = new Penalty({
      starts,
      units: gather(groups.units, kept),
      slopes: gather(groups.slopes, chosen),
      curvatures: gather(groups.curvatures, chosen),
      firstNonnegative: kept.filter((j) => j < groups.firstNonnegative).length,
    });
    return { penalty, coordinates };
  }

  get isPiecewiseLinear(): boolean {
    return this.count === this.size && this.groups.curvatures.every((c) => c === 0);
  }

  isUnpenalised(k: number): boolean {
    return this.groups.slopes[k] === 0 && this.groups.curvatures[k] === 0;
  }

  /** The size r of group k. */
  sizeOf(k: number, z: Float64Array): number {
    const { starts, units } = this.groups;
    if (starts[k + 1] === starts[k] + 1) return Math.abs(units[starts[k]] * z[starts[k]]);
    let squares = 0;
    for (let j = starts[k]; j < starts[k + 1]; j++) squares += (units[j] * z[j]) ** 2;
    return Math.sqrt(squares);
  }

  /**
   * How hard the loss pulls group k away from zero: the dual norm of −Kᵀy.
   *
   * @param rounding This much of each entry of Kᵀy is not counted.
   */
  pullOn(k: number, KTy: Float64Array, rounding: number = 0): number {
    const { starts, units, firstNonnegative } = this.groups;
    let squares = 0;
    for (let j = starts[k]; j < starts[k + 1]; j++) {
      const pull = (j < firstNonnegative ? Math.abs(KTy[j]) : -KTy[j]) - rounding;
      if (!(pull <= 0)) squares += (pull / units[j]) ** 2;
    }
    return Math.sqrt(squares);
  }

  /** The least multiple of the slopes that resists every pull. */
  dualNorm(KTy: Float64Array): number {
    const { slopes } = this.groups;
    let most = 0;
    for (let k = 0; k < this.count; k++) {
      if (slopes[k] > 0) most = Math.max(most, this.pullOn(k, KTy) / slopes[k]);
    }
    return most;
  }

  value(z: Float64Array): number {
    const { slopes, curvatures, firstNonnegative } = this.groups;
    for (let j = firstNonnegative; j < z.length; j++) if (z[j] < 0) return Infinity;
    let total = 0;
    for (let k = 0; k < this.count; k++) {
      const r = this.sizeOf(k, z);
      total += (slopes[k] + 0.5 * curvatures[k] * r) * r;
    }
    return total;
  }

  prox(v: Float64Array, step: number, out: Float64Array): void {
    const { starts, units, slopes, curvatures, firstNonnegative } = this.groups;
    for (let j = 0; j < v.length; j++) out[j] = j >= firstNonnegative && v[j] < 0 ? 0 : v[j];
    for (let k = 0; k < this.count; k++) {
      const j = starts[k];
      if (starts[k + 1] > j + 1) this.shrinkGroup(k, step * slopes[k], step * curvatures[k], out);
      else {
        const excess = Math.abs(out[j]) - step * slopes[k] * units[j];
        const stiffness = 1 + step * curvatures[k] * units[j] * units[j];
        out[j] = excess <= 0 ? 0 : (Math.sign(out[j]) * excess) / stiffness;
      }
    }
  }

  /**
   * With d the units, the prox is vⱼ·r / (r + (a + c·r)·dⱼ²), where the size r makes the vector
   * dⱼvⱼ / (r + (a + c·r)·dⱼ²) a unit one. The reciprocal of its norm is concave in r, and linear
   * if the units are equal, so Newton's method climbs to the root from 0.
   */
  private shrinkGroup(k: number, a: number, c: number, v: Float64Array): void {
    const { starts, units } = this.groups;
    let r = 0;
    for (let isMoving = a > 0; isMoving; ) {
      let squares = 0;
      let decay = 0;
      for (let j = starts[k]; j < starts[k + 1]; j++) {
        const d2 = units[j] * units[j];
        const divisor = r + (a + c * r) * d2;
        const term = d2 * (v[j] / divisor) ** 2;
        squares += term;
        decay += (term * (1 + c * d2)) / divisor;
      }
      const move = ((Math.sqrt(squares) - 1) * squares) / decay;
      if (move > 0) r += move;
      isMoving = move > 1e-9 * r;
    }
    const stiffness = a > 0 ? a / r + c : c;
    for (let j = starts[k]; j < starts[k + 1]; j++) {
      v[j] = stiffness < Infinity ? v[j] / (1 + stiffness * units[j] * units[j]) : 0;
    }
  }
}
