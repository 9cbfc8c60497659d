import { mix } from "@grpda/linalg/internal";
import type { GraphSystem } from "../graph/graph-system.js";

/** The errors of the solves add up until the residual is taken afresh, once in so many steps. */
const REFRESH = 5;

/**
 * The golden ratio primal-dual algorithm (5) on the graph form min G(w) + H(w), in a diagonal
 * metric T. The operator is the identity, so τ = 1 and any σ < ψ will do, with no linesearch.
 */
export class GraphGrpda {
  /** The iterate, and the subgradient s ∈ ∂G(w) that its prox found. */
  readonly w: Float64Array;
  readonly s: Float64Array;
  /** The move from w to the prox of H. It vanishes at a solution. */
  readonly move: Float64Array;
  /** Minus the dual variable of (5), so that it tends to s. */
  readonly v: Float64Array;
  private readonly system: GraphSystem;
  private readonly steps: Float64Array;
  /** σ/T */
  private readonly dualSteps: Float64Array;
  private readonly psi: number;
  private readonly sigma: number;
  private readonly z: Float64Array;
  private readonly last: Float64Array;
  private taken = 0;

  constructor(system: GraphSystem, steps: Float64Array, psi: number) {
    this.system = system;
    this.steps = steps;
    this.psi = psi;
    this.sigma = 0.99 * psi;
    [this.w, this.s, this.move, this.z, this.v, this.last, this.dualSteps] = Array.from(
      { length: 7 },
      () => new Float64Array(system.size),
    );
  }

  /** Starts again from (w, s), with the steps as they now are. False if they cannot be factorised. */
  restart(): boolean {
    this.z.set(this.w);
    this.v.set(this.s);
    this.move.fill(0);
    this.taken = 0;
    for (let j = 0; j < this.steps.length; j++) this.dualSteps[j] = this.sigma / this.steps[j];
    return this.system.factor(this.steps, this.sigma);
  }

  step(G: { prox(v: Float64Array, steps: Float64Array, out: Float64Array): void }): void {
    const { system, w, z, v, last, move, steps, dualSteps, psi } = this;
    last.set(w);
    mix(z, w, (psi - 1) / psi);
    addProducts(w, z, steps, v);
    G.prox(w, steps, w);
    // The prox of σH*, by Moreau's identity.
    if (this.taken++ % REFRESH === 0) {
      system.residual(w, v, move);
      system.solve(move);
    } else system.updateMove(last, w, dualSteps, move);
    addProducts(v, v, dualSteps, move);
  }

  /** Brings s up to date, from the prox of G in the last step. */
  findSubgradient(): void {
    const { w, s, z, v, move, dualSteps } = this;
    const inverse = 1 / this.sigma;
    for (let j = 0; j < w.length; j++)
      s[j] = v[j] + dualSteps[j] * (inverse * (z[j] - w[j]) - move[j]);
  }
}

/** outⱼ ← uⱼ + aⱼ·vⱼ */
function addProducts(out: Float64Array, u: Float64Array, a: Float64Array, v: Float64Array): void {
  for (let j = 0; j < out.length; j++) out[j] = u[j] + a[j] * v[j];
}
