import type { SolvedBy, SolveOptions, Summary } from "@grpda/core";
import { Limits } from "@grpda/core/internal";
import {
  type ColumnSelection,
  countNonzeros,
  gather,
  norm,
  setScaled,
  sum,
} from "@grpda/linalg/internal";
import { atUnitNorm } from "../data/coordinates.js";
import type { Design } from "../data/design.js";
import { EdgeFinisher } from "../finishers/edge-finisher.js";
import type { Finisher } from "../finishers/finisher.js";
import { NewtonCg } from "../finishers/newton-cg.js";
import { ProximalNewton } from "../finishers/proximal-newton.js";
import { Smoothing } from "../finishers/smoothing.js";
import type { Loss } from "../losses/loss.js";
import type { Penalty } from "../penalties/penalty.js";
import { DESIGN, ROUNDING } from "../tuning.js";
import { bestIntercept } from "./best-intercept.js";
import type { Certified } from "./incumbent.js";
import { type Objective, Primal, productOf, type Scale } from "./objective.js";
import { type LassoLayers, Rounds, type Start } from "./rounds.js";

export interface Solution extends Certified {
  readonly objective: Objective;
  readonly outcome: Omit<Summary, Figures> & { readonly solvedBy: SolvedBy };
}

type Figures =
  "objective" | "certificate" | "gap" | "error" | "threshold" | `${"primal" | "dual"}Residual`;

/** Minimises one loss on one design, under any penalty. What polishing learns is kept for the next. */
export class Engine {
  readonly design: Design;
  readonly loss: Loss;
  readonly scale: Scale;
  /** The fit of the intercept alone. */
  readonly nullStart: Start;
  finishers: readonly Finisher[] = [];
  private freeColumns: { free: readonly number[]; K: ColumnSelection } | undefined;

  /** A quadratic must come with a centred b and no constant column, if there is an intercept. */
  constructor(design: Design, loss: Loss) {
    this.design = design;
    this.loss = loss;
    this.nullStart = this.startAt(new Float64Array(design.K.columns));
    const { primal, y = primal.slopes } = this.nullStart;
    const nullLoss = primal.loss;
    // The intercept alone fits exactly if rounding it would more than double the loss.
    const rounded = new Float64Array(loss.quadratic ? 0 : primal.eta.length);
    setScaled(rounded, 1 + ROUNDING.value, primal.eta);
    const ofRounding = rounded.length && loss.evaluate(rounded, new Float64Array(rounded.length));
    // Near an exact fit a smooth loss falls as the square of the error, and a kinked one in proportion.
    const zero = nullLoss * (loss.kinks ? ROUNDING.value : ROUNDING.product ** 2);
    const size = norm(y) || 1;
    const isExact = 2 * nullLoss < ofRounding;
    this.scale = {
      nullLoss: isExact ? 0 : nullLoss,
      zero: isExact ? ofRounding : zero,
      y: size,
      z: (2 * nullLoss) / size || size,
    };
    this.release();
  }

  /** Hands on the memory of polishing. A later solve makes it again. */
  release(): void {
    const { design, loss } = this;
    for (const finisher of this.finishers) finisher.release?.();
    this.freeColumns?.K.release();
    this.freeColumns = undefined;
    this.finishers = [
      new ProximalNewton(design, loss),
      new NewtonCg(design),
      new Smoothing(design),
      new EdgeFinisher(design),
    ];
  }

  /** A start from coefficients alone, with the intercept that suits them. */
  startAt(z: Float64Array, y?: Float64Array): Start {
    const { design, loss } = this;
    const { K, centres, rows, constants, probed } = design;
    for (const j of constants) z[j] = 0;
    const isZero = countNonzeros(z) === 0;
    const eta = isZero ? new Float64Array(K.rows) : productOf(K, z);
    for (const [c, j] of constants.entries()) {
      const level = constants.length > 1 ? loss.constants[c] : bestIntercept(loss, eta);
      z[j] = level * Math.sqrt(rows);
      for (let i = c * rows; i < (c + 1) * rows; i++) eta[i] += level;
    }
    const gradient = isZero ? probed : undefined;
    const primal = new Primal({ K, loss, centres }, z, { eta, gradient });
    // On large data that is tall or has a constant Hessian, Newton's method often needs no round before it.
    const isNear = (!!loss.quadratic || design.isTall) && design.passCost() >= DESIGN.leastLarge;
    return { primal, y: y ?? this.slopesAtKinks(primal), isNear, solvedBy: "start" };
  }

  objectiveWith(penalty: Penalty): Objective {
    const { design, loss, scale } = this;
    const { K, centres, constants, weights, norms } = design;
    const free = penalty.weakerThan(ROUNDING.penalty * scale.y, scale.z);
    const known = this.freeColumns?.free;
    if (known?.length !== free.length || known.some((j, p) => j !== free[p])) {
      this.freeColumns?.K.release();
      this.freeColumns =
        free.length > constants.length ? { free, K: design.select(free) } : undefined;
    }
    const rounding = design.hasUnitColumns ? ROUNDING.product : 0;
    return {
      K,
      loss,
      penalty,
      centres,
      weights,
      free,
      freeColumns: this.freeColumns && atUnitNorm(this.freeColumns.K, gather(norms, free)),
      rounding,
      scale,
    };
  }

  /** @param outer The limits of the series that this solve is one of. */
  solve(
    penalty: Penalty,
    start: Start,
    options: SolveOptions & LassoLayers,
    outer?: Limits,
  ): Solution {
    const { design } = this;
    const { maxIterations, timeLimit, signal } = options;
    const left = maxIterations && Math.max(maxIterations - (start.work?.iterations ?? 0), 0);
    const limits = new Limits({ maxIterations: left, timeLimit, signal }, outer);
    const objective = this.objectiveWith(penalty);
    const rounds = new Rounds(this, objective, options, limits);
    const point = rounds.run(start);
    limits.count({ products: design.products });
    design.products = 0;
    const status = rounds.incumbent.isSatisfied ? "optimal" : (limits.ending() ?? "stopped");
    const { solvedBy } = point;
    const outcome = {
      status,
      solvedBy,
      method: rounds.method,
      backend: design.K.backend,
      ...limits.summary(),
    };
    for (const name of ["iterations", "extraTrials", "restarts", "products", "seconds"] as const) {
      outcome[name] += start.work?.[name] ?? 0;
    }
    return { objective, outcome, ...point };
  }

  /** The rows that are at their kinks share what it takes for the slopes to add up to 0. */
  private slopesAtKinks({ eta, slopes }: Primal): Float64Array | undefined {
    const { kinks } = this.loss;
    if (!kinks || !this.design.centres) return kinks && slopes;
    const excess = sum(slopes);
    const room = (excess > 0 ? kinks.lower : kinks.upper).map((v, i) =>
      eta[i] === kinks.at[i] ? v : 0,
    );
    const share = Math.min(Math.abs(excess / sum(room)), 1) || 0;
    return slopes.map((slope, i) => slope + share * room[i]);
  }
}
