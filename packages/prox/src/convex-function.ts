/**
 * A closed proper convex function h, known through its value and its proximal operator.
 *
 * Only `value` and `prox` are required. Each optional member lets a solver do more, and each one
 * about h has a twin about the conjugate h*(y) = sup ⟨x, y⟩ − h(x). Members are called as methods.
 * They do not check their arguments, change their inputs or read what `out` held before.
 */
export interface ConvexFunction {
  /** h(x): Infinity outside the domain. A point within rounding error of the domain is inside. */
  value(x: Float64Array): number;
  /** out ← argmin h(u) + ‖u − v‖² / (2·step). `out` may be `v`. */
  prox(v: Float64Array, step: number, out: Float64Array): void;

  /** The length of x, where the parameters fix it. */
  readonly size?: number;

  /** h*(y). With it, a solver can certify its answer by a duality gap. */
  conjugateValue?(y: Float64Array): number;
  /** The prox of h* in closed form. Without it, Moreau's identity is used. */
  conjugateProx?(v: Float64Array, step: number, out: Float64Array): void;

  /** A γ ≥ 0 for which h − (γ/2)‖·‖² is convex. Finite. */
  readonly strongConvexity?: number;
  /** The same for h*: 1/L when the gradient of h is L-Lipschitz. */
  readonly conjugateStrongConvexity?: number;

  /**
   * The largest t in [0, 1] for which t·x is in the domain of h, or 0 if there is none.
   * It pulls a nearly feasible point into a domain that surrounds the origin, such as a ball.
   */
  domainScale?(x: Float64Array): number;
  /** The same for h*. For a norm it is min(1, 1 / the dual norm of y). */
  conjugateDomainScale?(y: Float64Array): number;

  /** For h(x) = Σ hᵢ(xᵢ): the prox with one step for each coordinate. It allows diagonal scaling. */
  separableProx?(v: Float64Array, steps: Float64Array, out: Float64Array): void;
  /** The same for h*. Without it, Moreau's identity is used. */
  conjugateSeparableProx?(v: Float64Array, steps: Float64Array, out: Float64Array): void;

  /** For a sum over blocks of consecutive coordinates that is not a sum over single ones. */
  readonly blockProx?: BlockProx;
  /** The same for h*. Without it, Moreau's identity is used. */
  readonly conjugateBlockProx?: BlockProx;

  /** h as a sum of simpler parts, for x of this length. A solver can factorise the matrices. */
  decompose?(length: number): Decomposition;
  /** The same for h*. */
  conjugateDecompose?(length: number): Decomposition;

  /**
   * Where h is piecewise linear in coordinate i alone: its slopes and the kinks between them, from
   * left to right, as [slope, kink, slope, …]. An infinite slope lies outside the domain. The
   * pieces of h* follow from these. They let a solver finish exactly.
   */
  linearPieces?(i: number): readonly number[] | undefined;

  /** Present when the prox is affine, which makes a linesearch trial free of products with K. */
  readonly affineProx?: AffineProx;
  /** The same for h*. Without it, Moreau's identity is used. */
  readonly conjugateAffineProx?: AffineProx;
}

/** A prox of the form c₀·v + c₁·d₁ + … + cₖ·dₖ, with a few fixed directions d. */
export interface AffineProx {
  readonly directions: readonly Float64Array[];
  /** out ← (c₀, …, cₖ) for the prox of `v` at `step`. */
  coefficients(v: Float64Array, step: number, out: Float64Array): void;
}

/** The prox of a sum over blocks of consecutive coordinates, with one step for each block. */
export interface BlockProx {
  /** The lengths of the blocks of a vector of this length, in order. */
  widths(length: number): Int32Array;
  /** `steps` has one entry for each coordinate, equal within each block. `out` may be `v`. */
  prox(v: Float64Array, steps: Float64Array, out: Float64Array): void;
}

/**
 * h(x) = rest(x) + ½ Σ curvatureᵢ·xᵢ² + ½ xᵀQx + ⟨slope, x⟩ + Σ fₖ(Aₖx) + a constant.
 * What is left out is zero. A solver takes `rest` as it is, and may take each fₖ apart in turn.
 * It does not change the arrays.
 */
export interface Decomposition {
  readonly rest?: ConvexFunction;
  readonly curvature?: Float64Array;
  readonly slope?: Float64Array;
  /** Symmetric and positive semidefinite, with both triangles. */
  readonly Q?: Triplets;
  readonly terms?: readonly { readonly A: Triplets; readonly f: ConvexFunction }[];
  /** True when the prox of h is an iteration of its own, so that a solver should use the parts. */
  readonly isProxIterative?: boolean;
}

/** A sparse matrix as a list of entries, in any order. Entries at the same place add up. */
export interface Triplets {
  readonly rows: number;
  readonly columns: number;
  readonly rowIndices: ArrayLike<number>;
  readonly columnIndices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}
