import type { Shape } from "../checks.js";
import type { LinearOperator } from "../linear-operator.js";
import type { MatrixLike } from "../to-operator.js";
import { addScaled, copyFrom } from "../vectors.js";
import { adjoint } from "./adjoint.js";
import { commonBackend, foldBounds, hasNorms, toOperators } from "./operands.js";
import { composed } from "./structure.js";

/** `[K₁; K₂; …]`: x ↦ (K₁x, K₂x, …). */
export function verticalStack(blocks: readonly MatrixLike[]): LinearOperator {
  return composed({ kind: "verticalStack" }, toOperators(blocks, "blocks", ["columns"]), stackRows);
}

/** `[K₁ K₂ …]`: (x₁, x₂, …) ↦ K₁x₁ + K₂x₂ + …. */
export function horizontalStack(blocks: readonly MatrixLike[]): LinearOperator {
  return adjoint(verticalStack(toOperators(blocks, "blocks", ["rows"]).map(adjoint)));
}

/** diag(K₁, K₂, …): (x₁, x₂, …) ↦ (K₁x₁, K₂x₂, …). */
export function blockDiagonal(blocks: readonly MatrixLike[]): LinearOperator {
  return composed({ kind: "blockDiagonal" }, toOperators(blocks, "blocks"), stackDiagonally);
}

function stackDiagonally(operators: readonly LinearOperator[]): LinearOperator {
  if (operators.length === 1) return operators[0];
  const rows = partition(operators, "rows");
  const columns = partition(operators, "columns");

  function blockwise(
    member: "apply" | "applyAdjoint",
    from: Partition,
    to: Partition,
  ): LinearOperator["apply"] {
    return (input, out) => {
      for (let k = 0; k < operators.length; k++) {
        operators[k][member](from.read(input, k), to.parts[k]);
        out.set(to.parts[k], to.starts[k]);
      }
    };
  }

  return {
    rows: rows.length,
    columns: columns.length,
    apply: blockwise("apply", columns, rows),
    applyAdjoint: blockwise("applyAdjoint", rows, columns),
    ...(operators.every(hasNorms) && {
      rowNorms: (scale) =>
        rows.join(operators.map((K, k) => K.rowNorms(scale && columns.read(scale, k)))),
      columnNorms: (scale) =>
        columns.join(operators.map((K, k) => K.columnNorms(scale && rows.read(scale, k)))),
    }),
    normBound: foldBounds(operators, Math.max),
    backend: commonBackend(operators),
  };
}

function stackRows(operators: readonly LinearOperator[]): LinearOperator {
  if (operators.length === 1) return operators[0];
  const rows = partition(operators, "rows");
  const term = new Float64Array(operators[0].columns);
  return {
    rows: rows.length,
    columns: term.length,
    apply(x, out): void {
      for (let k = 0; k < operators.length; k++) {
        operators[k].apply(x, rows.parts[k]);
        out.set(rows.parts[k], rows.starts[k]);
      }
    },
    applyAdjoint(y, out): void {
      operators[0].applyAdjoint(rows.read(y, 0), out);
      for (let k = 1; k < operators.length; k++) {
        operators[k].applyAdjoint(rows.read(y, k), term);
        addScaled(out, out, 1, term);
      }
    },
    ...(operators.every(hasNorms) && {
      rowNorms: (scale) => rows.join(operators.map((K) => K.rowNorms(scale))),
      columnNorms: (scale) =>
        operators
          .map((K, k) => K.columnNorms(scale && rows.read(scale, k)))
          .reduce((total, norms) => total.map((norm, j) => Math.hypot(norm, norms[j]))),
    }),
    normBound: foldBounds(operators, Math.hypot),
    backend: commonBackend(operators),
  };
}

/** A long vector cut into one part for each block. The parts share one buffer. */
interface Partition {
  readonly length: number;
  readonly starts: readonly number[];
  readonly parts: readonly Float64Array[];
  /** Part k of a long vector, until the next use of any part. */
  read(whole: Float64Array, k: number): Float64Array;
  join(pieces: readonly Float64Array[]): Float64Array;
}

function partition(shapes: readonly Shape[], side: keyof Shape): Partition {
  const buffer = new Float64Array(shapes.reduce((most, shape) => Math.max(most, shape[side]), 0));
  const parts = shapes.map((shape) => buffer.subarray(0, shape[side]));
  const starts = [0];
  for (const [k, part] of parts.entries()) starts.push(starts[k] + part.length);
  const length = starts[parts.length];
  return {
    length,
    starts,
    parts,
    read(whole, k): Float64Array {
      copyFrom(parts[k], whole, starts[k]);
      return parts[k];
    },
    join(pieces): Float64Array {
      const whole = new Float64Array(length);
      for (const [k, piece] of pieces.entries()) whole.set(piece, starts[k]);
      return whole;
    },
  };
}
