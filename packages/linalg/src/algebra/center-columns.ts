import type { LinearOperator } from "../linear-operator.js";
import type { StoredOperator } from "../stored/stored-operator.js";
import { asStored, type MatrixLike, toOperator } from "../to-operator.js";
import { sum } from "../vectors.js";
import { composed } from "./structure.js";

export interface CenteredOperator extends LinearOperator {
  /** The mean of each column, before centring. */
  readonly means: Float64Array;
}

/** K − 1mᵀ, with m the column means. It is never formed, so a sparse K stays sparse. */
export function centerColumns(K: MatrixLike): CenteredOperator {
  const operator = toOperator(K);
  const totals = new Float64Array(operator.columns);
  operator.applyAdjoint(new Float64Array(operator.rows).fill(1), totals);
  const means = totals.map((total) => total / operator.rows);
  return composed({ kind: "centered", means }, [operator], ([inner]) => center(inner, means));
}

function center(operator: LinearOperator, means: Float64Array): CenteredOperator {
  const { rows, columns } = operator;
  const centered = new Float64Array(rows);
  const stored = asStored(operator);
  return {
    rows,
    columns,
    means: means.slice(),
    apply(x, out): void {
      operator.apply(x, out);
      subtractMean(out, out);
    },
    applyAdjoint(y, out): void {
      subtractMean(y, centered);
      operator.applyAdjoint(centered, out);
    },
    ...(stored && {
      rowNorms: (scale) => centeredNorms(stored, means, "rows", scale),
      columnNorms: (scale) => centeredNorms(stored, means, "columns", scale),
    }),
    // Centring is an orthogonal projection.
    normBound: operator.normBound,
    backend: operator.backend,
  };
}

function subtractMean(v: Float64Array, out: Float64Array): void {
  const mean = sum(v) / v.length;
  for (let i = 0; i < v.length; i++) out[i] = v[i] - mean;
}

/** Nonzeros are centred one by one, as ‖k‖² − n·m² would lose a column whose mean is large. */
function centeredNorms(
  K: StoredOperator,
  means: Float64Array,
  side: "rows" | "columns",
  scale?: Float64Array,
): Float64Array {
  const ofRows = side === "rows";
  // A zero at place p adds weights[p] to a row's squared norm, or weights[p]·mean² to a column's.
  const weights = new Float64Array(ofRows ? K.columns : K.rows).map(
    (_, p) => ((scale?.[p] ?? 1) * (ofRows ? means[p] : 1)) ** 2,
  );
  const squares = new Float64Array(K[side]);
  const covered = new Float64Array(K[side]);
  K.forEachNonzero((i, j, value) => {
    const line = ofRows ? i : j;
    const place = ofRows ? j : i;
    squares[line] += ((scale?.[place] ?? 1) * (value - means[j])) ** 2;
    covered[line] += weights[place];
  });
  // Both sums run in the same order, so a line without zeros leaves exactly nothing.
  const total = sum(weights);
  return squares.map((square, line) => {
    if (ofRows) return Math.sqrt(square + (total - covered[line]));
    const centered = square + (total - covered[line]) * means[line] ** 2;
    // What is left of a constant column is the rounding of its mean, and must not be scaled up.
    const rounding = total * (K.rows * Number.EPSILON * means[line]) ** 2;
    return centered > rounding ? Math.sqrt(centered) : 0;
  });
}
