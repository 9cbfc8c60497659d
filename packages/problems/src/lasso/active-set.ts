import { Cholesky, type Gram } from "@grpda/linalg/internal";

/** A unit column whose squared distance from the others' span is below this depends on them. */
const LEAST_PIVOT = 1e-13;

/** min ½‖Ax − b‖² + Σ λⱼ|xⱼ| over the columns of a Gram matrix, as seen from a point x. */
export interface Restricted {
  readonly x: Float64Array;
  /** Aᵀ(Ax − b), which is kept up to date as x moves. */
  readonly gradient: Float64Array;
  readonly lambdas: Float64Array;
  /** A gradient that exceeds its λ by no more than this is rounding. */
  readonly noise: number;
}

/**
 * Solves the linear system on a support with its signs, and corrects the support: a coefficient
 * that would change sign leaves, and columns that violate |Aᵀr| ≤ λ enter. The objective only falls.
 */
export class ActiveSet {
  /** Multiplications so far. */
  work = 0;
  private readonly gram: Gram;
  private readonly factor: Cholesky;
  private readonly members: number[] = [];
  private readonly signs: number[] = [];
  private readonly isMember = new Set<number>();

  constructor(gram: Gram, mostMembers: number) {
    this.gram = gram;
    this.factor = new Cholesky(mostMembers, gram.block.heap.backend);
  }

  get size(): number {
    return this.members.length;
  }

  /** Makes the support of x the set. Of dependent columns the smaller coefficients are zeroed. */
  adopt({ x, gradient }: Restricted): void {
    for (let p = this.size - 1; p >= 0; p--) {
      if (x[this.members[p]] === 0) this.remove(p);
      else this.signs[p] = Math.sign(x[this.members[p]]);
    }
    const newcomers: number[] = [];
    for (let j = 0; j < x.length; j++) if (x[j] !== 0 && !this.isMember.has(j)) newcomers.push(j);
    // Large ones first: the last in the factor are the cheapest to remove.
    newcomers.sort((i, j) => Math.abs(x[j]) - Math.abs(x[i]));
    const move = new Float64Array(x.length);
    for (const j of newcomers) {
      if (this.append(j, Math.sign(x[j]))) continue;
      move[j] = -x[j];
      x[j] = 0;
    }
    this.gram.addProduct(move, gradient);
  }

  /** Improves x until it is optimal, or `isOver` says to stop. Returns whether it is optimal. */
  minimise(problem: Restricted, isOver: () => boolean): boolean {
    const { x, gradient } = problem;
    const refused = new Set<number>();
    let batch = 8;
    for (let entered = 0; ; ) {
      const before = x.slice();
      const size = this.size;
      const isStationary = this.descend(problem, isOver);
      for (let j = 0; j < x.length; j++) before[j] = x[j] - before[j];
      this.gram.addProduct(before, gradient);
      this.work += size * x.length;
      if (!isStationary || isOver()) return false;
      // Let more in at once while most of them stay, and fewer when they only push others out.
      if (entered > 0)
        batch = 2 * (size - this.size) < entered ? 2 * entered : Math.max(entered, 4);

      const violators = this.violators(problem, refused).slice(0, batch);
      if (violators.length === 0) return true;
      // Rounding can make a column enter and leave at once for ever.
      if (entered > 0 && before.every((move) => move === 0)) refused.add(violators[0]);
      entered = 0;
      for (const j of violators) {
        if (this.append(j, -Math.sign(gradient[j]))) entered++;
        else if (entered > 0) break;
        else if (!this.exchange(j, problem)) refused.add(j);
        else break;
      }
    }
  }

  /** The columns outside the set that violate optimality, worst first. */
  private violators({ gradient, lambdas, noise }: Restricted, refused: Set<number>): number[] {
    const excess = (j: number): number => Math.abs(gradient[j]) - lambdas[j];
    const found: number[] = [];
    for (let j = 0; j < gradient.length; j++) {
      if (excess(j) > noise && !this.isMember.has(j) && !refused.has(j)) found.push(j);
    }
    return found.sort((i, j) => excess(j) - excess(i));
  }

  /** The step from x to the solution of the system on the set, with its signs. */
  newtonStep(problem: Restricted): Float64Array {
    const step = new Float64Array(problem.x.length);
    const direction = this.solve(this.imbalance(problem));
    for (const [p, j] of this.members.entries()) step[j] = direction[p];
    return step;
  }

  private imbalance({ gradient, lambdas }: Restricted): number[] {
    return this.members.map((j, p) => -gradient[j] - this.signs[p] * lambdas[j]);
  }

  /** Goes towards that solution, dropping each coefficient that reaches zero on the way. */
  private descend(problem: Restricted, isOver: () => boolean): boolean {
    const imbalance = this.imbalance(problem);
    do {
      const direction = this.solve(imbalance);
      const { step, leaving } = this.advance(problem, direction, 1);
      if (leaving.length === 0) return true;
      for (let p = 0; p < imbalance.length; p++) imbalance[p] *= 1 - step;
      for (const p of leaving.reverse()) {
        this.remove(p);
        imbalance.splice(p, 1);
      }
    } while (!isOver());
    return false;
  }

  /** Brings in a column that depends on the set: Ax stays, and the penalty falls until one leaves. */
  private exchange(j: number, problem: Restricted): boolean {
    const sign = -Math.sign(problem.gradient[j]);
    const direction = this.solve(this.column(j).map((entry) => -sign * entry));
    let slope = problem.lambdas[j];
    for (const [p, i] of this.members.entries())
      slope += this.signs[p] * problem.lambdas[i] * direction[p];
    if (!(slope < -problem.noise)) return false;
    const move = problem.x.slice();
    problem.x[j] = sign * this.advance(problem, direction, Infinity).step;
    for (let i = 0; i < move.length; i++) move[i] = problem.x[i] - move[i];
    this.gram.addProduct(move, problem.gradient);
    this.work += this.size * move.length;
    this.adopt(problem);
    return problem.x[j] !== 0;
  }

  /** Moves the set's coefficients along a direction, by `most` or until some reach zero. */
  private advance(
    { x, lambdas }: Restricted,
    direction: Float64Array,
    most: number,
  ): { step: number; leaving: number[] } {
    const { members, signs } = this;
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

  private solve(rightSide: ArrayLike<number>): Float64Array {
    const solution = Float64Array.from(rightSide);
    this.factor.solve(solution);
    this.work += this.size ** 2;
    return solution;
  }

  private column(j: number): Float64Array {
    const { members, gram } = this;
    const G = gram.entries();
    const column = new Float64Array(members.length);
    for (let p = 0; p < column.length; p++) column[p] = G[j * gram.stride + members[p]];
    return column;
  }

  private append(j: number, sign: number): boolean {
    this.work += this.size ** 2 / 2;
    if (!this.factor.append(this.column(j), 1, LEAST_PIVOT)) return false;
    this.members.push(j);
    this.signs.push(sign);
    this.isMember.add(j);
    return true;
  }

  private remove(p: number): void {
    this.work += (this.size - p) * this.size;
    this.factor.remove(p);
    this.isMember.delete(this.members[p]);
    this.members.splice(p, 1);
    this.signs.splice(p, 1);
  }
}
