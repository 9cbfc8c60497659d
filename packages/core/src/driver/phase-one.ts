import { norm } from "@grpda/linalg/internal";
import { addQuadratic } from "@grpda/prox";
import type { Method } from "../methods/method.js";
import { type DataScale, dataScale } from "../problem/data-scale.js";
import { feasibilityProblem } from "../problem/feasibility-problem.js";
import { type Pair, type Point, zeroPoint } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { RAY_WATCH } from "../tuning/schedules.js";
import { scaledPlan } from "./plan.js";

/**
 * Looks for a proof of infeasibility, once a run's y has grown very large. It minimises ½·dist²(Kx,
 * dom f) over dom g, whose dual solution is 0 if the problem is feasible, and else a ray.
 *
 * The run's own moves need not converge to that ray. Kᵀ nearly vanishes along it, so the linesearch
 * lengthens the step until the other directions are unstable.
 */
export class PhaseOne {
  private readonly saddle: Saddle;
  private readonly scale: DataScale;
  private method: Method | undefined;
  private iterations = 0;
  private lastSeen = 0;

  constructor(saddle: Saddle, scale: DataScale) {
    this.saddle = saddle;
    this.scale = scale;
  }

  /** Its y as a candidate ray, once it has begun. */
  get direction(): Point | undefined {
    return this.method && { ...zeroPoint(this.saddle.K), y: this.method.current().y };
  }

  /** Takes up to two iterations for each of the run's since the last call, until it has caught up. */
  follow({ y }: Pair, iteration: number): void {
    const end = Math.min(this.iterations + 2 * (iteration - this.lastSeen), iteration);
    this.lastSeen = iteration;
    if (!(norm(y) > RAY_WATCH.runaway * this.scale.y)) return;
    this.method ??= start(this.saddle);
    while (this.iterations < end && this.method.step()) this.iterations++;
  }
}

function start(saddle: Saddle): Method {
  const { K, g, fConjugate } = feasibilityProblem(saddle);
  const nearest = { K, g, fConjugate: addQuadratic(fConjugate, 1) };
  return scaledPlan(nearest, dataScale(nearest), zeroPoint(K), {}).method;
}
