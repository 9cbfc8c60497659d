import type { LinearOperator } from "@grpda/linalg";
import { dot, maxAbs, norm, sum } from "@grpda/linalg/internal";
import { type ConvexFunction, conjugate } from "@grpda/prox";
import { type Blocks, blocksOf, largestInBlocks } from "../problem/blocks.js";
import { hardPartOf, projectOntoDomain } from "../problem/domain.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { leastAngle } from "./parallel-lines.js";
import { ROUNDING, rowSize, termSizes, typicalEntry } from "./rounding.js";
import { MISSES } from "./thresholds.js";

/**
 * How far one of the two optimality conditions is from holding. Its image, Kx or −Kᵀy, is compared
 * with a nearby target at which it would hold. A move is an entry of their difference.
 */
export interface Misses {
  /** The largest move of an entry, against the terms of its own row or block. */
  readonly strictMiss: number;
  /**
   * The same, with a floor added to the size of each row. Without one, the relative miss of a row
   * whose terms tend to zero would never fall.
   */
  readonly miss: number;
  /**
   * This side's share of the duality gap, h(v) + h*(target) − ⟨v, target⟩, plus Σ |move|·|v| over
   * the moves beyond rounding, which to first order is how far they let the objective stray.
   */
  readonly gap: number;
}

/** What the entries of an image are measured against. */
export interface MissScales {
  /** The size of the terms in each entry. */
  readonly sizes: Float64Array;
  /** For rows, the same without an offset in x. */
  readonly beyondOffset?: Float64Array;
  /** Stands in for the norm of the other variable (x for the rows) when that is vanishing. */
  readonly leastNorm: number;
  /** The absolute tolerance, which is taken off each move. */
  readonly allowance: number;
}

/** One condition, entry by entry: Kx ∈ ∂f*(y) on the rows, or −Kᵀy ∈ ∂g(x) on the columns. */
export class Condition {
  private readonly K: LinearOperator;
  private readonly isRows: boolean;
  /** f* or g, and its conjugate. */
  private readonly h: ConvexFunction;
  private readonly dual: ConvexFunction;
  private readonly blocks: Blocks;
  /** The size of the terms in each entry of the image, if the other variable were all ones. */
  private readonly unitSizes: Float64Array;
  /**
   * The linear part of g, if g is a quadratic with a matrix. Such a g is a single block, so this
   * gives each column a scale of its own.
   */
  private readonly slope: Float64Array | undefined;
  private angle: number | undefined;

  constructor({ K, g, fConjugate }: Saddle, of: "rows" | "columns") {
    this.K = K;
    this.isRows = of === "rows";
    this.h = this.isRows ? fConjugate : g;
    this.dual = conjugate(this.h);
    this.blocks = blocksOf(this.h, K[of]);
    this.unitSizes = unitSizes(K, this.isRows);
    const parts = this.isRows ? undefined : g.decompose?.(K.columns);
    const isQuadratic =
      parts && (parts.Q ?? parts.terms) && hardPartOf(g, K.columns) !== g && !parts.rest;
    this.slope = isQuadratic ? (parts.slope ?? new Float64Array(K.columns)) : undefined;
  }

  /** The miss divided by the least angle between rows, or columns, that are nearly parallel. */
  magnified(miss: number): number {
    if (miss === 0) return 0;
    const { K } = this;
    this.angle ??= this.isRows
      ? leastAngle(K.rows, K.columns, K.apply.bind(K))
      : leastAngle(K.columns, K.rows, K.applyAdjoint.bind(K));
    return miss / this.angle;
  }

  /**
   * The target is the nearest point at which the conjugate is finite. If that gives no useful gap,
   * because the conjugate is unknown or a huge bound inflates it, the target is the subgradient
   * that one proximal step finds.
   *
   * @param enough A gap that is small enough to need no second target.
   */
  misses(point: Point, scales: MissScales, enough: number): Misses {
    const { h, dual, blocks, isRows, unitSizes, slope: costs } = this;
    const { sizes, beyondOffset, leastNorm, allowance } = scales;
    const [v, other] = isRows ? [point.y, point.x] : [point.x, point.y];
    const image = isRows ? point.Kx : point.KTy.map((entry) => -entry);
    const isVanishing = norm(other) < MISSES.vanishing * leastNorm;
    const floor = isVanishing
      ? leastNorm / Math.sqrt(other.length)
      : Math.max(typicalEntry(other), MISSES.leastTypical * maxAbs(other));
    const ownSizes = sizes.slice();
    largestInBlocks(blocks, sizes);

    /**
     * @param bounds The sizes of the constraints' bounds. A nonzero one gets no
     * floor, which could dwarf it.
     */
    function measure(target: Float64Array, fenchelGap: number, bounds?: Float64Array): Misses {
      let [strictMiss, worst, total, gap] = [0, 0, 0, Math.abs(fenchelGap)];
      for (let i = 0; i < v.length; i++) {
        const move = Math.abs(image[i] - target[i]);
        const own = Math.max(Math.abs(image[i]), Math.abs(target[i]));
        const cost = bounds && costs ? Math.abs(costs[i]) : 0;
        const size = Math.max(cost > 0 ? ownSizes[i] : sizes[i], own, cost);
        if (move > ROUNDING * Math.max(ownSizes[i], own)) gap += move * Math.abs(v[i]);
        if (move <= ROUNDING * size) continue;
        const padding = bounds?.[i] || cost ? 0 : floor * unitSizes[i];
        const moved = beyondOffset ? rowSize(size, beyondOffset[i] + move) : size;
        const reference = isRows && bounds ? Math.min(rowSize(size, bounds[i]), moved) : size;
        const miss = Math.max(move - allowance, 0) / (reference + padding);
        strictMiss = Math.max(strictMiss, move / size);
        worst = Math.max(worst, miss);
        total += miss;
      }
      // Each of the user's constraints must hold. The other conditions only affect the objective.
      const isHard = isRows && bounds !== undefined;
      return {
        strictMiss,
        miss: isHard ? worst : Math.max(total / v.length, MISSES.ofWorst * worst),
        gap,
      };
    }

    const value = h.value(v);
    const nearest = Number.isFinite(dual.value(image)) ? image : projectOntoDomain(dual, image);
    const bounds = largestInBlocks(blocks, nearest.map(Math.abs));
    const projected = measure(nearest, value + dual.value(nearest) - dot(v, nearest), bounds);
    // A quadratic has no bound to inflate its gap, and a step would miss its flat directions.
    if (projected.gap <= enough || (costs && projected.gap < Infinity)) return projected;

    // A step that is too short would be lost in the rounding of v. One that is too long does no harm.
    const shortest = Math.sqrt(Number.EPSILON) * maxAbs(v) || 1;
    const steps = v.map(
      (entry, i) =>
        Math.max(Math.abs(entry), shortest) / (Math.max(sizes[i], Math.abs(image[i])) || 1e-30),
    );
    largestInBlocks(blocks, steps);
    const next = v.map((entry, i) => entry + steps[i] * image[i]);
    blocks.prox(next, steps, next);
    const slope = image.map((entry, i) => entry + (v[i] - next[i]) / steps[i]);
    const rises = slope.map((entry, i) => entry * (v[i] - next[i]));
    const bregman = Math.abs(value - h.value(next) - sum(rises));
    // The rounding of the sum is added, since after a long step it could hide the gap.
    const stepped = measure(slope, bregman + Number.EPSILON * sum(rises.map(Math.abs)));
    const isBetter = !Number.isFinite(projected.gap) || stepped.gap <= enough;
    if (!isBetter) return projected;
    return {
      strictMiss: Math.max(stepped.strictMiss, projected.strictMiss),
      miss: Math.max(stepped.miss, projected.miss),
      gap: stepped.gap,
    };
  }
}

function unitSizes(K: LinearOperator, isRows: boolean): Float64Array {
  return termSizes(K, isRows ? "x" : "y", new Float64Array(isRows ? K.columns : K.rows).fill(1));
}
