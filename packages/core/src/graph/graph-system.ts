import { addScaled, multiplyEach, type SaddleSystem } from "@grpda/linalg/internal";
import { CALL_COST, productCost, VECTOR_COST } from "../driver/costs.js";
import type { Graph } from "./graph.js";
import type { GraphForm } from "./graph-form.js";

/** Each pass leaves about 1e-5 of the dual residual, because of the regularisation. */
const PROJECTION_PASSES = 3;

/** The cost of one correction: its products, its solve and the loops around them. */
export function stepCost(graph: Graph): number {
  const { K, matrix } = graph;
  return matrix.cost.solve + residualCost(graph) + VECTOR_COST * (K.rows + K.columns) + CALL_COST;
}

function residualCost({ K, P }: Graph): number {
  return 2 * productCost(K, K.values.length) + (P ? productCost(P, P.values.length) : 0);
}

/**
 * The prox of H with one step for each coordinate, by one factorisation. It is computed as a
 * correction to a point, so the error of a solve shrinks with the residual.
 */
export class GraphSystem {
  readonly form: GraphForm;
  readonly columns: number;
  readonly size: number;
  /** The cost of a factorisation, and of a correction. */
  readonly factorCost: number;
  readonly stepCost: number;
  private readonly residualCost: number;
  /** The work done so far, in the same units. */
  work = 0;
  factorizations = 0;
  products = 0;
  /** The share of its residual that the last solve to be checked left behind. */
  inaccuracy = 0;
  private isChecking = false;
  private readonly matrix: SaddleSystem;
  private readonly mustStop: (() => boolean) | undefined;
  /** The diagonal of the matrix, without its signs: a for the columns, then b for the rows. */
  private readonly diagonal: Float64Array;
  private readonly x: Float64Array;
  private readonly Px: Float64Array | undefined;
  private readonly Kx: Float64Array;
  private readonly y: Float64Array;
  private readonly KTy: Float64Array;

  constructor(graph: Graph, mustStop?: () => boolean) {
    const { form, matrix } = graph;
    const { rows, columns } = form.K;
    this.form = form;
    this.matrix = matrix;
    this.mustStop = mustStop;
    this.columns = columns;
    this.size = rows + columns;
    this.factorCost = matrix.cost.factor + VECTOR_COST * this.size + CALL_COST;
    this.stepCost = stepCost(graph);
    this.residualCost = residualCost(graph);
    this.diagonal = new Float64Array(this.size);
    this.x = new Float64Array(columns);
    this.Px = form.P && new Float64Array(columns);
    this.Kx = new Float64Array(rows);
    this.y = new Float64Array(rows);
    this.KTy = new Float64Array(columns);
  }

  /** Prepares the prox of H for the steps T/σ. False if the numbers broke down, or the time ran out. */
  factor(steps: Float64Array, sigma: number): boolean {
    const { diagonal, columns, size } = this;
    const { curvature } = this.form;
    fillDiagonal(curvature, sigma, steps, columns, diagonal);
    this.work += this.factorCost + 2 * VECTOR_COST * size;
    this.factorizations++;
    return this.matrix.factor(
      diagonal.subarray(0, columns),
      diagonal.subarray(columns),
      this.mustStop,
    );
  }

  /** How far (w, s) is from −s ∈ ∂H(w): first the dual residual of each column, then z − Kx. */
  residual(w: Float64Array, s: Float64Array, out: Float64Array, slopeWeight: 0 | 1 = 1): void {
    const { x, y, Kx, KTy, Px, columns } = this;
    const { K, P, curvature, slope } = this.form;
    x.set(w.subarray(0, columns));
    this.multipliers(w, s, y, slopeWeight);
    K.apply(x, Kx);
    K.applyAdjoint(y, KTy);
    fillResidual(w, s, slopeWeight, slope, curvature, KTy, Kx, out);
    if (P && Px) {
      P.apply(x, Px);
      const dualResidual = out.subarray(0, columns);
      addScaled(dualResidual, dualResidual, -1, Px);
    }
    this.products += 2;
  }

  /** The multipliers y of the first rows: the subgradient of G plus the gradient of the quadratic. */
  multipliers(w: Float64Array, s: Float64Array, out: Float64Array, slopeWeight: 0 | 1 = 1): void {
    const { curvature, slope } = this.form;
    for (let i = 0, j = this.columns; i < out.length; i++, j++) {
      // s is added last: on a quadratic row it holds the digits that w is too large to hold.
      out[i] = slopeWeight * slope[j] + curvature[j] * w[j] + s[j];
    }
  }

  /** Turns a residual, in place, into the move δ from w to the prox of H at w − (T/σ)·s. */
  solve(residual: Float64Array): void {
    const { diagonal } = this;
    const rhs = this.isChecking ? residual.slice() : undefined;
    this.matrix.solve(residual, residual);
    if (rhs) this.check(rhs, residual);
    const rows = residual.subarray(this.columns);
    multiplyEach(rows, rows, diagonal.subarray(this.columns));
    this.work += this.stepCost;
  }

  /**
   * Turns the move at `last` into the move at w. The prox of H is affine, so its change follows
   * from the change of the point, and takes no product with K. It overwrites `last`.
   *
   * @param dualSteps σ/T
   * @param move It must have been added to the dual variable already.
   */
  updateMove(
    last: Float64Array,
    w: Float64Array,
    dualSteps: Float64Array,
    move: Float64Array,
  ): void {
    const { diagonal, columns } = this;
    intoRightSide(last, w, dualSteps, diagonal, columns, move);
    this.matrix.solve(move, move);
    intoMove(last, diagonal, this.form.curvature, columns, move);
    this.work += this.stepCost - this.residualCost;
  }

  /**
   * Makes the dual residual zero by the least change of the rows' multipliers, in the last metric.
   */
  projectMultipliers(w: Float64Array, s: Float64Array): void {
    const { columns, size } = this;
    const change = new Float64Array(size);
    for (let pass = 0; pass < PROJECTION_PASSES; pass++) {
      this.residual(w, s, change);
      this.matrix.solve(change.fill(0, columns), change);
      for (let j = columns; j < size; j++) s[j] += change[j];
      this.work += this.stepCost;
    }
  }

  /** Has the next solve measure `inaccuracy`. */
  checkNextSolve(): void {
    this.isChecking = true;
  }

  private check(rhs: Float64Array, solution: Float64Array): void {
    const { diagonal } = this;
    const length = (v: Float64Array): number =>
      Math.sqrt(v.reduce((sum, entry, j) => sum + (entry * entry) / diagonal[j], 0));
    const before = length(rhs);
    this.matrix.residual(rhs, solution, rhs);
    this.inaccuracy = length(rhs) / before || 0;
    this.isChecking = false;
  }
}

function fillDiagonal(
  curvature: Float64Array,
  sigma: number,
  steps: Float64Array,
  columns: number,
  out: Float64Array,
): void {
  for (let j = 0; j < columns; j++) out[j] = curvature[j] + sigma / steps[j];
  for (let j = columns; j < out.length; j++) out[j] = 1 / (curvature[j] + sigma / steps[j]);
}

function fillResidual(
  w: Float64Array,
  s: Float64Array,
  slopeWeight: number,
  slope: Float64Array,
  curvature: Float64Array,
  KTy: Float64Array,
  Kx: Float64Array,
  out: Float64Array,
): void {
  const columns = KTy.length;
  for (let j = 0; j < columns; j++)
    out[j] = -(slopeWeight * slope[j] + KTy[j] + curvature[j] * w[j] + s[j]);
  for (let i = 0; i < Kx.length; i++) out[columns + i] = w[columns + i] - Kx[i];
}

/** last ← the change of w from the last prox of H, and move ← the right-hand side that it makes. */
function intoRightSide(
  last: Float64Array,
  w: Float64Array,
  dualSteps: Float64Array,
  diagonal: Float64Array,
  columns: number,
  move: Float64Array,
): void {
  for (let j = 0; j < w.length; j++) {
    last[j] = w[j] - last[j] - move[j];
    move[j] = dualSteps[j] * last[j];
  }
  for (let j = columns; j < w.length; j++) move[j] *= diagonal[j];
}

function intoMove(
  change: Float64Array,
  diagonal: Float64Array,
  curvature: Float64Array,
  columns: number,
  move: Float64Array,
): void {
  for (let j = 0; j < columns; j++) move[j] -= change[j];
  for (let j = columns; j < move.length; j++)
    move[j] = diagonal[j] * (move[j] - curvature[j] * change[j]);
}
