import type { LinearOperator } from "../linear-operator.js";
import type { MatrixLike } from "../to-operator.js";
import { addScaled } from "../vectors.js";
import { commonBackend, foldBounds, toOperators } from "./operands.js";
import { composed } from "./structure.js";

/** K₁ + K₂ + …, for operators of one shape. */
export function sum(terms: readonly MatrixLike[]): LinearOperator {
  return composed({ kind: "sum" }, toOperators(terms, "terms", ["rows", "columns"]), addUp);
}

function addUp(operators: readonly LinearOperator[]): LinearOperator {
  if (operators.length === 1) return operators[0];
  const { rows, columns } = operators[0];

  function summed(member: "apply" | "applyAdjoint", length: number): LinearOperator["apply"] {
    const term = new Float64Array(length);
    return (input, out) => {
      operators[0][member](input, out);
      for (let k = 1; k < operators.length; k++) {
        operators[k][member](input, term);
        addScaled(out, out, 1, term);
      }
    };
  }

  return {
    rows,
    columns,
    apply: summed("apply", rows),
    applyAdjoint: summed("applyAdjoint", columns),
    normBound: foldBounds(operators, (a, b) => a + b),
    backend: commonBackend(operators),
  };
}
