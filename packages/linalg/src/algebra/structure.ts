import type { LinearOperator } from "../linear-operator.js";

/** What an operator is, in enough detail to write down its entries from those of its operands. */
export type Structure =
  | { readonly kind: "adjoint" | "product" | "sum" | "kronecker" }
  | { readonly kind: "verticalStack" | "blockDiagonal" }
  | { readonly kind: "scaled"; readonly factor: number }
  | { readonly kind: "centered"; readonly means: Float64Array }
  | { readonly kind: "diagonal"; readonly entries?: Float64Array }
  | { readonly kind: "selection"; readonly picks: Uint32Array }
  | {
      readonly kind: "differences";
      /** The most entries in a column. */
      readonly perColumn: number;
      /** Visits each row that is not zero. It is x[to] − x[from], with from < to. */
      forEach(visit: (row: number, from: number, to: number) => void): void;
    };

type Build<Result> = (operands: readonly LinearOperator[]) => Result;

export interface Recipe {
  readonly structure: Structure;
  readonly operands: readonly LinearOperator[];
  /** Makes the same operator from other operands. */
  readonly build?: Build<LinearOperator>;
}

/** Kept beside the operators rather than on them, so that an altered copy does not inherit one. */
const recipes = /* @__PURE__ */ new WeakMap<LinearOperator, Recipe>();

export function recipeOf(K: LinearOperator): Recipe | undefined {
  return recipes.get(K);
}

/** K, remembered so that `entriesOf` can write it down. */
export function described(
  K: LinearOperator,
  structure: Structure,
  operands: readonly LinearOperator[] = [],
): LinearOperator {
  recipes.set(K, { structure, operands });
  return K;
}

/** `build(operands)`, remembered so that `withThreads` too can reach the matrices inside. */
export function composed<Result extends LinearOperator>(
  structure: Structure,
  operands: readonly LinearOperator[],
  build: Build<Result>,
): Result {
  const K = build(operands);
  if (!operands.includes(K)) recipes.set(K, { structure, operands, build });
  return K;
}
