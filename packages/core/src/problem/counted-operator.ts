import type { Backend, LinearOperator } from "@grpda/linalg";
import type { DiagonalReflection } from "./saddle.js";

/** K, with a count of its products. */
export class CountedOperator implements LinearOperator {
  products = 0;
  readonly rows: number;
  readonly columns: number;
  readonly normBound: number | undefined;
  readonly backend: Backend | undefined;
  readonly rowNorms: LinearOperator["rowNorms"];
  readonly columnNorms: LinearOperator["columnNorms"];
  private readonly K: LinearOperator;

  constructor(K: LinearOperator) {
    this.K = K;
    this.rows = K.rows;
    this.columns = K.columns;
    this.normBound = K.normBound;
    this.backend = K.backend;
    this.rowNorms = K.rowNorms?.bind(K);
    this.columnNorms = K.columnNorms?.bind(K);
  }

  apply(x: Float64Array, out: Float64Array): void {
    this.products++;
    this.K.apply(x, out);
  }

  applyAdjoint(y: Float64Array, out: Float64Array): void {
    this.products++;
    this.K.applyAdjoint(y, out);
  }

  applyNormal(x: Float64Array, Kx: Float64Array, KTKx: Float64Array): void {
    this.products += 2;
    applyNormal(this.K, x, Kx, KTKx);
  }

  /** Runs work for a callback without counting its products, so that watching changes no result. */
  uncounted<Value>(work: () => Value): Value {
    const { products } = this;
    const value = work();
    this.products = products;
    return value;
  }

  /** The same reflection, with the products that it makes by itself counted here. */
  countingReflection(reflection: DiagonalReflection): DiagonalReflection {
    return {
      anchorAt: reflection.anchorAt.bind(reflection),
      read: reflection.read.bind(reflection),
      setStepScales: reflection.setStepScales.bind(reflection),
      absoluteProducts: (weights, out): void => {
        this.products += 2;
        reflection.absoluteProducts(weights, out);
      },
      step: (tau, sigma, weight): void => {
        this.products += 2;
        reflection.step(tau, sigma, weight);
      },
    };
  }
}

/** Kx and Kᵀ(Kx), in one pass if K can do that. */
export function applyNormal(
  K: LinearOperator,
  x: Float64Array,
  Kx: Float64Array,
  KTKx: Float64Array,
): void {
  if (K.applyNormal) {
    K.applyNormal(x, Kx, KTKx);
  } else {
    K.apply(x, Kx);
    K.applyAdjoint(Kx, KTKx);
  }
}
