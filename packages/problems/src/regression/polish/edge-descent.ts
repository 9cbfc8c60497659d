import type { Pair } from "@grpda/core/internal";
import { addScaled, dot, fillRandom, maxAbs, norm } from "@grpda/linalg/internal";
import { PRODUCT_ROUNDING } from "../solver/gap.js";
import { type Objective, productOf, valueAt } from "../solver/objective.js";
import type { Basis } from "./basis.js";
import { Breakpoints } from "./breakpoints.js";

/** Kinks are moved at random by this share of a typical row's loss, so that no two steps tie. */
const JITTER = 1e-8;
/** A coordinate this small beside the largest is what rounding leaves of a zero. */
const DUST = 1e-12;
/** A kink that is approached this slowly, beside the fastest, would make the basis singular. */
const LEAST_RATE = 1e-10;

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
  private readonly kinks: Float64Array;
  private readonly jittered: Float64Array;
  private readonly basis: Basis;
  private readonly breakpoints: Breakpoints;
  /** The penalty is Σ slopesⱼ·|zⱼ|. */
  private readonly slopes: Float64Array;
  private readonly z: Float64Array;
  private readonly Kz: Float64Array;
  private readonly y: Float64Array;
  private readonly KTy: Float64Array;
  private readonly move: Float64Array;
  private readonly rates: Float64Array;

  /** @param basis Kept if it belongs to the start, and changed by each step. */
  constructor(objective: Objective, kinks: Float64Array, basis: Basis, start: Float64Array) {
    const { K, penalty, nullLoss } = objective;
    const jitter = (JITTER * nullLoss) / K.rows;
    this.objective = objective;
    this.kinks = kinks;
    this.jittered = fillRandom(new Float64Array(K.rows), 1).map((u, i) => kinks[i] + jitter * u);
    this.basis = basis;
    this.breakpoints = new Breakpoints(K.rows + K.columns);
    this.slopes = penalty.groups.slopes.map((slope, j) => slope * penalty.groups.units[j]);
    this.z = this.vertex(start, this.jittered);
    if (!(valueAt(objective, this.z) <= valueAt(objective, start) + 100 * JITTER * nullLoss)) {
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

  get value(): number {
    return this.objective.loss.f.value(this.Kz) + this.objective.penalty.value(this.z);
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
    const x = this.vertex(this.z, this.kinks);
    const dust = DUST * Math.max(maxAbs(x), maxAbs(this.kinks));
    for (const j of this.basis.coordinates) if (Math.abs(x[j]) <= dust) x[j] = 0;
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
    const { K, loss } = this.objective;
    const { basis, y, KTy, Kz, jittered, slopes, z } = this;
    for (let i = 0; i < y.length; i++) y[i] = Kz[i] < jittered[i] ? loss.lower[i] : loss.upper[i];
    K.applyAdjoint(y, KTy);
    const gradient = basis.collect((j) => KTy[j] + slopes[j] * Math.sign(z[j]));
    for (let p = 0; p < basis.size; p++) y[basis.rows[p]] -= dot(gradient, basis.edges[p]);
    K.applyAdjoint(y, KTy);
  }

  /** The steepest way out of the vertex: along the edge of a row, or of a coordinate that enters. */
  private depart(): Departure | undefined {
    const { K, loss } = this.objective;
    const { basis, y, move, rates } = this;
    const rounding = (PRODUCT_ROUNDING / 2) * norm(y);
    let best: Departure | undefined;
    let steepest = 0;
    for (const [edge, i] of basis.rows.entries()) {
      const descent = Math.max(y[i] - loss.upper[i], loss.lower[i] - y[i]);
      if (descent <= 0) continue;
      const steepness = descent / norm(basis.edges[edge]);
      if (steepness <= Math.max(steepest, rounding)) continue;
      steepest = steepness;
      best = { edge, sign: y[i] > loss.upper[i] ? 1 : -1, descent };
    }
    const { j, sign, descent } = this.mostPulled();
    if (descent <= Math.max(steepest, rounding)) return best;
    move.fill(0)[j] = 1;
    K.apply(move, rates);
    const others = basis.solve((i) => -rates[i]);
    if (descent / Math.sqrt(1 + dot(others, others)) <= steepest) return best;
    basis.open(j, others);
    return { edge: basis.size - 1, sign, descent };
  }

  /** Of the coordinates outside the basis, the one along which the objective falls fastest. */
  private mostPulled(): { j: number; sign: number; descent: number } {
    const { z, KTy, slopes, move: isBasic } = this;
    const { firstNonnegative } = this.objective.penalty.groups;
    isBasic.fill(0);
    for (const j of this.basis.coordinates) isBasic[j] = 1;
    let best = { j: -1, sign: 0, descent: 0 };
    for (let j = 0; j < z.length; j++) {
      if (isBasic[j]) continue;
      const up = -KTy[j] - (z[j] < 0 ? -slopes[j] : slopes[j]);
      const down = z[j] > 0 ? KTy[j] + slopes[j] : j < firstNonnegative ? KTy[j] - slopes[j] : 0;
      if (up > best.descent) best = { j, sign: 1, descent: up };
      if (down > best.descent) best = { j, sign: -1, descent: down };
    }
    return best;
  }

  /** Goes to the lowest point of an edge, where a row meets its kink or a coordinate meets zero. */
  private follow({ edge, sign, descent }: Departure): boolean {
    const { K } = this.objective;
    const { basis, z, Kz, move, rates, breakpoints } = this;
    move.fill(0);
    for (const [s, j] of basis.coordinates.entries()) move[j] = sign * basis.edges[edge][s];
    K.apply(move, rates);
    this.listBreakpoints();
    // An edge that ends level would otherwise be left to rounding.
    const lowest = breakpoints.takeLowest(descent * (1 - 1e-9));
    if (lowest < 0) {
      if (basis.rows[edge] < 0) basis.close(edge, basis.size - 1);
      return false;
    }
    addScaled(z, z, breakpoints.distances[lowest], move);
    addScaled(Kz, Kz, breakpoints.distances[lowest], rates);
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

  private listBreakpoints(): void {
    const { loss, penalty } = this.objective;
    const { basis, z, Kz, move, rates, breakpoints, jittered, slopes } = this;
    const least = LEAST_RATE * Math.max(maxAbs(rates), maxAbs(move));
    const basic = basis.rows.map((i) => Kz[i]);
    // The basic rows are at their kinks, and so meet none.
    for (const i of basis.rows) if (i >= 0) Kz[i] = Number.NaN;
    for (let i = 0; i < Kz.length; i++) {
      const rate = rates[i];
      const ahead = jittered[i] - Kz[i];
      if (!(rate > least ? ahead > 0 : rate < -least && ahead <= 0)) continue;
      breakpoints.add(i, ahead / rate, Math.abs(rate) * (loss.upper[i] - loss.lower[i]));
    }
    for (const [p, i] of basis.rows.entries()) if (i >= 0) Kz[i] = basic[p];
    for (const [s, j] of basis.coordinates.entries()) {
      if (z[j] * move[j] >= 0 || Math.abs(move[j]) <= least) continue;
      const rise =
        j < penalty.groups.firstNonnegative ? 2 * slopes[j] * Math.abs(move[j]) : Infinity;
      breakpoints.add(Kz.length + s, -z[j] / move[j], rise);
    }
  }
}
