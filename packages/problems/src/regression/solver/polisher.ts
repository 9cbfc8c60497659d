import { Certificate, type Pair, type Tolerances } from "@grpda/core/internal";
import { repairDual } from "./dual-repair.js";
import { Gap } from "./gap.js";
import { Newton } from "./newton.js";
import type { Objective } from "./objective.js";

/** The iteration of the first attempt. Each later one waits for the run to double in length. */
const FIRST_ATTEMPT = 10;
const NEWTON_STEPS = 20;

/** Proposes points with a smaller gap than the iterates have. */
export class Polisher {
  private readonly objective: Objective;
  private readonly tolerances: Tolerances;
  private readonly movesPrimal: boolean;
  private readonly gap: Gap;
  private readonly certificate = new Certificate();
  private newton: Newton | undefined;
  private nextAttempt = FIRST_ATTEMPT;

  /** @param movesPrimal If false, it only makes the dual point feasible. */
  constructor(objective: Objective, tolerances: Tolerances, movesPrimal: boolean) {
    this.objective = objective;
    this.tolerances = tolerances;
    this.movesPrimal = movesPrimal;
    this.gap = new Gap(objective);
  }

  propose({ x, y }: Pair, iteration: number, { objective: value }: Certificate): Pair | undefined {
    if (iteration < this.nextAttempt) return undefined;
    const { objective } = this;
    const { f, differentiate } = objective.loss;
    if (!this.movesPrimal || !differentiate) {
      this.nextAttempt = 1.2 * iteration + 1;
      return hasFreeColumns(objective) ? { x, y: repairDual(objective, x, y) } : undefined;
    }
    this.nextAttempt = 2 * iteration + 1;
    if (!this.newton || value < this.newton.value) {
      this.newton = new Newton(objective, { value: (eta) => f.value(eta), differentiate }, x);
    }
    return this.descend(this.newton);
  }

  private descend(newton: Newton): Pair {
    const { objective, certificate } = this;
    let y = newton.y;
    for (let step = 1; step <= NEWTON_STEPS; step++) {
      const before = newton.value;
      const isMoving = newton.step();
      const isSettled = before - newton.value <= this.tolerances.tolerance * newton.value;
      const repairs = (isSettled || step === NEWTON_STEPS) && hasFreeColumns(objective);
      y = repairs ? repairDual(objective, newton.z, newton.y) : newton.y;
      this.gap.certify(newton.z, newton.Kz, y, this.tolerances, certificate);
      if (certificate.holds || !isMoving) break;
    }
    return { x: newton.z.slice(), y: y.slice() };
  }
}

/** Whether any column but the intercept's is unpenalised. */
export function hasFreeColumns({ penalty, hasIntercept }: Objective): boolean {
  for (let k = hasIntercept ? 1 : 0; k < penalty.count; k++) {
    if (penalty.isUnpenalised(k)) return true;
  }
  return false;
}
