import { type Shape, show } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Backend } from "../kernels/kernels.js";
import type { LinearOperator } from "../linear-operator.js";
import { type MatrixLike, toOperator } from "../to-operator.js";

/** The operators of a list that is not empty. `shared` names the sides on which all must agree. */
export function toOperators(
  list: readonly MatrixLike[],
  argument: string,
  shared: readonly (keyof Shape)[] = [],
): LinearOperator[] {
  if (!Array.isArray(list) || list.length === 0) {
    const found = Array.isArray(list) ? "an empty one" : show(list);
    throw new InputError(argument, `${argument} must be an array of operators, not ${found}`);
  }
  const operators = Array.from(list, (K, k) => toOperator(K, `${argument}[${k}]`));
  for (const side of shared) {
    const k = operators.findIndex((K) => K[side] !== operators[0][side]);
    if (k >= 0) throw misfit(operators, argument, 0, k, `they need the same number of ${side}`);
  }
  return operators;
}

/** The error for two operands whose shapes do not fit. */
export function misfit(
  operators: readonly Shape[],
  argument: string,
  first: number,
  second: number,
  rule: string,
): InputError {
  const shape = (k: number): string =>
    `${argument}[${k}] is ${operators[k].rows}×${operators[k].columns}`;
  return new InputError(argument, `${shape(first)} and ${shape(second)}, but ${rule}`);
}

/** `"simd"` if all the operands that use the kernels run there. */
export function commonBackend(operators: readonly LinearOperator[]): Backend | undefined {
  const backends = operators.map((K) => K.backend);
  return backends.includes("plain") ? "plain" : backends.find((backend) => backend);
}

/** The operands' norm bounds folded into one, if they all have one. */
export function foldBounds(
  operators: readonly LinearOperator[],
  fold: (a: number, b: number) => number,
): number | undefined {
  const bounds = operators.map((K) => K.normBound);
  return bounds.every((bound) => bound !== undefined)
    ? bounds.reduce((a, b) => fold(a, b))
    : undefined;
}

type WithNorms = LinearOperator & Required<Pick<LinearOperator, "rowNorms" | "columnNorms">>;

export function hasNorms(K: LinearOperator): K is WithNorms {
  return K.rowNorms !== undefined && K.columnNorms !== undefined;
}
