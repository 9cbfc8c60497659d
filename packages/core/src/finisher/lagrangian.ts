import { addScaled, dot, maxAbs } from "@grpda/linalg/internal";
import { conjugate } from "@grpda/prox";
import { termSizes } from "../certificate/rounding.js";
import { type Blocks, blocksOf, largestInBlocks } from "../problem/blocks.js";
import { hardPartOf, projectOntoDomain } from "../problem/domain.js";
import type { Pair } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { LAGRANGIAN } from "../tuning/finishers.js";

/**
 * The augmented Lagrangian of min g(x) + f(Kx), as a function of w = (x, Kx). Its gradient is
 * s = prox of σ(g*, f*) at v = anchor + σw, so it is smooth whatever g and f are, and needs only
 * their proxes. The second part of s is y.
 */
export class Lagrangian {
  readonly w: Float64Array;
  readonly s: Float64Array;
  readonly sigma: Float64Array;
  /** The natural size of each entry of w, and of s; and that of the terms in each entry of w. */
  readonly primal: Float64Array;
  readonly dual: Float64Array;
  readonly terms: Float64Array;
  private readonly anchor: Float64Array;
  private readonly v: Float64Array;
  private readonly penalties: Float64Array;
  private readonly misses: Float64Array;
  private readonly spans: Float64Array;
  private readonly trial: Float64Array;
  private readonly saddle: Saddle;
  private readonly blocks: readonly [Blocks, Blocks];
  private readonly n: number;

  constructor(saddle: Saddle, { x, y }: Pair) {
    const { K, g, fConjugate } = saddle;
    const n = K.columns;
    const vector = (): Float64Array => new Float64Array(n + K.rows);
    this.saddle = saddle;
    this.n = n;
    this.blocks = [blocksOf(conjugate(g), n), blocksOf(fConjugate, K.rows)];
    [this.w, this.s, this.sigma, this.anchor, this.v] = Array.from({ length: 5 }, vector);
    [this.primal, this.dual, this.terms, this.spans, this.trial] = Array.from(
      { length: 5 },
      vector,
    );
    this.penalties = vector().fill(LAGRANGIAN.penalty.first);
    this.misses = vector().fill(Infinity);
    this.w.set(x);
    this.s.set(y, n);
    K.apply(x, this.w.subarray(n));
    K.applyAdjoint(
      y.map((entry) => -entry),
      this.s.subarray(0, n),
    );
    this.chooseSigma();
  }

  /** Starts a round, anchored at the present multipliers. */
  beginRound(): void {
    const { w, s, v, n } = this;
    this.saddle.K.apply(w.subarray(0, n), w.subarray(n));
    this.anchor.set(s);
    v.set(s);
    this.gradientAt(w, 1, v, s);
    for (let i = 0; i < v.length; i++) {
      // A central difference over this span has as much error from rounding as from curvature.
      const size = this.dual[i];
      this.spans[i] = size * Math.cbrt(Number.EPSILON * (1 + Math.abs(v[i]) / size));
    }
    this.largest(this.spans);
  }

  /**
   * Ends a round, and raises the penalties that did too little. False if no multiplier
   * changed by more than rounding.
   */
  endRound(): boolean {
    const { s, anchor, sigma, terms, penalties, misses } = this;
    const now = this.largest(s.map((entry, i) => Math.abs(entry - anchor[i]) / sigma[i]));
    let isOpen = false;
    for (let i = 0; i < s.length; i++) {
      if (!(now[i] > 8 * Number.EPSILON * terms[i])) continue;
      isOpen = true;
      if (now[i] > LAGRANGIAN.penalty.enough * misses[i])
        penalties[i] = Math.min(LAGRANGIAN.penalty.growth * penalties[i], LAGRANGIAN.penalty.most);
    }
    misses.set(now);
    this.chooseSigma();
    return isOpen;
  }

  advance(move: Float64Array, length: number): void {
    addScaled(this.w, this.w, length, move);
    this.gradientAt(move, length, this.v, this.s);
  }

  /** A fall too small to be worth a step: this share of the round's progress, plus rounding. */
  negligibleFall(share: number): number {
    const { s, anchor, v, sigma } = this;
    let fall = 0;
    for (let i = 0; i < s.length; i++) {
      fall += (share * (s[i] - anchor[i]) ** 2 + (4 * Number.EPSILON * v[i]) ** 2) / sigma[i];
    }
    return fall;
  }

  /** out ← the derivative of s along d, by central differences with a span for each block. */
  derivative(d: Float64Array, out: Float64Array): void {
    const { sigma, spans, trial } = this;
    const sizes = this.largest(d.map((entry, i) => Math.abs(entry) * sigma[i]));
    const nudge = d.map((entry, i) => sizes[i] && (spans[i] * entry) / sizes[i]);
    this.gradientAt(nudge, 1, out, out);
    this.gradientAt(nudge, -1, trial, trial);
    for (let i = 0; i < d.length; i++) out[i] = ((out[i] - trial[i]) * sizes[i]) / (2 * spans[i]);
  }

  /**
   * The length that nearly minimises the value along a move, or Infinity if it falls without end.
   *
   * @param rate How fast the value falls at length 0.
   */
  lineSearch(move: Float64Array, rate: number): number {
    const { trial } = this;
    let [low, high, length] = [0, Infinity, 1];
    for (let k = 0; k < LAGRANGIAN.search.trials; k++) {
      this.gradientAt(move, length, trial, trial);
      const slope = dot(trial, move) / rate;
      if (Math.abs(slope) <= LAGRANGIAN.search.slope) return length;
      if (slope < 0) low = length;
      else high = length;
      if (low > LAGRANGIAN.search.longest) return Infinity;
      if (high === Infinity) length *= LAGRANGIAN.search.factor;
      else length = low === 0 ? length / LAGRANGIAN.search.factor : (low + high) / 2;
    }
    return low;
  }

  /**
   * Snaps to a kink of g, such as 0 or a bound, each entry of x that its multiplier holds there.
   */
  snap(x: Float64Array, s: Float64Array): void {
    const { sigma, primal, n } = this;
    const { g } = this.saddle;
    const steps = sigma.subarray(0, n).map((entry) => 1 / entry);
    const [low, high] = [-1, 1].map((side) => {
      const v = x.map((entry, j) => entry + steps[j] * s[j] + side * LAGRANGIAN.nudge * primal[j]);
      blocksOf(g, n).prox(v, steps, v);
      return v;
    });
    for (let j = 0; j < n; j++) if (low[j] === high[j]) x[j] = low[j];
    x.set(projectOntoDomain(hardPartOf(g, n), x));
  }

  /** The v and the s of w + length·move. */
  private gradientAt(move: Float64Array, length: number, v: Float64Array, s: Float64Array): void {
    const { blocks, sigma, n } = this;
    for (let i = 0; i < v.length; i++) v[i] = this.v[i] + length * sigma[i] * move[i];
    blocks[0].prox(v.subarray(0, n), sigma.subarray(0, n), s.subarray(0, n));
    blocks[1].prox(v.subarray(n), sigma.subarray(n), s.subarray(n));
  }

  /**
   * σ is the penalty times |s|/|w|, block by block. Where either is near zero, its size is the one
   * that would give a typical term of ⟨y, Kx⟩. So σ follows any change of units.
   */
  private chooseSigma(): void {
    const { w, s, n, primal, dual, terms, sigma, penalties } = this;
    const { K, fConjugate } = this.saddle;
    const [x, y] = [w.subarray(0, n), s.subarray(n)];
    const z = projectOntoDomain(conjugate(fConjugate), w.subarray(n));
    const columnTerms = termSizes(K, "y", y).map((size, j) => Math.max(size, Math.abs(s[j])));
    const typicalTerm = meanTerm(y, z) || 1;
    const farthest = maxAbs(x) || Infinity;
    const units = columnTerms
      .map((size) => Math.min(typicalTerm / size, farthest))
      .map((unit) => (unit < Infinity ? unit : 1));
    const sizesOfX = units.map((unit, j) => Math.max(unit, Math.abs(x[j])));
    const sizesOfKx = termSizes(K, "x", units).map((size, i) =>
      Math.max(LAGRANGIAN.floor * size, Math.abs(w[n + i])),
    );
    primal.set(sizesOfX);
    primal.set(sizesOfKx, n);
    terms.set(sizesOfX);
    terms.set(termSizes(K, "x", sizesOfX), n);
    this.largest(primal);
    this.largest(terms);
    for (let i = 0; i < s.length; i++) {
      primal[i] ||= 1;
      dual[i] = Math.max(
        i < n ? columnTerms[i] : Math.abs(s[i]),
        (LAGRANGIAN.floor * typicalTerm) / primal[i],
      );
    }
    this.largest(dual);
    for (let i = 0; i < s.length; i++) sigma[i] = (penalties[i] * dual[i]) / primal[i];
  }

  private largest(u: Float64Array): Float64Array {
    largestInBlocks(this.blocks[0], u.subarray(0, this.n));
    largestInBlocks(this.blocks[1], u.subarray(this.n));
    return u;
  }
}

function meanTerm(u: Float64Array, v: Float64Array): number {
  return u.reduce((sum, entry, i) => sum + Math.abs(entry * v[i]), 0) / u.length;
}
