import type { LinearOperator } from "@grpda/linalg";
import { divideEach, multiplyEach, setScaled } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";
import type { Method } from "../methods/method.js";
import { blocksOf } from "../problem/blocks.js";
import { applyNormal } from "../problem/counted-operator.js";
import { type Point, zeroPoint } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { Layer } from "./layer.js";

/**
 * The change of variables x = Cx̃, y = Rỹ, which turns K into RKC. Undefined stands for I.
 * Coordinates that g or f* ties together must have the same factor.
 */
export class Scaling {
  readonly saddle: Saddle;
  private readonly R: Float64Array | undefined;
  private readonly C: Float64Array | undefined;

  constructor({ K, g, fConjugate }: Saddle, R?: Float64Array, C?: Float64Array) {
    this.R = R;
    this.C = C;
    this.saddle = {
      K: scaledOperator(K, R, C),
      g: C ? scaledFunction(g, C) : g,
      fConjugate: R ? scaledFunction(fConjugate, R) : fConjugate,
    };
  }

  toScaled(out: Point, point: Point): Point {
    return this.convert(out, point, divideEach, multiplyEach);
  }

  toOriginal(out: Point, point: Point): Point {
    return this.convert(out, point, multiplyEach, divideEach);
  }

  private convert(
    out: Point,
    point: Point,
    forVector: Elementwise,
    forProduct: Elementwise,
  ): Point {
    rescale(forVector, out.x, point.x, this.C);
    rescale(forVector, out.y, point.y, this.R);
    rescale(forProduct, out.Kx, point.Kx, this.R);
    rescale(forProduct, out.KTy, point.KTy, this.C);
    return out;
  }
}

type Elementwise = typeof multiplyEach;

function rescale(
  operation: Elementwise,
  out: Float64Array,
  v: Float64Array,
  scale?: Float64Array,
): void {
  if (scale) operation(out, v, scale);
  else out.set(v);
}

function scaledOperator(K: LinearOperator, R?: Float64Array, C?: Float64Array): LinearOperator {
  const [Cx, Ry] = [C?.slice(), R?.slice()];
  function before(v: Float64Array, scale?: Float64Array, out?: Float64Array): Float64Array {
    if (!scale || !out) return v;
    multiplyEach(out, v, scale);
    return out;
  }
  const scaled: LinearOperator = {
    rows: K.rows,
    columns: K.columns,
    apply(x, out): void {
      K.apply(before(x, C, Cx), out);
      if (R) multiplyEach(out, out, R);
    },
    applyAdjoint(y, out): void {
      K.applyAdjoint(before(y, R, Ry), out);
      if (C) multiplyEach(out, out, C);
    },
  };
  const { rowNorms, columnNorms } = K;
  if (rowNorms && columnNorms) {
    scaled.rowNorms = (scale) => times(R, rowNorms.call(K, scale ? times(C, scale) : C));
    scaled.columnNorms = (scale) => times(C, columnNorms.call(K, scale ? times(R, scale) : R));
  }
  if (C && !R) {
    scaled.applyNormal = (x, Kx, KTKx): void => {
      applyNormal(K, before(x, C, Cx), Kx, KTKx);
      multiplyEach(KTKx, KTKx, C);
    };
  }
  return scaled;
}

function times(scale: Float64Array | undefined, v: Float64Array): Float64Array {
  return scale ? v.map((entry, i) => entry * scale[i]) : v;
}

/** u ↦ h(Du), whose prox is D⁻¹ times that of h at Dv with the steps τD². */
function scaledFunction(h: ConvexFunction, D: Float64Array): ConvexFunction {
  const squares = D.map((entry) => entry * entry);
  const work = new Float64Array(D.length);
  const blocks = blocksOf(h, D.length);
  /** The prox with the steps that `work` holds. */
  function prox(v: Float64Array, out: Float64Array): void {
    multiplyEach(out, v, D);
    blocks.prox(out, work, out);
    divideEach(out, out, D);
  }
  function steppedProx(v: Float64Array, steps: Float64Array, out: Float64Array): void {
    multiplyEach(work, steps, squares);
    prox(v, out);
  }
  const { blockProx } = h;
  return {
    strongConvexity: (h.strongConvexity ?? 0) * squares.reduce((least, s) => Math.min(least, s)),
    value(u): number {
      multiplyEach(work, u, D);
      return h.value(work);
    },
    prox(v, step, out): void {
      setScaled(work, step, squares);
      prox(v, out);
    },
    separableProx: h.separableProx && steppedProx,
    blockProx: blockProx && { widths: (length) => blockProx.widths(length), prox: steppedProx },
  };
}

/** A method that runs on the scaled problem, seen in the original variables. */
export class Unscaled extends Layer {
  private readonly scaling: Scaling;
  private readonly view: Point;

  constructor(inner: Method, scaling: Scaling) {
    super(inner);
    this.scaling = scaling;
    this.view = zeroPoint(scaling.saddle.K);
  }

  override current(): Point {
    return this.scaling.toOriginal(this.view, this.inner.current());
  }
}
