import { addScaled } from "@grpda/linalg/internal";
import type { Graph } from "../graph/graph.js";
import type { GraphPoint } from "../graph/graph-form.js";
import type { GraphSystem } from "../graph/graph-system.js";
import { isKink, type Staircases } from "../graph/staircases.js";
import { ACTIVE_SET, LONG_MOVE, NOISE_LEVELS } from "../tuning/finishers.js";
import { PieceSystem } from "./piece-system.js";
import type { Proposals } from "./proposals.js";

/**
 * Finishes a piecewise linear-quadratic problem exactly, from a point near the solution.
 *
 * It holds each coordinate to the piece that it is on, and solves the linear system that results.
 * Where the answer leaves a piece, it goes only so far that the residual still falls, and moves
 * those coordinates to their next pieces. One piece at a time this is Katzenelson's method, which
 * always ends: at the solution, or on a move that nothing blocks, which is a ray.
 */
export class ActiveSet {
  private readonly stairs: Staircases;
  private readonly curvature: Float64Array;
  private readonly columns: number;
  private readonly pieces: PieceSystem;
  private readonly places: Int32Array;
  private readonly point: GraphPoint;
  private readonly move: Float64Array;
  private lastTurned = -1;
  private reversals = 0;
  /** For each coordinate that blocks a move: the share at which it does, and its relative speed. */
  private readonly reaches: Float64Array;
  private readonly speeds: Float64Array;

  constructor(graph: Graph, system: GraphSystem, stairs: Staircases) {
    const vector = (): Float64Array => new Float64Array(system.size);
    this.stairs = stairs;
    this.curvature = graph.form.curvature;
    this.columns = system.columns;
    this.places = new Int32Array(system.size);
    this.pieces = new PieceSystem(graph, system, this.places);
    this.point = { w: vector(), s: vector() };
    this.move = vector();
    this.reaches = vector();
    this.speeds = vector();
  }

  /** @param guess The piece of each coordinate, counted from its first. */
  beginAt({ w, s }: GraphPoint, guess: Int32Array, overall: number): void {
    const { pieces, places } = this;
    const { firsts, lasts } = this.stairs;
    for (let j = 0; j < places.length; j++) {
      const place = Math.min(firsts[j] + guess[j], lasts[j]);
      this.moveTo(j, place, isKink(place) ? s[j] : w[j]);
    }
    pieces.forgetSizes(overall);
    this.reversals = 0;
  }

  /**
   * Searches on from the present point. True if it was told to stop or needs a better start; false
   * if it has succeeded or can get no further.
   */
  search(proposals: Proposals<GraphPoint>): boolean {
    const { pieces, point, move } = this;
    let isFactored = false;
    let isSolved = false;
    let isRefined = false;
    let [stalls, resolves, lastError] = [0, 0, Infinity];
    for (;;) {
      const whole = pieces.measure(
        point,
        isSolved && lastError < ACTIVE_SET.almostSolved ? "exact" : "plain",
      );
      if (!Number.isFinite(whole)) return false;
      const isNear = isSolved && whole <= ACTIVE_SET.nearlyExact;
      if (isNear && isRefined && this.proposePoint(proposals)) return false;
      // Once refined, only the rows that are off by more than their own rounding count.
      const error = isNear && !isRefined ? whole : pieces.dropRounding();
      if (error === 0) {
        if (!(isNear && isRefined)) this.proposePoint(proposals);
        return false;
      }
      const hasStalled = isSolved && (isRefined || !isNear) && error > lastError / 2;
      stalls = hasStalled ? stalls + 1 : 0;
      isRefined ||= isNear;
      if (stalls > ACTIVE_SET.stalls.count) return false;
      if (this.reversals > ACTIVE_SET.maxReversals) return true;
      resolves = isSolved ? resolves + 1 : 0;
      if (resolves % ACTIVE_SET.freeSolves === 0 && proposals.mustStop()) return true;
      if (!(isFactored && pieces.isFactorFit) && !pieces.factor()) return false;
      pieces.solve(ACTIVE_SET.accuracy, move);
      const length = this.relativeLength(move);
      if (!Number.isFinite(length)) return false;
      if ((length > LONG_MOVE || stalls > 0) && this.proposeRay(proposals)) return false;
      // A move that is long beside its residual, and does not lessen it, follows an edge of the
      // feasible set. It is stretched to reach the next vertex.
      const stretch = length > LONG_MOVE * error ? ACTIVE_SET.stalls.stretch ** stalls : 1;
      const share = this.stepLength(error, Math.min(stretch, LONG_MOVE / length));
      const turns = this.advance(share);
      isFactored = turns === 0;
      isSolved = turns === 0 && share >= 1;
      lastError = error;
    }
  }

  /** The value of coordinate j that is free on its piece: s at a kink, and else w. */
  private moving(j: number): number {
    return isKink(this.places[j]) ? this.point.s[j] : this.point.w[j];
  }

  private moveTo(j: number, place: number, value: number): void {
    const { levels } = this.stairs;
    const inside = Math.min(Math.max(value, levels[place - 1]), levels[place + 1]);
    this.places[j] = place;
    this.point.w[j] = isKink(place) ? levels[place] : inside;
    this.point.s[j] = isKink(place) ? inside : levels[place];
  }

  private relativeLength(move: Float64Array): number {
    let most = 0;
    for (let j = 0; j < move.length; j++) {
      most = Math.max(
        most,
        Math.abs(move[j]) / Math.max(this.pieces.unitOf(j), Math.abs(this.moving(j))),
      );
    }
    return most;
  }

  /** How far coordinate j is from the end of its piece, in the direction of the move. */
  private room(j: number): number {
    const end = this.stairs.levels[this.places[j] + (this.move[j] > 0 ? 1 : -1)];
    return Math.abs(end - this.moving(j));
  }

  /**
   * The longest share of the move at which overshooting the ends of pieces adds less to the
   * residual than the move removes.
   */
  private stepLength(error: number, longest: number): number {
    const { move, pieces } = this;
    const { reaches, speeds } = this;
    let first = longest;
    let blocked = 0;
    for (let j = 0; j < move.length; j++) {
      const reach = this.room(j) / Math.abs(move[j]);
      if (!(reach < longest)) continue;
      reaches[blocked] = reach;
      speeds[blocked++] = Math.abs(move[j]) / pieces.unitOf(j);
      first = Math.min(first, reach);
    }
    for (
      let share = longest;
      share > first && share > 1e-20 * longest;
      share *= ACTIVE_SET.overshoot.shrink
    ) {
      let squares = 0;
      for (let k = 0; k < blocked; k++) {
        if (reaches[k] < share) squares += ((share - reaches[k]) * speeds[k]) ** 2;
      }
      if (Math.sqrt(squares) <= ACTIVE_SET.overshoot.share * Math.min(share, 1) * error)
        return share;
    }
    return first;
  }

  /** Takes a share of the move, and returns how many coordinates turned onto their next pieces. */
  private advance(share: number): number {
    const { move, places } = this;
    const { levels } = this.stairs;
    let turns = 0;
    for (let j = 0; j < move.length; j++) {
      if (move[j] === 0) continue;
      const place = places[j];
      const speed = Math.abs(move[j]);
      const room = this.room(j);
      if (this.absorbs(j, share * move[j])) continue;
      const sum = this.moving(j) + share * move[j];
      // What is left when a value all but cancels is taken for the error of the solve. If it is
      // real, the next solve restores it.
      const value = Math.abs(sum) <= ACTIVE_SET.accuracy * Math.abs(this.moving(j)) ? 0 : sum;
      const isRounding = Math.max(share, 1) * speed - room <= 4 * Number.EPSILON * Math.abs(value);
      if (room / speed > share || isRounding) this.moveTo(j, place, value);
      else {
        this.moveTo(j, place + Math.sign(move[j]), levels[place]);
        turns++;
        this.reversals = j === this.lastTurned ? this.reversals + 1 : 0;
        this.lastTurned = j;
      }
    }
    return turns;
  }

  /** On a quadratic row, a move that would be lost in the rounding of w goes to the multiplier. */
  private absorbs(j: number, move: number): boolean {
    const { w, s } = this.point;
    const { curvature, columns } = this;
    const isLost = Math.abs(move) <= 16 * Number.EPSILON * Math.abs(w[j]);
    if (!isLost || j < columns || curvature[j] === 0 || isKink(this.places[j])) return false;
    s[j] += curvature[j] * move;
    return true;
  }

  private proposePoint(proposals: Proposals<GraphPoint>): boolean {
    const tried = new Set<number>();
    for (const level of NOISE_LEVELS.point) {
      const clean = { w: this.point.w.slice(), s: this.point.s.slice() };
      const count = this.clearNoise(clean, level);
      if (!tried.has(count) && proposals.point(clean)) return true;
      tried.add(count);
    }
    return false;
  }

  /** Returns how many moving values it set to 0. */
  private clearNoise({ w, s }: GraphPoint, level: number): number {
    let count = 0;
    for (let j = 0; j < w.length; j++) {
      const value = this.moving(j);
      if (value === 0 || Math.abs(value) > level * this.pieces.unitOf(j) || !this.allowsZero(j))
        continue;
      (isKink(this.places[j]) ? s : w)[j] = 0;
      count++;
    }
    return count;
  }

  private allowsZero(j: number): boolean {
    const { levels } = this.stairs;
    return levels[this.places[j] - 1] <= 0 && levels[this.places[j] + 1] >= 0;
  }

  /**
   * If no large entry of the move is blocked, refines it until it changes no residual,
   * and proposes it as a ray.
   */
  private proposeRay(proposals: Proposals<GraphPoint>): boolean {
    const { pieces, move } = this;
    const length = this.relativeLength(move);
    for (let j = 0; j < move.length; j++) {
      const isLarge = Math.abs(move[j]) > (length / LONG_MOVE) * pieces.unitOf(j);
      if (isLarge && this.room(j) < Infinity) return false;
    }
    const [ray, correction] = [move.slice(), move.slice()];
    for (let round = 0; round < ACTIVE_SET.rayRefinements; round++) {
      pieces.measure(pieces.changeOf(ray, 0), "ray");
      if (pieces.dropRounding() === 0) break;
      pieces.solve(0, correction);
      addScaled(ray, ray, 1, correction);
      // If there is no ray, refinement shrinks the direction towards zero.
      if (round > 0 && !(this.relativeLength(correction) < this.relativeLength(ray))) break;
    }
    return proposals.direction(pieces.changeOf(ray, 0));
  }
}
