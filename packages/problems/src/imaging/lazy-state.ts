import type { State } from "@grpda/core";
import { type LinearOperator, multiply, multiplyAdjoint } from "@grpda/linalg";

type Figures = Omit<State, "x" | "y" | "Kx" | "KTy">;

/** A function that does its work at the first call only. */
export function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

/** A state whose vectors are put together only if they are looked at, so that watching is free. */
export function lazyState(
  figures: Figures,
  parts: { x(): Float64Array; y(): Float64Array; K(): LinearOperator },
): State {
  const { iteration, seconds, objective, gap, error, threshold, tau, beta, extraTrials, products } =
    figures;
  const [x, y] = [once(parts.x), once(parts.y)];
  const Kx = once(() => multiply(parts.K(), x()));
  const KTy = once(() => multiplyAdjoint(parts.K(), y()));
  return {
    ...{ iteration, seconds, objective, gap, error, threshold, tau, beta, extraTrials, products },
    get x() {
      return x();
    },
    get y() {
      return y();
    },
    get Kx() {
      return Kx();
    },
    get KTy() {
      return KTy();
    },
  };
}
