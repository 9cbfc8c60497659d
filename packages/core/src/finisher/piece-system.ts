import { multiplyEach, norm } from "@grpda/linalg/internal";
import type { Graph } from "../graph/graph.js";
import type { GraphPoint } from "../graph/graph-form.js";
import type { GraphSystem } from "../graph/graph-system.js";
import { isKink } from "../graph/staircases.js";
import { PIECE_SYSTEM } from "../tuning/finishers.js";
import { exactResidual, residualTermSizes } from "./exact-residual.js";
import { Gmres } from "./gmres.js";

/**
 * The optimality conditions with each coordinate held to one piece of its staircase. They are
 * linear in the moving values: w on a flat piece, and s at a kink. Residuals are weighted so
 * that the largest terms of the rows, and those of the columns, have size 1 in natural units.
 */
export class PieceSystem {
  /** The residual of the last point measured, and the size of the terms in each of its entries. */
  readonly residual: Float64Array;
  readonly sizes: Float64Array;
  /** The sizes of w and of s, in natural units. */
  primalSize = 1;
  dualSize = 1;
  private factoredFor = 1;
  /** The floors under `primalSize` and `dualSize`. */
  private least = [0, 0];
  private readonly graph: Graph;
  private readonly units: Float64Array;
  private readonly system: GraphSystem;
  private readonly places: Int32Array;
  private readonly weights: Float64Array;
  private readonly steps: Float64Array;
  /** The regularisation: how far the fixed value moves for each unit of the moving one. */
  private readonly leaks: Float64Array;
  private readonly change: GraphPoint;
  private readonly y: Float64Array;
  private readonly gmres: Gmres;

  constructor(graph: Graph, system: GraphSystem, places: Int32Array) {
    const vector = (): Float64Array => new Float64Array(system.size);
    this.graph = graph;
    this.units = graph.units;
    this.system = system;
    this.places = places;
    this.residual = vector();
    this.sizes = vector();
    this.weights = vector();
    this.steps = vector();
    this.leaks = vector();
    this.change = { w: vector(), s: vector() };
    this.y = new Float64Array(graph.K.rows);
    this.gmres = new Gmres(
      (d, out) => this.multiply(d, out),
      (r, out) => this.precondition(r, out),
    );
  }

  /** @param overall The size of w over that of s, for a point at which either is zero. */
  forgetSizes(overall: number): void {
    this.primalSize = Math.sqrt(overall);
    this.dualSize = 1 / this.primalSize;
    this.least = [0, 0];
  }

  /** The size that the moving value of coordinate j would have if it were the largest. */
  unitOf(j: number): number {
    const unit = this.units[j];
    return isKink(this.places[j]) ? this.dualSize / unit : this.primalSize * unit;
  }

  /** Takes the residual of a point, or for "ray" of a direction, and returns its norm. */
  measure(point: GraphPoint, kind: "plain" | "exact" | "ray"): number {
    const { system, graph, residual, sizes, weights, y } = this;
    const slopeWeight = kind === "ray" ? 0 : 1;
    system.multipliers(point.w, point.s, y, slopeWeight);
    residualTermSizes(graph, point, y, slopeWeight, sizes);
    if (kind === "exact") exactResidual(graph, point, y, residual);
    else system.residual(point.w, point.s, residual, slopeWeight);
    system.work += (kind === "exact" ? 20 : 4) * graph.K.values.length + system.stepCost / 2;
    if (kind !== "ray") this.weigh();
    multiplyEach(residual, residual, weights);
    multiplyEach(sizes, sizes, weights);
    return norm(residual);
  }

  /** Whether the regularisation of the last factor still suits the sizes of the point. */
  get isFactorFit(): boolean {
    return Math.abs(Math.log10(this.primalSize / this.dualSize / this.factoredFor)) < 1.5;
  }

  /** Factorises for the present pieces. False if the numbers broke down. */
  factor(): boolean {
    const { decoupled, factored, solved } = PIECE_SYSTEM;
    const { steps, leaks, places, system } = this;
    const { units, form } = this.graph;
    const overall = this.primalSize / this.dualSize;
    this.factoredFor = overall;
    for (let j = 0; j < steps.length; j++) {
      const neutral = overall * units[j] * units[j];
      const isColumn = j < system.columns;
      if (isKink(places[j])) {
        steps[j] = neutral * (isColumn ? decoupled : factored);
        leaks[j] = isColumn ? 0 : neutral * solved;
      } else {
        const curvature = form.curvature[j];
        steps[j] = curvature > 0 ? Infinity : neutral / (isColumn ? factored : decoupled);
        leaks[j] = isColumn && curvature === 0 ? solved / neutral : 0;
      }
    }
    return system.factor(steps, 1);
  }

  /** The change of the moving values that brings the residual down to this share, or to rounding. */
  solve(share: number, out: Float64Array): void {
    const { residual, sizes } = this;
    let rounding = 0;
    for (let j = 0; j < sizes.length; j++) if (residual[j] !== 0) rounding += sizes[j] ** 2;
    const goal = Math.max(share * norm(residual), Number.EPSILON * Math.sqrt(rounding));
    this.gmres.solve(residual, goal, out);
  }

  /** Clears the entries of the residual that are rounding of their own terms. Returns the norm of the rest. */
  dropRounding(): number {
    const { residual, sizes } = this;
    for (let j = 0; j < sizes.length; j++) {
      if (Math.abs(residual[j]) <= 4 * Number.EPSILON * sizes[j]) residual[j] = 0;
    }
    return norm(residual);
  }

  /** The change of (w, s) that goes with a change of the moving values. It is lent. */
  changeOf(d: Float64Array, leakWeight: 0 | 1): GraphPoint {
    const { places, leaks } = this;
    const { w, s } = this.change;
    for (let j = 0; j < d.length; j++) {
      const leak = leakWeight * leaks[j] * d[j];
      w[j] = isKink(places[j]) ? leak : d[j];
      s[j] = isKink(places[j]) ? d[j] : leak;
    }
    return this.change;
  }

  private weigh(): void {
    const { slackShare, leastSize } = PIECE_SYSTEM;
    const { sizes, weights, places } = this;
    const { units, form } = this.graph;
    const { columns } = this.system;
    let [primal, dual] = [0, 0];
    for (let j = 0; j < columns; j++) {
      dual = Math.max(dual, sizes[j] * units[j] * (isKink(places[j]) ? slackShare : 1));
    }
    for (let j = columns; j < sizes.length; j++) {
      const isSlack = !isKink(places[j]) && form.curvature[j] === 0;
      primal = Math.max(primal, (sizes[j] / units[j]) * (isSlack ? slackShare : 1));
    }
    // A side that is all zero keeps the size that it had.
    this.primalSize = Math.max(primal, this.least[0]) || this.primalSize;
    this.dualSize = Math.max(dual, this.least[1]) || this.dualSize;
    this.least[0] = Math.max(this.least[0], leastSize * this.primalSize);
    this.least[1] = Math.max(this.least[1], leastSize * this.dualSize);
    for (let j = 0; j < sizes.length; j++) {
      const unit = j < columns ? this.dualSize / units[j] : this.primalSize * units[j];
      weights[j] = 1 / Math.max(unit, sizes[j]);
    }
  }

  private multiply(d: Float64Array, out: Float64Array): void {
    const { w, s } = this.changeOf(d, 1);
    this.system.residual(w, s, out, 0);
    for (let j = 0; j < out.length; j++) out[j] *= -this.weights[j];
  }

  private precondition(r: Float64Array, out: Float64Array): void {
    const { places, steps, weights } = this;
    for (let j = 0; j < out.length; j++) out[j] = r[j] / weights[j];
    this.system.solve(out);
    for (let j = 0; j < out.length; j++) if (isKink(places[j])) out[j] /= steps[j];
  }
}
