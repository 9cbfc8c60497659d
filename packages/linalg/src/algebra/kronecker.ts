import type { LinearOperator } from "../linear-operator.js";
import type { MatrixLike } from "../to-operator.js";
import { copyStrided } from "../vectors.js";
import { commonBackend, foldBounds, toOperators } from "./operands.js";
import { product } from "./product.js";
import { described } from "./structure.js";

/** K₁ ⊗ K₂ ⊗ …, never formed. For X stored row by row, (A ⊗ B)X is AXBᵀ. */
export function kronecker(factors: readonly MatrixLike[]): LinearOperator {
  const operators = toOperators(factors, "factors");
  const K = {
    ...product(alongEachAxis(operators, 1)),
    normBound: foldBounds(operators, (a, b) => a * b),
    backend: commonBackend(operators),
  };
  return described(K, { kind: "kronecker" }, operators);
}

/** The factors of K₁ ⊗ K₂ ⊗ … ⊗ I, with I of size `channels`, that each work along one axis. */
export function alongEachAxis(
  operators: readonly LinearOperator[],
  channels: number,
): LinearOperator[] {
  // Those that shrink the array go first, so no stage is larger than both the input and the result.
  const growth = (k: number): number => operators[k].rows / operators[k].columns;
  const order = [...operators.keys()].sort((a, b) => growth(a) - growth(b));
  const sizes = operators.map((K) => K.columns);
  const stages = order.map((k) => {
    sizes[k] = operators[k].rows;
    const outer = sizes.slice(0, k).reduce((a, b) => a * b, 1);
    const inner = sizes.slice(k + 1).reduce((a, b) => a * b, channels);
    return alongAxis(operators[k], outer, inner);
  });
  return stages.reverse();
}

/** I ⊗ K ⊗ I, with identities of sizes `outer` and `inner`. */
function alongAxis(K: LinearOperator, outer: number, inner: number): LinearOperator {
  function lineByLine(
    member: "apply" | "applyAdjoint",
    from: Float64Array,
    to: Float64Array,
  ): LinearOperator["apply"] {
    return (input, out) => {
      for (let i = 0; i < outer; i++) {
        for (let j = 0; j < inner; j++) {
          copyStrided(input, i * from.length * inner + j, inner, from, 0, 1, from.length);
          K[member](from, to);
          copyStrided(to, 0, 1, out, i * to.length * inner + j, inner, to.length);
        }
      }
    };
  }

  const x = new Float64Array(K.columns);
  const y = new Float64Array(K.rows);
  return {
    rows: outer * K.rows * inner,
    columns: outer * K.columns * inner,
    apply: lineByLine("apply", x, y),
    applyAdjoint: lineByLine("applyAdjoint", y, x),
  };
}
