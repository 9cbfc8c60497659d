import { gather } from "@grpda/linalg/internal";
import {
  correlationOf,
  type Expansion,
  type Penalty,
  type PenaltyFamily,
  type PenaltyGap,
  penaltyUnits,
  signsOf,
} from "./penalty.js";

/** Σ weightsⱼ·(α|uⱼ| + (1 − α)uⱼ²/2): the lasso, ridge, and all between. */
export const elasticNet: PenaltyFamily = {
  suits: () => true,
  create(terms, design) {
    const { l1Ratio, weights } = terms;
    const units = penaltyUnits(terms, design);
    const slopes = new Float64Array(design.K.columns);
    const curvatures = l1Ratio < 1 ? slopes.slice() : undefined;
    for (let at = 0; at < slopes.length; at += design.width) {
      for (let j = 0; j < units.length; j++) {
        slopes[at + j] = weights[j] * l1Ratio * units[j];
        if (curvatures) curvatures[at + j] = weights[j] * (1 - l1Ratio) * units[j] ** 2;
      }
    }
    return new ElasticNet({ slopes, curvatures, signed: signsOf(terms, design) }, 1, design.norms);
  },
};

interface Shape {
  readonly slopes: Float64Array;
  readonly curvatures?: Float64Array;
  readonly signed?: Uint8Array;
}

/** λ Σ slopesⱼ|zⱼ| + curvaturesⱼ·zⱼ²/2 */
export class ElasticNet implements Penalty {
  readonly blocks = this;
  readonly separable = this;
  readonly lambda: number;
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array | undefined;
  readonly signed: Uint8Array | undefined;
  /** Shared by all the multiples of a penalty, so that a path looks for its unpenalised coordinates once. */
  readonly known: { unpenalised?: number[]; leastSlope: number } = { leastSlope: 0 };
  private readonly norms: Float64Array | undefined;

  /** @param norms Those of the columns, to tell the empty ones. */
  constructor({ slopes, curvatures, signed }: Shape, lambda: number, norms?: Float64Array) {
    this.lambda = lambda;
    this.slopes = slopes;
    this.curvatures = lambda > 0 ? curvatures : undefined;
    this.signed = signed;
    this.norms = norms;
  }

  get strongConvexity(): number {
    return this.lambda * (this.curvatures?.reduce((a, b) => Math.min(a, b)) ?? 0);
  }

  get smooth(): number {
    const { slopes, lambda, norms } = this;
    let count = 0;
    for (let j = 0; j < slopes.length; j++) if (lambda * slopes[j] === 0 && norms?.[j]) count++;
    return count;
  }

  times(lambda: number): ElasticNet {
    return Object.assign(new ElasticNet(this, lambda * this.lambda, this.norms), {
      known: this.known,
    });
  }

  restrict(coordinates: readonly number[]): ElasticNet {
    const { slopes, curvatures, signed } = this;
    const shape = {
      slopes: gather(slopes, coordinates),
      curvatures: curvatures && gather(curvatures, coordinates),
      signed: signed && Uint8Array.from(coordinates, (j) => signed[j]),
    };
    return new ElasticNet(shape, this.lambda);
  }

  value(z: Float64Array): number {
    const { slopes, curvatures, signed } = this;
    let total = 0;
    for (let j = 0; j < z.length; j++) {
      if (z[j] === 0) continue;
      if (z[j] < 0 && signed?.[j]) return Infinity;
      total += slopes[j] * Math.abs(z[j]) + (curvatures ? (curvatures[j] * z[j] * z[j]) / 2 : 0);
    }
    return this.lambda * total;
  }

  prox(v: Float64Array, step: number, out: Float64Array): void {
    this.separableProx(v, step, out);
  }

  separableProx(v: Float64Array, steps: Float64Array | number, out: Float64Array): void {
    const { slopes, curvatures, signed, lambda } = this;
    for (let j = 0; j < v.length; j++) {
      const step = lambda * (typeof steps === "number" ? steps : steps[j]);
      const size = Math.abs(v[j]) - step * slopes[j];
      const shrunk = size <= 0 || (signed?.[j] && v[j] < 0) ? 0 : v[j] < 0 ? -size : size;
      out[j] = curvatures ? shrunk / (1 + step * curvatures[j]) : shrunk;
    }
  }

  weakerThan(slope: number, size: number): number[] {
    const { slopes, curvatures, lambda, norms } = this;
    const { unpenalised, leastSlope } = this.known;
    if (unpenalised && lambda * leastSlope > slope) return unpenalised;
    const weak: number[] = [];
    let least = Infinity;
    for (let j = 0; j < slopes.length; j++) {
      if (slopes[j] > 0 && slopes[j] < least) least = slopes[j];
      if (lambda * slopes[j] > slope) continue;
      if (lambda * (curvatures?.[j] ?? 0) * size <= slope && norms?.[j] !== 0) weak.push(j);
    }
    if (!curvatures && lambda * least > slope)
      Object.assign(this.known, { unpenalised: weak, leastSlope: least });
    return weak;
  }

  nullThreshold(KTy: Float64Array): { lambda: number; fall: number } {
    const { slopes, curvatures, signed } = this;
    let [lambda, fall] = [0, 0];
    for (let j = 0; j < slopes.length; j++) {
      const correlation = correlationOf(j, KTy, signed);
      if (slopes[j] > 0) lambda = Math.max(lambda, correlation / slopes[j]);
      if (curvatures?.[j]) fall += correlation ** 2 / curvatures[j];
    }
    return { lambda, fall };
  }

  fenchelGap(z: Float64Array, KTy: Float64Array, rounding: number): PenaltyGap {
    const { slopes, curvatures, signed, lambda } = this;
    let t = 1;
    let size = 0;
    let pairing = 0;
    for (let j = 0; j < z.length; j++) {
      if (z[j] === 0 && Math.abs(KTy[j]) <= lambda * slopes[j]) continue;
      const correlation = correlationOf(j, KTy, signed) - rounding;
      if (t * correlation > lambda * slopes[j] && !curvatures?.[j])
        t = (lambda * slopes[j]) / correlation;
      if (z[j] === 0) continue;
      size += slopes[j] * Math.abs(z[j]);
      pairing += z[j] * KTy[j];
    }
    const value = curvatures || signed ? this.value(z) : lambda * size;
    let conjugate = 0;
    for (let j = 0; curvatures && j < z.length; j++) {
      const beyond = t * (correlationOf(j, KTy, signed) - rounding) - lambda * slopes[j];
      if (beyond > 0 && curvatures[j] > 0) conjugate += beyond ** 2 / (2 * lambda * curvatures[j]);
    }
    return { t, value, gap: value + t * pairing + conjugate };
  }

  slack(z: Float64Array, KTy: Float64Array, t: number, out: Float64Array): void {
    const { slopes, signed, lambda } = this;
    for (let j = 0; j < z.length; j++) {
      const slope = lambda * slopes[j];
      out[j] = z[j] !== 0 || slope === 0 ? -Infinity : slope - t * correlationOf(j, KTy, signed);
    }
  }

  expand(z: Float64Array): Expansion {
    const { slopes, curvatures, signed, lambda } = this;
    const hasKink = (j: number): boolean => lambda * slopes[j] > 0 || signed?.[j] === 1;
    const isSmooth = new Uint8Array(z.length);
    const [gradient, diagonal] = [new Float64Array(z.length), new Float64Array(z.length)];
    for (let j = 0; j < z.length; j++) {
      isSmooth[j] = Number(z[j] !== 0 || !hasKink(j));
      diagonal[j] = curvatures ? lambda * curvatures[j] : 0;
      gradient[j] = lambda * slopes[j] * Math.sign(z[j]) + diagonal[j] * z[j];
    }
    return {
      isSmooth,
      gradient,
      diagonal,
      addProduct(v, out): void {
        for (let j = 0; j < v.length; j++) out[j] += diagonal[j] * v[j];
      },
      stopAtKinks(trial): void {
        for (let j = 0; j < z.length; j++) if (z[j] * trial[j] < 0 && hasKink(j)) trial[j] = 0;
      },
    };
  }
}
