import {
  addScaled,
  ColumnGram,
  combine,
  dot,
  gather,
  norm,
  scatter,
  sum,
} from "@grpda/linalg/internal";
import { hessianOn } from "../data/coordinates.js";
import type { Design } from "../data/design.js";
import { placesOfLeast } from "../data/vectors.js";
import { type Objective, Primal } from "../engine/objective.js";
import type { Curvature, Loss } from "../losses/loss.js";
import { type Penalty, pullOn, type Separable } from "../penalties/penalty.js";
import { GRAM } from "../tuning.js";

/** The coordinates that have mattered so far, with the loss's Hessian on them. */
export class KeptColumns {
  /** Multiplications so far. */
  work = 0;
  columns: readonly number[] = [];
  readonly most: number;
  /** The Hessian is `unit` times this matrix, whose diagonal is about 1. */
  gram: ColumnGram;
  unit = 1;
  private readonly design: Design;
  private readonly loss: Loss;
  private additions = 0;
  private readonly isKept: Uint8Array;
  /** Those of `gram`, if the Hessian changes. */
  private entries: Float64Array = new Float64Array(0);

  constructor(design: Design, loss: Loss) {
    const { K, rows, isDense, source } = design;
    this.design = design;
    this.loss = loss;
    const copied = isDense && loss.quadratic ? Math.floor(GRAM.mostCopied / rows) : Infinity;
    this.most = Math.min(K.columns, GRAM.mostColumns, copied);
    this.gram = ColumnGram.growing(source, this.most);
    this.isKept = new Uint8Array(K.columns);
    if (loss.quadratic?.weights) this.unit = sum(loss.quadratic.weights) / rows;
  }

  get size(): number {
    return this.columns.length;
  }

  /** About what it would cost to take in a support of this size. */
  costOf(support: number): number {
    if (support > this.most) return Infinity;
    if (!this.loss.quadratic) return this.design.hessianCost(support);
    return (this.design.cost(Math.max(support - this.size, 0)) * support) / (2 * GRAM.speed);
  }

  /** The coordinates to take in, if there is room: the supports of a point and of a guess, and the worst violators. */
  wanted({ penalty }: Objective, point: Primal, guess: Float64Array): number[] | undefined {
    const { design, most, isKept } = this;
    const { z } = point;
    if (this.size === z.length) return [];
    const { support, missing, violators } = this.survey(penalty, point, guess);
    if (missing + violators === 0) return [];
    const batch = Math.max(Math.min(violators, support >> 1), this.leastBatch(support));
    if (this.size + missing + batch > most && most < z.length) return undefined;
    // All the columns, in their order, are read where they lie.
    if (this.size === 0 && batch >= z.length) return [...z.keys()];
    const slack = new Float64Array(z.length);
    penalty.blocks?.slack(z, point.gradient, 1, slack);
    for (let j = 0, { norms } = design; j < z.length; j++) {
      if (isKept[j] || norms[j] === 0) slack[j] = Infinity;
      else if (guess[j] !== 0) slack[j] = -Infinity;
    }
    return placesOfLeast(slack, missing + batch);
  }

  /** A constant Hessian is bordered with the new columns. Any other is taken afresh at the point. */
  add(added: readonly number[], point: Primal, threads?: number): void {
    const { design, loss } = this;
    const cost = (design.cost(added.length) * (this.size + added.length / 2)) / GRAM.speed;
    for (const j of added) this.isKept[j] = 1;
    this.columns = this.columns.concat(added);
    this.additions++;
    if (loss.quadratic) {
      const weights = loss.quadratic.weights?.map((weight) => weight / this.unit);
      this.gram.extend(design.source, this.columns, { weights, threads });
      this.work += cost;
      return;
    }
    this.columns = [...this.columns].sort((i, j) => i - j);
    const curvature = loss.curvature?.(point.eta, point.slopes) as Curvature;
    this.unit = 0;
    for (let c = 0; c < design.outputs; c++)
      this.unit += sum(curvature.block(c, c)) / design.K.rows;
    this.unit ||= 1;
    this.load(hessianOn(design, this.columns, curvature, this.unit));
    this.work += design.hessianCost(this.size);
  }

  /** The point with these values at the kept coordinates, and 0 elsewhere. */
  pointAt(objective: Objective, x: Float64Array): Primal {
    const { design, loss } = this;
    const z = scatter(x, this.columns, design.K.columns);
    if (!design.isDense || !loss.quadratic || loss.quadratic.weights)
      return new Primal(objective, z);
    // The Gram matrix has a copy of these columns, which is faster to read than the table.
    const eta = new Float64Array(design.rows);
    this.gram.combine(x, eta);
    design.products++;
    return new Primal(objective, z, { eta });
  }

  /** Corrects a changing Hessian along a step, by the formula of Broyden, Fletcher, Goldfarb and Shanno. */
  learn(from: Primal, to: Primal): void {
    const { columns, size, entries, unit } = this;
    if (size ** 3 > GRAM.speed * this.design.cost()) return;
    const [s, y] = [gather(to.z, columns), gather(to.gradient, columns)];
    addScaled(s, s, -1, gather(from.z, columns));
    combine(y, 1 / unit, y, -1 / unit, gather(from.gradient, columns));
    const Gs = new Float64Array(size);
    this.gram.addProduct(s, Gs);
    const [seen, expected] = [dot(s, y), dot(s, Gs)];
    // The rounding of a short step would hide which columns depend on others.
    if (!(seen > 0 && expected > 0 && unit * norm(y) > GRAM.leastLesson * norm(to.slopes))) return;
    for (let p = 0; p < size; p++) {
      const [gain, loss] = [y[p] / seen, Gs[p] / expected];
      for (let q = 0; q < size; q++) entries[p * size + q] += gain * y[q] - loss * Gs[q];
    }
    this.load(entries);
  }

  /** Counts the coordinates in use, and those that must or should join. */
  private survey(
    { separable, signed }: Penalty,
    { z, gradient }: Primal,
    guess: Float64Array,
  ): Record<"support" | "missing" | "violators", number> {
    const { isKept } = this;
    const { norms } = this.design;
    const { lambda, slopes } = separable as Separable;
    const counts = { support: 0, missing: 0, violators: 0 };
    for (let j = 0; j < z.length; j++) {
      const slope = lambda * slopes[j];
      if (Math.abs(gradient[j]) < slope && z[j] === 0 && guess[j] === 0) continue;
      const isIn = z[j] !== 0 || guess[j] !== 0 || (slope === 0 && norms[j] > 0);
      if (isIn) counts.support++;
      if (isKept[j] || norms[j] === 0) continue;
      if (isIn) counts.missing++;
      else if (pullOn(j, gradient, signed) > slope) counts.violators++;
    }
    return counts;
  }

  private load(entries: Float64Array): void {
    this.entries = entries;
    this.gram.release();
    this.gram = ColumnGram.of(entries, this.design.source.table.backend);
  }

  /** So many columns cost about as much to take in as one more pass over K, which they may save. */
  private leastBatch(support: number): number {
    const { design, size } = this;
    const { columns } = design.K;
    // Each addition forms a changing Hessian again, so it takes more at once.
    if (!this.loss.quadratic)
      return Math.max(support >> 1, design.isTall ? GRAM.tallBatch : GRAM.leastBatch);
    // The sparse columns that matter are the fullest, and a pass is cheap beside their products.
    // But each addition copies the kept ones, and after some the rest are as well taken at once.
    const isRestDue = this.additions >= GRAM.sparseAdditions && columns ** 2 <= design.cost();
    if (!design.isDense) return isRestDue ? columns : GRAM.leastBatch;
    const even = Math.min(Math.sqrt(2 * columns), (GRAM.speed * columns) / size);
    return Math.max(GRAM.leastBatch, Math.floor(even));
  }
}
