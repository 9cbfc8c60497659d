import { dot, maxAbs, minus, norm, sum, times, transpose } from "#testing/arithmetic";

/** A function that offers only the two required members. */
export const withoutCapabilities = (h) => ({
  value: (x) => h.value(x),
  prox: (v, step, out) => h.prox(v, step, out),
});

/** A plain-object operator that counts its own products. */
export function counting(rows) {
  const columns = transpose(rows);
  const K = {
    rows: rows.length,
    columns: columns.length,
    forward: 0,
    backward: 0,
    apply(x, out) {
      K.forward++;
      out.set(times(rows, x));
    },
    applyAdjoint(y, out) {
      K.backward++;
      out.set(times(columns, y));
    },
  };
  return K;
}

/** P(x) − D(y) for a LASSO, with y shrunk into the dual's domain: a gap that owes nothing to core. */
export function lassoGap(K, b, lambda, { x, y }) {
  const objective = norm(minus(times(K, x), b)) ** 2 / 2 + lambda * sum(x.map(Math.abs));
  const shrink = Math.min(1, lambda / maxAbs(times(transpose(K), y)));
  const dual = -((shrink * norm(y)) ** 2) / 2 - shrink * dot(b, y);
  return { objective, shrink, gap: objective - dual };
}
