import type { LinearOperator } from "@grpda/linalg";
import { setScaled } from "@grpda/linalg/internal";
import type { MethodParameters, RestartableMethod } from "../methods/method.js";
import type { Pair, Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { Layer } from "./layer.js";

type Create = (saddle: Saddle, start: Point, parameters: MethodParameters) => RestartableMethod;

function negate(v: Float64Array): Float64Array {
  setScaled(v, -1, v);
  return v;
}

function negatedAdjoint(K: LinearOperator): LinearOperator {
  return {
    rows: K.columns,
    columns: K.rows,
    normBound: K.normBound,
    apply(y, out): void {
      K.applyAdjoint(y, out);
      negate(out);
    },
    applyAdjoint(x, out): void {
      K.apply(x, out);
      negate(out);
    },
  };
}

/** Runs a method on (33), where (g, K, x) and (f*, −Kᵀ, y) have changed places, and shows it in the original variables. */
export class Swapped extends Layer<RestartableMethod> implements RestartableMethod {
  readonly fixedPointError: RestartableMethod["fixedPointError"];
  private readonly view: Point;

  constructor(
    create: Create,
    { K, g, fConjugate }: Saddle,
    start: Point,
    parameters: MethodParameters,
  ) {
    const { tau, beta } = parameters;
    const { x, y, Kx, KTy } = start;
    super(
      create(
        { K: negatedAdjoint(K), g: fConjugate, fConjugate: g },
        { x: y, y: x, Kx: negate(KTy), KTy: negate(Kx) },
        { ...parameters, tau: tau === undefined ? undefined : beta * tau, beta: 1 / beta },
      ),
    );
    this.view = { x, y, Kx: new Float64Array(K.rows), KTy: new Float64Array(K.columns) };
    this.fixedPointError = this.inner.fixedPointError?.bind(this.inner);
  }

  override get tau(): number {
    return this.inner.beta * this.inner.tau;
  }

  get betaBias(): number {
    return 1 / (this.inner.betaBias ?? 1);
  }

  override get beta(): number {
    return 1 / this.inner.beta;
  }

  override current(): Point {
    return exchange(this.view, this.inner.current());
  }

  pair(): Pair {
    const { x, y } = this.inner.pair();
    this.view.x = y;
    this.view.y = x;
    return this.view;
  }

  restart(from: Point, beta: number): void {
    const point = this.inner.current();
    point.x.set(from.y);
    point.y.set(from.x);
    setScaled(point.Kx, -1, from.KTy);
    setScaled(point.KTy, -1, from.Kx);
    this.inner.restart(point, 1 / beta);
  }
}

function exchange(to: Point, from: Point): Point {
  to.x = from.y;
  to.y = from.x;
  setScaled(to.Kx, -1, from.KTy);
  setScaled(to.KTy, -1, from.Kx);
  return to;
}
