import { addScaled, countNonzeros, type Gram, maxAbs, setScaled } from "@grpda/linalg/internal";
import { Support } from "./support.js";

/** min ½‖Ax − b‖² + Σ λⱼ|xⱼ| over the columns of a Gram matrix, as seen from a point x. */
export interface Restricted {
  readonly x: Float64Array;
  /** Aᵀ(Ax − b), which is kept up to date as x moves. */
  readonly gradient: Float64Array;
  readonly lambdas: Float64Array;
  /** A gradient that exceeds its λ by no more than this is rounding. */
  readonly noise: number;
}

const FIRST_BATCH = 8;
const LEAST_BATCH = 4;
/** A support beyond the rank is cut to this share of it, as entering is cheaper than leaving. */
const FIRST_FILL = 0.9;

/**
 * Solves the linear system on a support with its signs, and corrects the support: a coefficient
 * that would change sign leaves, and columns that violate |Aᵀr| ≤ λ enter. The objective only falls.
 */
export class ActiveSet {
  private readonly gram: Gram;
  private readonly support: Support;

  constructor(gram: Gram, mostMembers: number) {
    this.gram = gram;
    this.support = new Support(gram, mostMembers);
  }

  get size(): number {
    return this.support.size;
  }

  /** Multiplications so far. */
  get work(): number {
    return this.support.work;
  }

  /** If so, it has stopped, and can go no further with this Gram matrix. */
  get isInDoubt(): boolean {
    return this.support.isInDoubt;
  }

  release(): void {
    this.support.factor.block.release();
  }

  /** Makes the support of x the set. Where it has too many columns, or dependent ones, the smaller coefficients are zeroed. */
  adopt(problem: Restricted): void {
    const { support } = this;
    const { x } = problem;
    support.removeAll((j) => x[j] === 0);
    for (const [p, j] of support.members.entries()) support.signs[p] = Math.sign(x[j]);
    const newcomers: number[] = [];
    for (let j = 0; j < x.length; j++) if (x[j] !== 0 && !support.has(j)) newcomers.push(j);
    if (newcomers.length === 0) return;
    // Large ones first: the last in the factor are the cheapest to remove.
    newcomers.sort((i, j) => Math.abs(x[j]) - Math.abs(x[i]));
    const mayLeave = newcomers.some((j) => problem.lambdas[j] > 0);
    const overflows = mayLeave && support.size + newcomers.length > support.most;
    const room = overflows ? Math.ceil(FIRST_FILL * support.most) - support.size : Infinity;
    support.add(newcomers.slice(0, Math.max(room, 1)), (j) => Math.sign(x[j]));
    const before = x.slice();
    for (const j of newcomers) if (!support.has(j)) x[j] = 0;
    this.updateGradient(problem, before);
  }

  moveTo(problem: Restricted, x: Float64Array): void {
    const before = problem.x.slice();
    problem.x.set(x);
    this.updateGradient(problem, before);
  }

  /** Improves x until it is optimal, or `isOver` says to stop. */
  minimise(problem: Restricted, isOver: () => boolean): void {
    const { support } = this;
    const refused = new Set<number>();
    let batch = FIRST_BATCH;
    let entered: number[] = [];
    while (!support.isInDoubt) {
      const before = problem.x.slice();
      const size = support.size;
      this.descend(problem, isOver);
      if (isOver()) return;
      const hasMoved = this.balanceGradient(problem, before);
      if (entered.length > 0) {
        // Rounding can make a column enter and leave at once for ever.
        if (!hasMoved) refused.add(entered[0]);
        // More are let in at once while they add to the set, rather than push others out.
        const grows = 2 * (size - support.size) < entered.length;
        batch = Math.max((grows ? 2 : 1) * entered.length, LEAST_BATCH);
      }

      const violators = this.violators(problem, refused).slice(0, batch);
      if (violators.length === 0) return;
      support.add(violators, (j) => -Math.sign(problem.gradient[j]));
      entered = violators.filter((j) => support.has(j));
      if (entered.length > 0 || support.isInDoubt) continue;
      if (!this.exchange(violators[0], problem)) refused.add(violators[0]);
    }
  }

  /** The step from x to the solution of the system on the set, with its signs. */
  newtonStep(problem: Restricted): Float64Array {
    const { support } = this;
    const step = new Float64Array(problem.x.length);
    const direction = support.backward(support.forward(this.imbalance(problem)));
    for (const [p, j] of support.members.entries()) step[j] = direction[p];
    return step;
  }

  /** The columns outside the set that violate optimality, worst first. */
  private violators({ gradient, lambdas, noise }: Restricted, refused: Set<number>): number[] {
    const excess = (j: number): number => Math.abs(gradient[j]) - lambdas[j];
    const found: number[] = [];
    for (let j = 0; j < gradient.length; j++) {
      if (!this.support.has(j) && excess(j) > noise && !refused.has(j)) found.push(j);
    }
    return found.sort((i, j) => excess(j) - excess(i));
  }

  private imbalance({ gradient, lambdas }: Restricted): Float64Array {
    const { members, signs } = this.support;
    const imbalance = new Float64Array(members.length);
    for (let p = 0; p < members.length; p++) {
      imbalance[p] = -gradient[members[p]] - signs[p] * lambdas[members[p]];
    }
    return imbalance;
  }

  /** Goes towards that solution, dropping each coefficient that reaches zero on the way. */
  private descend(problem: Restricted, isOver: () => boolean): void {
    const { support } = this;
    const half = support.forward(this.imbalance(problem));
    do {
      const { step, leaving } = this.advance(problem, support.backward(half), 1);
      if (leaving.length === 0) return;
      setScaled(half, 1 - step, half);
      for (const p of leaving.reverse()) support.remove(p, half);
    } while (!isOver());
  }

  /** Brings in a column that depends on the set: Ax stays, and the penalty falls until one leaves. */
  private exchange(j: number, problem: Restricted): boolean {
    const { support } = this;
    const { x, gradient, lambdas, noise } = problem;
    const sign = -Math.sign(gradient[j]);
    const direction = support.backward(support.forward(support.products(j)));
    setScaled(direction, -sign, direction);
    let slope = lambdas[j];
    for (const [p, i] of support.members.entries())
      slope += support.signs[p] * lambdas[i] * direction[p];
    if (!(slope < -noise)) return false;
    const before = x.slice();
    x[j] = sign * this.advance(problem, direction, Infinity).step;
    this.updateGradient(problem, before);
    this.adopt(problem);
    return x[j] !== 0;
  }

  /** Moves the set's coefficients along a direction, by `most` or until some reach zero. */
  private advance(
    { x, lambdas }: Restricted,
    direction: Float64Array,
    most: number,
  ): { step: number; leaving: number[] } {
    const { members, signs } = this.support;
    let step = most;
    let leaving: number[] = [];
    for (let p = 0; p < members.length; p++) {
      if (signs[p] * direction[p] >= 0 || lambdas[members[p]] === 0) continue;
      const reach = Math.max(-x[members[p]] / direction[p], 0);
      if (reach < step) leaving = [p];
      else if (reach === step) leaving.push(p);
      step = Math.min(step, reach);
    }
    for (let p = 0; p < members.length; p++) x[members[p]] += step * direction[p];
    for (const p of leaving) x[members[p]] = 0;
    return { step, leaving };
  }

  /** Follows the move of x from `before`, which it overwrites. Returns whether there was any. */
  private updateGradient({ x, gradient }: Restricted, before: Float64Array): boolean {
    addScaled(before, x, -1, before);
    this.gram.addProduct(before, gradient);
    this.support.work += (countNonzeros(before) + LEAST_BATCH) * x.length;
    return maxAbs(before) > 0;
  }

  /** The same after a descent. That leaves the set in balance, so only the others need a product. */
  private balanceGradient(problem: Restricted, before: Float64Array): boolean {
    const { support } = this;
    const { x, gradient, lambdas } = problem;
    if (2 * support.size < x.length) return this.updateGradient(problem, before);
    const others: number[] = [];
    for (let j = 0; j < x.length; j++) if (!support.has(j)) others.push(j);
    addScaled(before, x, -1, before);
    this.gram.addProductAt(others, before, gradient);
    const { members, signs } = support;
    for (let p = 0; p < members.length; p++) gradient[members[p]] = -signs[p] * lambdas[members[p]];
    support.work += (others.length + LEAST_BATCH) * x.length;
    return maxAbs(before) > 0;
  }
}
