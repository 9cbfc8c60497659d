import type { LinearOperator } from "../linear-operator.js";
import { asStored, type MatrixLike, toOperator } from "../to-operator.js";
import { composed, recipeOf } from "./structure.js";

/**
 * K with its stored matrices set to a checked number of `threads`; undefined leaves them as they
 * are. It shares their entries, which must not change while it is in use.
 */
export function withThreads(K: MatrixLike, threads: number | undefined): LinearOperator {
  const operator = toOperator(K);
  if (threads === undefined) return operator;
  const recipe = recipeOf(operator);
  if (!recipe?.build) return asStored(operator)?.withThreads(threads) ?? operator;
  const operands = recipe.operands.map((operand) => withThreads(operand, threads));
  const isSame = operands.every((operand, k) => operand === recipe.operands[k]);
  return isSame ? operator : composed(recipe.structure, operands, recipe.build);
}
