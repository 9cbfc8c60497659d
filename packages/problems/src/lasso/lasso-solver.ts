import type { SolveOptions } from "@grpda/core";
import { maxAbs } from "@grpda/linalg/internal";
import type { LassoResult } from "./answer.js";
import type { Design } from "./design.js";
import { FreeSpace } from "./free-space.js";
import { Judge, type Primal } from "./judge.js";
import { Polisher } from "./polisher.js";
import { Rounds } from "./rounds.js";
import { Target } from "./target.js";
import { solveWhole } from "./whole.js";

/** The layers around the method. Each is on by default for "auto", and off for a named method. */
export interface LassoLayers {
  /** Iterate on a few columns at a time. */
  readonly workingSet?: boolean;
  /** Set aside the columns that the gap proves to be zero. */
  readonly screening?: boolean;
  /** Finish by solving the linear system on the support. */
  readonly polish?: boolean;
}

export const LASSO_LAYERS = ["workingSet", "screening", "polish"] as const;

export function layersOf(options: SolveOptions & LassoLayers): Required<LassoLayers> {
  const isAuto = (options.method ?? "auto") === "auto";
  const { workingSet = isAuto, screening = isAuto, polish = isAuto } = options;
  return { workingSet, screening, polish };
}

/** LASSO problems on one design and target. Each solve starts from the answer to the last. */
export class LassoSolver {
  private readonly design: Design;
  private readonly target: Target;
  private readonly weights: Float64Array;
  private readonly judge: Judge;
  private readonly polisher: Polisher;
  private last: Primal | undefined;
  private largestLambda: number | undefined;

  /** Its arguments, and the options of `solve`, must have been checked. */
  constructor(design: Design, b: Float64Array, weights?: Float64Array) {
    this.design = design;
    this.target = new Target(b, design.centres);
    this.weights = weights ?? new Float64Array(design.columns).fill(1);
    this.judge = new Judge(design, this.target);
    this.polisher = new Polisher(design, this.judge);
  }

  /** The least λ at which every penalised coefficient is zero. */
  get lambdaMax(): number {
    if (this.largestLambda !== undefined) return this.largestLambda;
    const { design, weights } = this;
    const { norms, operator } = design;
    const y = this.target.values.slice();
    const free = [...weights.keys()].filter((j) => weights[j] === 0 && norms[j] > 0);
    if (FreeSpace.isAffordable(design.rows, free.length)) {
      new FreeSpace(operator, free, design.centres).removeFrom(y);
    }
    const KTy = new Float64Array(design.columns);
    operator.applyAdjoint(y, KTy);
    this.largestLambda = maxAbs(
      KTy.map((entry, j) => (weights[j] * norms[j] > 0 ? entry / weights[j] : 0)),
    );
    return this.largestLambda;
  }

  /** Hands on the memory. The solver must not be used again. */
  release(): void {
    this.polisher.release();
  }

  solve(lambda: number, options: SolveOptions & LassoLayers = {}): LassoResult {
    const { design, target, weights, judge, polisher } = this;
    const { workingSet: _w, screening: _s, polish: _p, ...solverOptions } = options;
    const layers = layersOf(options);
    const rounds = new Rounds({ design, target, judge, polisher }, layers, solverOptions);
    if (!Object.values(layers).includes(true) || !rounds.begin(lambda, weights)) {
      const whole = solveWhole(
        design,
        target,
        weights.map((weight) => lambda * weight),
        {
          x0: this.last?.x,
          ...solverOptions,
        },
      );
      this.last = judge.at(whole.x.slice());
      return whole;
    }
    const result = rounds.run(this.last);
    this.last = judge.best;
    return result;
  }
}
