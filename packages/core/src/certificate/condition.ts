import type { LinearOperator } from "@grpda/linalg";
import { dot } from "@grpda/linalg/internal";
import { type ConvexFunction, conjugate } from "@grpda/prox";
import { type Blocks, blocksOf, largestInBlocks } from "../problem/blocks.js";
import { projectOntoDomain } from "../problem/domain.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { termSizes, typicalEntry } from "./rounding.js";

/** How well one of the two optimality conditions holds, once its image is moved to a target. */
export interface Fit {
  /** The largest move of an entry, against the terms of its own row or block. */
  readonly strictMiss: number;
  /** The same, with a floor under the rows whose terms die away, for which that never falls. */
  readonly miss: number;
  /** h(v) + h*(target) − ⟨v, target⟩: this side's share of the duality gap. */
  readonly gap: number;
  /** Σ |move|·|v|, which to first order is how far the move lets the objective stray. */
  readonly effect: number;
  /** Σ |v|·(the terms of its entry of the image), whose rounding both of those carry. */
  readonly terms: number;
}

/** One condition, entry by entry: Kx ∈ ∂f*(y) on the rows, or −Kᵀy ∈ ∂g(x) on the columns. */
export class Condition {
  private readonly K: LinearOperator;
  private readonly isRows: boolean;
  /** f* or g, and its conjugate. */
  private readonly h: ConvexFunction;
  private readonly dual: ConvexFunction;
  private readonly blocks: Blocks;

  constructor({ K, g, fConjugate }: Saddle, of: "rows" | "columns") {
    this.K = K;
    this.isRows = of === "rows";
    this.h = this.isRows ? fConjugate : g;
    this.dual = conjugate(this.h);
    this.blocks = blocksOf(this.h, K[of]);
  }

  /**
   * The target is the nearest point at which the conjugate is finite. Where that says too little,
   * because the conjugate is unknown or a huge bound inflates it, it is a subgradient near the image.
   *
   * @param isEnough Whether the first fit will do.
   */
  fit(point: Point, allowance: number, isEnough: (fit: Fit) => boolean): Fit {
    const { K, h, dual, blocks, isRows } = this;
    const [v, other] = isRows ? [point.y, point.x] : [point.x, point.y];
    const image = isRows ? point.Kx : point.KTy.map((entry) => -entry);
    const side = isRows ? "x" : "y";
    const sizes = termSizes(K, side, other).map((size, i) => Math.max(size, Math.abs(image[i])));
    const floors = termSizes(K, side, other.slice().fill(typicalEntry(other)));
    largestInBlocks(blocks, sizes);

    const measure = (target: Float64Array, gap: number, isFloored: (i: number) => boolean): Fit => {
      let [strictMiss, miss, effect, terms] = [0, 0, 0, 0];
      for (let i = 0; i < v.length; i++) {
        const move = Math.abs(image[i] - target[i]);
        const size = Math.max(sizes[i], Math.abs(target[i]));
        terms += size * Math.abs(v[i]);
        if (move === 0) continue;
        effect += move * Math.abs(v[i]);
        strictMiss = Math.max(strictMiss, move / size);
        miss = Math.max(miss, (move - allowance) / (size + (isFloored(i) ? floors[i] : 0)));
      }
      return { strictMiss, miss, gap, effect, terms };
    };

    const value = h.value(v);
    const nearest = Number.isFinite(dual.value(image)) ? image : projectOntoDomain(dual, image);
    const bounds = largestInBlocks(blocks, nearest.map(Math.abs));
    const gap = value + dual.value(nearest) - dot(v, nearest);
    const projected = measure(nearest, gap, (i) => bounds[i] === 0);
    if (isEnough(projected)) return projected;

    const typical = typicalEntry(v) || 1;
    const reach = largestInBlocks(
      blocks,
      v.map((entry) => Math.abs(entry) || typical),
    );
    const steps = reach.map((size, i) => size / (sizes[i] || floors[i] || 1));
    const next = v.map((entry, i) => entry + steps[i] * image[i]);
    blocks.prox(next, largestInBlocks(blocks, steps), next);
    const slope = image.map((entry, i) => entry + (v[i] - next[i]) / steps[i]);
    const rise = slope.reduce((sum, entry, i) => sum + entry * (v[i] - next[i]), 0);
    const stepped = measure(slope, value - h.value(next) - rise, () => true);
    const isBetter = !Number.isFinite(gap) || isEnough(stepped);
    return isBetter ? { ...stepped, miss: Math.max(stepped.miss, projected.miss) } : projected;
  }
}
