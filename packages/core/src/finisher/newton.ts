import { addScaled, countNonzeros, dot, setScaled } from "@grpda/linalg/internal";
import { projectOntoDomain } from "../problem/domain.js";
import { type Pair, type Point, refreshProducts, zeroPoint } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { LONG_MOVE, NEWTON, NOISE_LEVELS } from "../tuning/finishers.js";
import { Lagrangian } from "./lagrangian.js";
import type { Proposals } from "./proposals.js";

/** A direction w = (x, Kx), with the Hessian times w: as it is (`response`), and with damping. */
interface Axis {
  readonly w: Float64Array;
  readonly response: Float64Array;
  readonly damped: Float64Array;
  curvature: number;
}

/**
 * Finishes a problem of few variables, with any functions, by the method of multipliers. Each
 * round minimises the augmented Lagrangian by Newton's method.
 *
 * The Hessian is never formed, since that would square the condition of K. It is held as conjugate
 * axes, so nearly parallel columns and the units of x make no difference.
 */
export class NewtonFinish {
  private readonly saddle: Saddle;
  private readonly L: Lagrangian;
  private readonly axes: Axis[];

  constructor(saddle: Saddle, start: Pair) {
    const { rows, columns } = saddle.K;
    const vector = (): Float64Array => new Float64Array(columns + rows);
    this.saddle = saddle;
    this.L = new Lagrangian(saddle, start);
    this.axes = Array.from({ length: columns }, (_, j) => ({
      w: vector().fill(1, j, j + 1),
      response: vector(),
      damped: vector(),
      curvature: 0,
    }));
  }

  /**
   * @param isCold Whether to keep only y, as x may have run off along a flat direction.
   * @returns Whether it converged, with neither x nor y left to improve.
   */
  search(isCold: boolean, proposals: Proposals<Point>): boolean {
    const { L } = this;
    for (let round = 0, unchanged = 0; round < NEWTON.most.rounds; round++) {
      // x is reset twice: until the first round has corrected y, its error sends x off again.
      if (isCold && round < 2) L.w.fill(0);
      L.beginRound();
      const outcome = this.minimise(proposals);
      if (outcome === "over" || this.propose(proposals)) return false;
      unchanged = L.endRound() || outcome === "unfinished" ? 0 : unchanged + 1;
      if (unchanged === NEWTON.most.unchangedRounds) return true;
    }
    return false;
  }

  private minimise(proposals: Proposals<Point>): "least" | "unfinished" | "over" {
    const { L } = this;
    for (let count = 0; count < NEWTON.most.steps; count++) {
      if (proposals.mustStop()) return "over";
      this.findAxes();
      const { move, rate } = this.step(L.s);
      if (!(rate < Infinity)) return "over";
      if (rate <= L.negligibleFall(NEWTON.accuracy)) return "least";
      const length = L.lineSearch(move, rate);
      const isLong = length * Math.max(this.reach(move), 1) > LONG_MOVE;
      if ((isLong && proposals.direction(this.direction(move, "x"))) || length === Infinity)
        return "over";
      L.advance(move, length);
      if (length === 1 && this.step(L.s).rate <= L.negligibleFall(NEWTON.accuracy)) return "least";
    }
    return "unfinished";
  }

  /** Gram-Schmidt in the metric of the Hessian, from the axes of the last step. */
  private findAxes(): void {
    const { axes, L } = this;
    const { K } = this.saddle;
    const n = K.columns;
    for (const [j, axis] of axes.entries()) {
      const { w, response, damped } = axis;
      const [x, z] = [w.subarray(0, n), w.subarray(n)];
      for (let pass = 0; pass < 2; pass++) {
        if (pass > 0 || axis.curvature === 0) K.apply(x, z);
        for (const other of axes.slice(0, j)) {
          if (other.curvature > 0)
            addScaled(w, w, -dot(other.damped, w) / other.curvature, other.w);
        }
      }
      setScaled(x, 1 / this.reach(w), x);
      K.apply(x, z);
      // Damping x outside K's null space would swamp the curvature of nearly parallel columns.
      const isNull = z.every((entry, i) => Math.abs(entry) <= NEWTON.nullImage * L.terms[n + i]);
      if (isNull) z.fill(0);
      L.derivative(w, response);
      let least = 0;
      for (let i = 0; i < w.length; i++) {
        const damping = i >= n || isNull ? NEWTON.damping * L.sigma[i] * w[i] : 0;
        damped[i] = response[i] + damping;
        least += damping * w[i];
      }
      axis.curvature = Math.max(dot(damped, w), least);
    }
  }

  /** Newton's move for the gradient s, the change that it makes to s, and the rate at which the value falls. */
  private step(s: Float64Array): { move: Float64Array; change: Float64Array; rate: number } {
    const [move, change] = [new Float64Array(s.length), new Float64Array(s.length)];
    let rate = 0;
    for (const { w, response, curvature } of this.axes) {
      const slope = dot(w, s);
      const share = curvature > 0 ? -slope / curvature : 0;
      addScaled(move, move, share, w);
      addScaled(change, change, share, response);
      rate -= share * slope;
    }
    return { move, change, rate };
  }

  /**
   * Proposes the point after three more steps. They update y linearly, not by a prox, which makes
   * it dual feasible to rounding.
   */
  private propose(proposals: Proposals<Point>): boolean {
    const { L } = this;
    const { K, fConjugate } = this.saddle;
    const n = K.columns;
    const [w, s] = [L.w.slice(), L.s.slice()];
    const multipliers = s.subarray(n);
    for (let pass = 0; pass < 3; pass++) {
      if (pass > 0) multipliers.set(projectOntoDomain(fConjugate, multipliers));
      const { move, change } = this.step(s);
      addScaled(w, w, 1, move);
      addScaled(s, s, 1, change);
    }
    const point = zeroPoint(K);
    const { x, y } = point;
    let kept = -1;
    for (const level of NOISE_LEVELS.point) {
      for (let j = 0; j < n; j++) x[j] = Math.abs(w[j]) <= level * L.primal[j] ? 0 : w[j];
      for (let i = n; i < s.length; i++) y[i - n] = Math.abs(s[i]) <= level * L.dual[i] ? 0 : s[i];
      const count = countNonzeros(x) + countNonzeros(y);
      if (count === kept) continue;
      kept = count;
      L.snap(x, s);
      if (fConjugate.value(y) === Infinity) y.set(projectOntoDomain(fConjugate, y));
      if (proposals.point(refreshProducts(K, point))) return true;
    }
    // With no feasible point, the multipliers grow along a ray.
    return proposals.direction(this.direction(s, "y"));
  }

  /** The largest move of an entry of x, against its size. */
  private reach(w: Float64Array): number {
    let most = 0;
    for (let j = 0; j < this.axes.length; j++)
      most = Math.max(most, Math.abs(w[j]) / this.L.primal[j]);
    return most;
  }

  private direction(v: Float64Array, part: "x" | "y"): Point {
    const { K } = this.saddle;
    const direction = zeroPoint(K);
    direction[part].set(part === "x" ? v.subarray(0, K.columns) : v.subarray(K.columns));
    return refreshProducts(K, direction);
  }
}
