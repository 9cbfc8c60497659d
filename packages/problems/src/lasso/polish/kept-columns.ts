import { Gram } from "@grpda/linalg/internal";
import type { Design } from "../../design/design.js";
import { fillGram } from "../../design/selections.js";
import type { Primal } from "../judge.js";
import { placesOfLeast } from "../least.js";

/** The most columns whose Gram matrix is kept: 128 MB of it. */
const MAX_COLUMNS = 4096;
/** The most doubles in the copy of the columns. */
const MAX_COPIED = 2 ** 28;
/** The fewest columns that join at once. */
const LEAST_BATCH = 16;
/** A blocked Gram product does this many multiplications in the time that a product with K does one. */
const GRAM_SPEED = 3;
/** Single precision halves the cost of Gram products, and adds a round or two of refinement. */
const PRODUCTS_WORTH_ROUGHENING = 24;

/** The columns that have mattered so far, at unit norm, with their Gram matrix. */
export class KeptColumns {
  /** Multiplications so far. */
  work = 0;
  columns: readonly number[] = [];
  readonly most: number;
  readonly gram: Gram;
  private readonly design: Design;
  private readonly mayRoughen: boolean;
  private readonly isKept: Uint8Array;
  private readonly slack: Float64Array;

  /** @param mayRoughen Whether a large Gram matrix may be taken in single precision. */
  constructor(design: Design, mayRoughen: boolean) {
    const { columns, gramLength, operator } = design;
    this.design = design;
    this.mayRoughen = mayRoughen && gramLength > 0 && operator.backend === "simd";
    this.most = Math.min(columns, MAX_COLUMNS, Math.floor(MAX_COPIED / gramLength));
    this.gram = new Gram(gramLength, this.most, operator.backend);
    this.isKept = new Uint8Array(columns);
    this.slack = new Float64Array(columns);
  }

  get size(): number {
    return this.columns.length;
  }

  /** About what it would cost to take in a support of this size. */
  costOf(support: number): number {
    if (support > this.most) return Infinity;
    return (this.design.cost(Math.max(support - this.size, 0)) * support) / (2 * GRAM_SPEED);
  }

  /** Takes in the supports of a point and of a guess, and the worst violators, if they all fit. */
  takeIn(
    { x, gradient }: Primal,
    guess: Float64Array,
    lambdas: Float64Array,
    threads?: number,
  ): "done" | "fits if emptied" | "too many" {
    const { isKept, slack, design, most } = this;
    const { norms } = design;
    let [support, missing, violators] = [0, 0, 0];
    for (let j = 0; j < x.length; j++) {
      if (x[j] !== 0 || guess[j] !== 0) {
        support++;
        missing += 1 - isKept[j];
      } else if (Math.abs(gradient[j]) > lambdas[j] && !isKept[j] && norms[j] > 0) violators++;
    }
    if (missing + violators === 0) return "done";
    // A support hardly outgrows the rows, so fewer are let in as it nears them.
    const room = Math.max(design.rows - support, support >> 3);
    const batch = Math.max(Math.min(violators, support >> 1, room >> 1), this.leastBatch);
    if (this.size + missing + batch > most && most < design.columns) {
      return support + batch > most ? "too many" : "fits if emptied";
    }

    for (let j = 0; j < x.length; j++) {
      if (isKept[j] || norms[j] === 0) slack[j] = Infinity;
      else if (x[j] !== 0 || guess[j] !== 0) slack[j] = -Infinity;
      else slack[j] = (lambdas[j] - Math.abs(gradient[j])) / norms[j];
    }
    this.add(placesOfLeast(slack, missing + batch), threads);
    return "done";
  }

  private add(added: readonly number[], threads?: number): void {
    const { design, gram } = this;
    for (const j of added) this.isKept[j] = 1;
    const work = (design.cost(added.length) * (this.size + added.length / 2)) / GRAM_SPEED;
    this.columns = this.columns.concat(added);
    gram.extend(added.length, this.mayRoughen && work > PRODUCTS_WORTH_ROUGHENING * design.cost());
    fillGram(design, gram, this.columns, added, threads);
    this.work += gram.isRough ? work / 2 : work;
  }

  /** So many columns cost about as much to take in as one more pass over K, which they may save. */
  private get leastBatch(): number {
    const { columns, gramLength } = this.design;
    // The sparse columns that matter are the fullest, and a pass is cheap beside their products.
    if (gramLength === 0) return LEAST_BATCH;
    const even = Math.min(Math.sqrt(2 * columns), (GRAM_SPEED * columns) / this.size);
    return Math.max(LEAST_BATCH, Math.floor(even));
  }
}
