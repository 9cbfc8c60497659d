import type { Certificate, Tolerances } from "@grpda/core/internal";
import { clamp, type Program, pressedBound, type Solution } from "./program.js";
import { ROUNDING, SizedProduct, type Units, unitsOf } from "./units.js";

/** The violations of one side's constraints, and their effect on the objective. */
class Violations {
  /** Σ violation·|multiplier|, which to first order is how far they let the objective stray. */
  effect = 0;
  private squares = 0;
  private worst = 0;
  private readonly allowance: number;

  constructor(allowance: number) {
    this.allowance = allowance;
  }

  add(violation: number, size: number, multiplier: number): void {
    const excess = Math.max(violation - this.allowance, 0);
    this.effect += violation * Math.abs(multiplier);
    this.squares += excess * excess;
    this.worst = Math.max(this.worst, excess / size);
  }

  /** A norm alone would let one large right-hand side hide the violation of every other row. */
  residual(size: number): number {
    return Math.max(Math.sqrt(this.squares) / size, this.worst);
  }
}

/** The optimality conditions of a program. */
export class Optimality {
  readonly units: Units;
  /** Ax and Aᵀy of the last solution that was judged. */
  readonly Ax: SizedProduct;
  readonly ATy: SizedProduct;
  private readonly program: Program;

  constructor(program: Program) {
    this.program = program;
    this.units = unitsOf(program);
    this.Ax = new SizedProduct(program.byRows);
    this.ATy = new SizedProduct(program.byColumns);
  }

  /** Judges an x that is within its bounds, with a y that presses on finite bounds only. */
  judge({ x, y }: Solution, { tolerance, absoluteTolerance }: Tolerances, out: Certificate): void {
    const { c, constant, rows, columns } = this.program;
    const { units } = this;
    const Ax = this.Ax.of(x);
    const ATy = this.ATy.of(y);
    const primal = new Violations(absoluteTolerance);
    const dual = new Violations(absoluteTolerance);
    let primalValue = 0;
    let dualValue = 0;
    for (let i = 0; i < y.length; i++) {
      const violation = Math.abs(Ax.sums[i] - clamp(Ax.sums[i], rows.lower[i], rows.upper[i]));
      if (violation !== 0) primal.add(violation, units.rows[i] + Ax.sizes[i], y[i]);
      dualValue += y[i] * pressedBound(rows, i, y[i]);
    }
    for (let j = 0; j < x.length; j++) {
      const reducedCost = c[j] - ATy.sums[j];
      const size = Math.abs(c[j]) + ATy.sizes[j];
      const bound = pressedBound(columns, j, reducedCost);
      primalValue += c[j] * x[j];
      // Rounding must not be multiplied by a huge bound.
      if (Number.isFinite(bound) && Math.abs(reducedCost) > ROUNDING * size) {
        dualValue += reducedCost * bound;
      } else dual.add(Math.abs(reducedCost), units.columns[j] + size, x[j]);
    }
    // The optimum lies between dualValue − dual.effect and primalValue + primal.effect, if the effects
    // are taken with an exact solution. This one stands in for it, which makes the gap an estimate.
    const difference = primalValue - dualValue;
    const gap = Math.max(Math.abs(difference), difference + dual.effect, primal.effect);
    const objective = primalValue + constant;
    const scale = units.objective + Math.min(Math.abs(objective), Math.abs(primalValue));
    out.kind = "kkt";
    out.objective = objective;
    out.gap = gap;
    out.primalResidual = primal.residual(units.allRows);
    out.dualResidual = dual.residual(units.allColumns);
    const relativeGap = Math.max(gap - absoluteTolerance, 0) / scale;
    out.error = Math.max(out.primalResidual, out.dualResidual, relativeGap);
    out.threshold = tolerance;
  }
}
