import type { Pair } from "@grpda/core/internal";
import { addScaled, type Basis, dot, fillRandom, maxAbs, norm, sum } from "@grpda/linalg/internal";
import { weightedSelect } from "../data/vectors.js";
import { type Objective, Primal, productOf } from "../engine/objective.js";
import type { Kinks } from "../losses/loss.js";
import type { Separable } from "../penalties/penalty.js";
import { EDGES, ROUNDING } from "../tuning.js";

/** An edge of the basis, the way to go along it, and how fast the objective then falls. */
interface Departure {
  readonly edge: number;
  readonly sign: number;
  readonly descent: number;
}

/**
 * The simplex method for a piecewise linear loss with an ℓ1 penalty, after Barrodale and Roberts.
 * The basic rows sit at their kinks, and the basic coordinates keep them there. A step releases one
 * row or coordinate, and follows that edge to its lowest point. Any z will do as a start.
 */
export class EdgeDescent {
  private readonly objective: Objective;
  private readonly kinks: Kinks;
  private readonly jittered: Float64Array;
  private readonly basis: Basis;
  /** The kinks on an edge, those of the rows first: how far along each is, and how the slope grows there. */
  private readonly distances: Float64Array;
  private readonly rises: Float64Array;
  private readonly listed: Int32Array;
  /** The penalty is Σ slopesⱼ·|zⱼ|. */
  private readonly slopes: Float64Array;
  private readonly z: Float64Array;
  private readonly Kz: Float64Array;
  private readonly y: Float64Array;
  private readonly KTy: Float64Array;
  private readonly move: Float64Array;
  private readonly rates: Float64Array;

  /** @param basis Kept if it belongs to the start, and changed by each step. */
  constructor(objective: Objective, basis: Basis, start: Float64Array) {
    const { K, loss, penalty, scale } = objective;
    const { lambda, slopes } = penalty.separable as Separable;
    const kinks = loss.kinks as Kinks;
    const jitter = (EDGES.jitter * scale.nullLoss) / (sum(kinks.upper) - sum(kinks.lower));
    this.objective = objective;
    this.kinks = kinks;
    this.jittered = fillRandom(new Float64Array(K.rows), 1).map((u, i) => kinks.at[i] + jitter * u);
    this.basis = basis;
    this.listed = new Int32Array(K.rows + K.columns);
    this.distances = new Float64Array(this.listed.length);
    this.rises = new Float64Array(this.listed.length);
    this.slopes = slopes.map((slope) => lambda * slope);
    this.z = this.vertex(start, this.jittered);
    const value = (z: Float64Array): number => new Primal(objective, z).valueIn(objective);
    if (!(value(this.z) <= value(start) + 100 * EDGES.jitter * scale.nullLoss)) {
      basis.clear();
      this.z.set(start);
    }
    this.Kz = productOf(K, this.z);
    this.y = new Float64Array(K.rows);
    this.KTy = new Float64Array(K.columns);
    this.move = new Float64Array(K.columns);
    this.rates = new Float64Array(K.rows);
    this.price();
  }

  /** False if no edge descends. */
  step(): boolean {
    const departure = this.depart();
    if (!departure || !this.follow(departure)) return false;
    this.price();
    return true;
  }

  /** The vertex with the kinks back where they belong. The dual point does not depend on them. */
  answer(): Pair {
    const x = this.vertex(this.z, this.kinks.at);
    const zero = EDGES.zero * Math.max(maxAbs(x), maxAbs(this.kinks.at));
    for (const j of this.basis.coordinates) if (Math.abs(x[j]) <= zero) x[j] = 0;
    this.objective.penalty.prox(x, 0, x);
    return { x, y: this.y.slice() };
  }

  /** z with its basic coordinates moved so that the basic rows meet their targets. */
  private vertex(z: Float64Array, targets: Float64Array): Float64Array {
    const { basis } = this;
    const moved = z.slice();
    // The second pass makes up for the rounding that the inverse has gathered.
    for (let pass = 0; pass < 2; pass++) {
      const eta = productOf(this.objective.K, moved);
      const move = basis.solve((i) => targets[i] - eta[i]);
      for (const [s, j] of basis.coordinates.entries()) moved[j] += move[s];
    }
    return moved;
  }

  /** Sets y: the loss's slope off the kinks, and on them what balances the basic coordinates. */
  private price(): void {
    const { K } = this.objective;
    const { lower, upper } = this.kinks;
    const { basis, y, KTy, Kz, jittered, slopes, z } = this;
    for (let i = 0; i < y.length; i++) y[i] = Kz[i] < jittered[i] ? lower[i] : upper[i];
    K.applyAdjoint(y, KTy);
    const gradient = basis.collect((j) => KTy[j] + slopes[j] * Math.sign(z[j]));
    for (let p = 0; p < basis.size; p++) y[basis.rows[p]] -= dot(gradient, basis.edges[p]);
    K.applyAdjoint(y, KTy);
  }

  /** The steepest way out of the vertex: along the edge of a row, or of a coordinate that enters. */
  private depart(): Departure | undefined {
    const { K } = this.objective;
    const { lower, upper } = this.kinks;
    const { basis, y, move, rates } = this;
    const rounding = ROUNDING.product * norm(y);
    let best: Departure | undefined;
    let steepest = 0;
    for (const [edge, i] of basis.rows.entries()) {
      const descent = Math.max(y[i] - upper[i], lower[i] - y[i]);
      if (descent <= 0) continue;
      const steepness = descent / norm(basis.edges[edge]);
      if (steepness <= Math.max(steepest, rounding)) continue;
      steepest = steepness;
      best = { edge, sign: y[i] > upper[i] ? 1 : -1, descent };
    }
    const { j, sign, descent } = this.entering();
    if (descent <= Math.max(steepest, rounding)) return best;
    move.fill(0)[j] = 1;
    K.apply(move, rates);
    const others = basis.solve((i) => -rates[i]);
    if (descent / Math.sqrt(1 + dot(others, others)) <= steepest) return best;
    basis.open(j, others);
    return { edge: basis.size - 1, sign, descent };
  }

  /** Of the coordinates outside the basis, the one along which the objective falls fastest. */
  private entering(): { j: number; sign: number; descent: number } {
    const { z, KTy, slopes, move: isBasic } = this;
    const { signed } = this.objective.penalty;
    isBasic.fill(0);
    for (const j of this.basis.coordinates) isBasic[j] = 1;
    let best = { j: -1, sign: 0, descent: 0 };
    for (let j = 0; j < z.length; j++) {
      if (isBasic[j]) continue;
      const up = -KTy[j] - (z[j] < 0 ? -slopes[j] : slopes[j]);
      const down = z[j] > 0 ? KTy[j] + slopes[j] : signed?.[j] ? 0 : KTy[j] - slopes[j];
      if (up > best.descent) best = { j, sign: 1, descent: up };
      if (down > best.descent) best = { j, sign: -1, descent: down };
    }
    return best;
  }

  /** Goes to the lowest point of an edge, where a row meets its kink or a coordinate meets zero. */
  private follow({ edge, sign, descent }: Departure): boolean {
    const { K } = this.objective;
    const { basis, z, Kz, move, rates, distances, rises } = this;
    move.fill(0);
    for (const [s, j] of basis.coordinates.entries()) move[j] = sign * basis.edges[edge][s];
    K.apply(move, rates);
    // An edge that ends level would otherwise be left to rounding.
    const lowest = weightedSelect(distances, rises, this.kinksAhead(), descent * (1 - 1e-9));
    if (lowest < 0) {
      if (basis.rows[edge] < 0) basis.close(edge, basis.size - 1);
      return false;
    }
    addScaled(z, z, distances[lowest], move);
    addScaled(Kz, Kz, distances[lowest], rates);
    if (lowest >= K.rows) {
      z[basis.coordinates[lowest - K.rows]] = 0;
      basis.close(edge, lowest - K.rows);
    } else {
      rates.fill(0)[lowest] = 1;
      K.applyAdjoint(rates, move);
      basis.pivot(
        edge,
        lowest,
        basis.collect((j) => move[j]),
      );
    }
    return true;
  }

  private kinksAhead(): Int32Array {
    const { signed } = this.objective.penalty;
    const { lower, upper } = this.kinks;
    const { basis, z, Kz, move, rates, distances, rises, listed, jittered, slopes } = this;
    let count = 0;
    const least = EDGES.leastRate * Math.max(maxAbs(rates), maxAbs(move));
    const basic = basis.rows.map((i) => Kz[i]);
    // The basic rows are at their kinks, and so meet none.
    for (const i of basis.rows) if (i >= 0) Kz[i] = Number.NaN;
    for (let i = 0; i < Kz.length; i++) {
      const rate = rates[i];
      const ahead = jittered[i] - Kz[i];
      if (!(rate > least ? ahead > 0 : rate < -least && ahead <= 0)) continue;
      distances[i] = ahead / rate;
      rises[i] = Math.abs(rate) * (upper[i] - lower[i]);
      listed[count++] = i;
    }
    for (const [p, i] of basis.rows.entries()) if (i >= 0) Kz[i] = basic[p];
    for (const [s, j] of basis.coordinates.entries()) {
      if (z[j] * move[j] >= 0 || Math.abs(move[j]) <= least) continue;
      distances[Kz.length + s] = -z[j] / move[j];
      rises[Kz.length + s] = signed?.[j] ? Infinity : 2 * slopes[j] * Math.abs(move[j]);
      listed[count++] = Kz.length + s;
    }
    return listed.subarray(0, count);
  }
}
