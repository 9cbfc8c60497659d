import type { Method } from "../methods/method.js";
import type { Point } from "../problem/point.js";

/** A method around another. It passes on whatever it does not override. */
export class Layer<Inner extends Method = Method> implements Method {
  protected readonly inner: Inner;

  constructor(inner: Inner) {
    this.inner = inner;
  }

  get tau(): number {
    return this.inner.tau;
  }

  get beta(): number {
    return this.inner.beta;
  }

  get weight(): number {
    return this.inner.weight;
  }

  get extraTrials(): number {
    return this.inner.extraTrials;
  }

  step(): boolean {
    return this.inner.step();
  }

  current(): Point {
    return this.inner.current();
  }
}
