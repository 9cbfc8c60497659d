import type { LinearOperator } from "../linear-operator.js";
import { asStored, type MatrixLike, toOperator } from "../to-operator.js";

interface Recipe {
  readonly operands: readonly LinearOperator[];
  build(operands: readonly LinearOperator[]): LinearOperator;
}

/** Kept beside the operators rather than on them, so that an altered copy does not inherit one. */
const recipes = /* @__PURE__ */ new WeakMap<LinearOperator, Recipe>();

/** `build(operands)`, remembered so that `withThreads` can reach the matrices inside. */
export function composed<Result extends LinearOperator>(
  operands: readonly LinearOperator[],
  build: (operands: readonly LinearOperator[]) => Result,
): Result {
  const K = build(operands);
  if (!operands.includes(K)) recipes.set(K, { operands, build });
  return K;
}

/**
 * K with its stored matrices set to a checked number of `threads`; undefined leaves them as they
 * are. It shares their entries, which must not change while it is in use.
 */
export function withThreads(K: MatrixLike, threads: number | undefined): LinearOperator {
  const operator = toOperator(K);
  if (threads === undefined) return operator;
  const recipe = recipes.get(operator);
  if (!recipe) return asStored(operator)?.withThreads(threads) ?? operator;
  const operands = recipe.operands.map((operand) => withThreads(operand, threads));
  const isSame = operands.every((operand, k) => operand === recipe.operands[k]);
  return isSame ? operator : composed(operands, recipe.build);
}
