import type { Result, SolveOptions } from "@grpda/core";
import type { Design } from "../design/design.js";
import { select, selectRoughly } from "../design/selections.js";
import { restrict, restrictSlopes } from "../design/unit-columns.js";
import { corrected } from "./corrected.js";
import { solveDirectly } from "./direct.js";
import type { Judge, Judged } from "./judge.js";

/** The LASSO on a working set, whose columns are at unit norm. */
export class Subproblem {
  private readonly design: Design;
  private readonly columns: readonly number[];

  constructor(design: Design, columns: readonly number[]) {
    this.design = design;
    this.columns = columns;
  }

  /** Multiplications in an iteration: two products, and some passes over the vectors. */
  get iterationCost(): number {
    const { design, columns } = this;
    return 2 * design.cost(columns.length) + 20 * (design.rows + columns.length);
  }

  /** @param mayRound Whether its products may be in single precision, corrected at the start. */
  solve(
    b: Float64Array,
    judge: Judge,
    start: Judged,
    options: SolveOptions,
    mayRound: boolean,
    age: number,
  ): Result {
    const { design, columns } = this;
    const perUnitNorm = (v: Float64Array): Float64Array => restrictSlopes(design, columns, v);
    const { lambdas, negligible } = judge.penalised;
    const penalised = {
      ...judge.penalised,
      lambdas: perUnitNorm(lambdas),
      negligible: perUnitNorm(negligible),
    };
    const x = restrict(design, columns, start.x);
    const { y } = start;
    const size = penalised.targetSize || 1;

    const rough = mayRound ? selectRoughly(design, columns, options.threads) : undefined;
    const selected = rough ?? select(design, columns, options.threads);
    const A = rough
      ? corrected(rough, {
          x,
          y,
          Kx: start.residual.map((entry, i) => entry + b[i]),
          KTy: perUnitNorm(start.KTy),
        })
      : selected;
    const result = solveDirectly(
      A,
      b,
      penalised,
      judge.free,
      { ...options, x0: x, y0: y },
      { isRough: A !== selected, age, scale: { gain: 1, x: size, y: size } },
    );
    selected.release();
    return result;
  }
}
