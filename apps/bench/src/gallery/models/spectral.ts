import { identity, selection } from "@grpda/linalg";
import * as m from "@grpda/model";
import * as prox from "@grpda/prox";
import {
  dot,
  dotSize,
  matrix,
  minus,
  norm1,
  norm2,
  plus,
  type Rows,
  sumOf,
  times,
  total,
  transpose,
  type Vector,
  vector,
  worstOf,
} from "../../instances/arrays.js";
import { type Model, mostNegative, rowsOf } from "../model.js";

const MOST_SWEEPS = 40;

/** Rotates pairs of rows until all are orthogonal (Jacobi). Their lengths are then the singular values. */
function singularValues(given: Rows): number[] {
  const rows = [...given];
  for (let sweep = 0, hasMoved = true; hasMoved && sweep < MOST_SWEEPS; sweep++) {
    hasMoved = false;
    for (let p = 0; p < rows.length; p++) {
      for (let q = 0; q < p; q++) {
        const [u, v] = [rows[p], rows[q]];
        const [uu, vv, uv] = [dot(u, u), dot(v, v), dot(u, v)];
        if (Math.abs(uv) <= 1e-13 * Math.sqrt(uu * vv)) continue;
        const angle = Math.atan((2 * uv) / (uu - vv)) / 2;
        rows[p] = plus(times(u, Math.cos(angle)), v, Math.sin(angle));
        rows[q] = plus(times(v, Math.cos(angle)), u, -Math.sin(angle));
        hasMoved = true;
      }
    }
  }
  return rows.map(norm2);
}

/** Once a symmetric matrix is shifted to be positive, its eigenvalues are its singular values. */
function eigenvalues(x: Vector, n: number): number[] {
  const shift = norm2(x);
  const shifted = matrix(n, n, (i, j) => x[i * n + j] + (i === j ? shift : 0));
  return singularValues(shifted).map((value) => value - shift);
}

/** Splits a matrix into one of rank 5 and its outliers. */
export const robustComponents: Model = (random, sized) => {
  const { normal } = random;
  const n = sized(100);
  const [U, V] = vector(2, () => matrix(n, 5, normal));
  const M = matrix(
    n,
    n,
    (i, j) => dot(U[i], V[j]) + 0.01 * normal() + (random.chance(0.05) ? 10 * normal() : 0),
  ).flat();
  const weight = 1 / Math.sqrt(n);
  return {
    problem: (functions = prox) => ({
      K: identity(n * n),
      g: functions.nuclear(n, n),
      f: functions.translate(functions.l1(weight), M),
    }),
    written() {
      const L = m.variable([n, n]);
      return {
        variables: [L],
        cost: m.apply(prox.nuclear(n, n), L).plus(m.norm1(L.minus(M)).times(weight)),
      };
    },
    objective: (x) => total(singularValues(rowsOf(x, n))) + weight * norm1(minus(x, M)),
  };
};

/** The sparse precision matrix of an autoregression. The diagonal is not penalised. */
export const graphicalLasso: Model = (random, sized) => {
  const [n, samples] = [sized(50), sized(100)];
  const series = (): number[] => {
    const z = [random.normal()];
    for (let t = 0; t < n; t++) z.push(0.7 * z[t] + random.normal());
    return z.slice(1);
  };
  const Z = transpose(vector(samples, series));
  const S = matrix(n, n, (i, j) => dot(Z[i], Z[j]) / samples).flat();
  const weights = matrix(n, n, (i, j) => (i === j ? 0 : 0.1)).flat();
  return {
    problem: (functions = prox) => ({
      K: identity(n * n),
      g: functions.addLinear(functions.negativeLogDeterminant(n), S),
      f: functions.l1(weights),
    }),
    written() {
      const X = m.variable([n, n]);
      const likelihood = X.dot(S).plus(m.apply(prox.negativeLogDeterminant(n), X));
      return { variables: [X], cost: likelihood.plus(m.norm1(X.times(weights))) };
    },
    objective: (x) => dot(S, x) - sumOf(eigenvalues(x, n), Math.log) + dotSize(weights, x),
  };
};

export const nearestCorrelation: Model = (random, sized) => {
  const n = sized(60);
  const U = matrix(n, n, () => 2 * random.uniform() - 1);
  const C = matrix(n, n, (i, j) => (i === j ? 1 : U[Math.min(i, j)][Math.max(i, j)])).flat();
  const diagonal = vector(n, (i) => (n + 1) * i);
  return {
    problem: (functions = prox) => ({
      g: functions.addQuadratic(functions.psdCone(n), 1, C),
      K: selection(diagonal, n * n),
      f: functions.point(1),
    }),
    written() {
      const X = m.variable([n, n]);
      const constraints = [X.within(prox.psdCone(n)), X.diagonal().equals(1)];
      return { variables: [X], cost: m.sumSquares(X.minus(C)).times(0.5), constraints };
    },
    objective: (x) => norm2(minus(x, C)) ** 2 / 2,
    violation: (x) =>
      Math.max(
        mostNegative(eigenvalues(x, n)),
        worstOf(diagonal, (k) => Math.abs(x[k] - 1)),
      ),
  };
};
