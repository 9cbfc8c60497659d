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
import { correlationOf, type Penalty, type Separable } from "../penalties/penalty.js";
import { GRAM } from "../tuning.js";
import { Support } from "./support.js";

/**
 * The loss's Hessian on the coordinates that have mattered so far, with its factor on the support.
 * That of a quadratic only grows. Any other is updated after each step, and formed again when stale.
 */
export class Hessian {
  coordinates: readonly number[] = [];
  /** The Hessian is `unit` times the Gram matrix of `support`, whose diagonal is about 1. */
  unit = 1;
  readonly support: Support;
  private readonly design: Design;
  private readonly loss: Loss;
  private readonly most: number;
  private readonly isHeld: Uint8Array;
  private additions = 0;
  /** Those of the Gram matrix, if the Hessian changes. */
  private entries: Float64Array = new Float64Array(0);

  constructor(design: Design, loss: Loss) {
    const { K, rows, isDense, source } = design;
    const copied = isDense && loss.quadratic ? Math.floor(GRAM.mostCopied / rows) : Infinity;
    this.design = design;
    this.loss = loss;
    this.most = Math.min(K.columns, GRAM.mostColumns, copied);
    this.support = new Support(ColumnGram.growing(source, this.most), this.most, K.rows, K.backend);
    this.isHeld = new Uint8Array(K.columns);
    if (loss.quadratic?.weights) this.unit = sum(loss.quadratic.weights) / rows;
  }

  get size(): number {
    return this.coordinates.length;
  }

  /** About what it would cost to take in a support of this size. */
  costOf(support: number): number {
    if (support > this.most) return Infinity;
    if (!this.loss.quadratic) return this.design.hessianCost(support);
    return (this.design.cost(Math.max(support - this.size, 0)) * support) / (2 * GRAM.speed);
  }

  /** The coordinates to take in, if there is room: the support of a point, and its worst violators. */
  wanted({ penalty }: Objective, point: Primal): number[] | undefined {
    const { design, most, isHeld, size } = this;
    const { z } = point;
    if (size === z.length) return [];
    const { support, missing, violators } = this.survey(penalty, point);
    if (missing + violators === 0) return [];
    const batch = Math.max(Math.min(violators, (support >> 1) - missing), this.leastBatch(support));
    if (size + missing + batch > most && most < z.length) return undefined;
    // All the columns, in their order, are read where they lie.
    if (size === 0 && batch >= z.length) return [...z.keys()];
    const slack = new Float64Array(z.length);
    penalty.blocks?.slack(z, point.gradient, 1, slack);
    for (let j = 0, { norms } = design; j < z.length; j++) {
      if (isHeld[j] || norms[j] === 0) slack[j] = Infinity;
    }
    return placesOfLeast(slack, missing + batch);
  }

  /** Lets go of every coordinate, before a changing Hessian is formed on those that matter now. */
  clear(): void {
    this.isHeld.fill(0);
    this.coordinates = [];
  }

  /** A constant Hessian is bordered with the new coordinates. Any other is taken afresh at the point. */
  add(added: readonly number[], point: Primal, threads?: number): void {
    const { design, loss, support } = this;
    for (const j of added) this.isHeld[j] = 1;
    this.coordinates = this.coordinates.concat(added);
    this.additions++;
    if (loss.quadratic) {
      const weights = loss.quadratic.weights?.map((weight) => weight / this.unit);
      support.gram.extend(design.source, this.coordinates, { weights, threads });
      support.work += (design.cost(added.length) * (this.size - added.length / 2)) / GRAM.speed;
      return;
    }
    this.coordinates = [...this.coordinates].sort((i, j) => i - j);
    const curvature = loss.curvature?.(point.eta, point.slopes) as Curvature;
    let trace = 0;
    for (let c = 0; c < design.outputs; c++) trace += sum(curvature.block(c, c));
    this.unit = trace / design.K.rows || 1;
    this.entries = hessianOn(design, this.coordinates, curvature, this.unit);
    support.use(ColumnGram.of(this.entries, design.source.table.backend));
    support.work += design.hessianCost(this.size);
  }

  /** The point with these values at the coordinates that are held, and 0 elsewhere. */
  pointAt(objective: Objective, x: Float64Array): Primal {
    const { design, loss } = this;
    const z = scatter(x, this.coordinates, design.K.columns);
    if (!design.isDense || !loss.quadratic || loss.quadratic.weights)
      return new Primal(objective, z);
    // The Gram matrix has a copy of these columns, which is faster to read than the table.
    const eta = new Float64Array(design.rows);
    this.support.gram.combine(x, eta);
    design.products++;
    return new Primal(objective, z, { eta });
  }

  /** The BFGS update of a changing Hessian along a step, unless factorising again would cost more than it saves. */
  update(from: Primal, to: Primal): void {
    const { design, coordinates, size, entries, unit, support } = this;
    if (size ** 3 > GRAM.speed * design.cost()) return;
    const [s, y] = [gather(to.z, coordinates), gather(to.gradient, coordinates)];
    addScaled(s, s, -1, gather(from.z, coordinates));
    combine(y, 1 / unit, y, -1 / unit, gather(from.gradient, coordinates));
    const Gs = new Float64Array(size);
    support.gram.addProduct(s, Gs);
    const [sy, sGs] = [dot(s, y), dot(s, Gs)];
    if (!(sy > 0 && sGs > 0 && unit * norm(y) > GRAM.leastUpdate * norm(to.slopes))) return;
    for (let p = 0; p < size; p++) {
      const [a, b] = [y[p] / sy, Gs[p] / sGs];
      for (let q = 0; q < size; q++) entries[p * size + q] += a * y[q] - b * Gs[q];
    }
    support.use(ColumnGram.of(entries, design.source.table.backend));
  }

  /** Counts the coordinates in use, and those that must or should join. */
  private survey(
    { separable, signed }: Penalty,
    { z, gradient }: Primal,
  ): Record<"support" | "missing" | "violators", number> {
    const { isHeld } = this;
    const { norms } = this.design;
    const { lambda, slopes } = separable as Separable;
    const counts = { support: 0, missing: 0, violators: 0 };
    for (let j = 0; j < z.length; j++) {
      const slope = lambda * slopes[j];
      if (Math.abs(gradient[j]) < slope && z[j] === 0) continue;
      const isIn = z[j] !== 0 || (slope === 0 && norms[j] > 0);
      if (isIn) counts.support++;
      if (isHeld[j] || norms[j] === 0) continue;
      if (isIn) counts.missing++;
      else if (correlationOf(j, gradient, signed) > slope) counts.violators++;
    }
    return counts;
  }

  /** So many columns cost about as much to take in as one more pass over K, which they may save. */
  private leastBatch(support: number): number {
    const { design, size } = this;
    const { columns } = design.K;
    // Each addition forms a changing Hessian again, so it takes more at once.
    if (!this.loss.quadratic)
      return Math.max(support >> 1, design.isTall ? GRAM.tallBatch : GRAM.leastBatch);
    // The sparse columns that matter are the fullest, and a pass is cheap beside their products.
    // But each addition copies the earlier ones, so after a few all the rest are taken.
    const isRestDue = this.additions >= GRAM.sparseAdditions && columns ** 2 <= design.cost();
    if (!design.isDense) return isRestDue ? columns : GRAM.leastBatch;
    // The new entries of the Gram matrix are as many as the columns of K. No support outgrows the rows.
    const even = Math.hypot(size, Math.sqrt(2 * columns)) - size;
    return Math.max(GRAM.leastBatch, Math.floor(Math.min(even, design.rows)));
  }
}
