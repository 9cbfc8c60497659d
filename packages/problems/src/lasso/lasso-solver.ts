import type { SolveOptions } from "@grpda/core";
import { Course } from "../course.js";
import type { Design } from "../design/design.js";
import type { Target } from "../design/target.js";
import type { LassoResult } from "./answer.js";
import { Judge, type Primal } from "./judge.js";
import { hasLayers, type LassoLayers, layersOf } from "./layers.js";
import { Polisher } from "./polish/polisher.js";
import { Rounds } from "./rounds.js";
import { solveWhole } from "./whole.js";

/** LASSO problems on one design and target. Each solve starts from the answer to the last. */
export class LassoSolver {
  private readonly design: Design;
  private readonly target: Target;
  private readonly weights: Float64Array;
  private readonly judge: Judge;
  private polisher: Polisher | undefined;
  private last: Primal | undefined;

  /** Its arguments, and the options of `solve`, must have been checked. */
  constructor(design: Design, target: Target, weights: Float64Array) {
    this.design = design;
    this.target = target;
    this.weights = weights;
    this.judge = new Judge(design, target);
  }

  /** Hands on the memory of polishing. A later solve makes it again, and still starts warm. */
  release(): void {
    this.polisher?.release();
    this.polisher = undefined;
  }

  solve(lambda: number, options: SolveOptions & LassoLayers = {}): LassoResult {
    const { design, target, weights, judge } = this;
    const { workingSet: _w, screening: _s, polish: _p, ...solverOptions } = options;
    const layers = layersOf(options);
    const course = new Course(options);
    if (hasLayers(layers) && judge.begin(lambda, weights, options)) {
      this.polisher ??= new Polisher(design, judge);
      const parts = { design, target, judge, polisher: this.polisher, course };
      const result = new Rounds(parts, layers, solverOptions).run(this.last);
      this.last = judge.best;
      return result;
    }
    const lambdas = weights.map((weight) => lambda * weight);
    const x0 = options.x0 ?? this.last?.x;
    const whole = solveWhole(design.forManyPasses(), target, lambdas, { ...solverOptions, x0 });
    this.last = judge.at(whole.x.slice());
    return whole;
  }
}
