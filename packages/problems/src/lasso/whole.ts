import type { SolveOptions } from "@grpda/core";
import { summaryOf } from "@grpda/core/internal";
import { centerColumns, type LinearOperator, multiply } from "@grpda/linalg";
import { addScaled, oneForEach, toVector } from "@grpda/linalg/internal";
import { center, type Target } from "../design/target.js";
import type { LassoResult } from "./answer.js";
import { solveDirectly } from "./direct.js";
import { FreeSpace } from "./free-space.js";

/** What is needed of a design whose entries may be out of reach. */
export interface Centred {
  readonly operator: LinearOperator;
  readonly centres: boolean;
  readonly means: Float64Array;
}

export function matrixFree(K: LinearOperator, centres: boolean): Centred {
  const centred = centres ? centerColumns(K) : undefined;
  return { operator: centred ?? K, centres, means: centred?.means ?? new Float64Array(K.columns) };
}

/** A LASSO with no layer of its own around the method, from the paper's start y₀ = Kx₀ − b. */
export function solveWhole(
  { operator, centres, means }: Centred,
  target: Target,
  lambdas: Float64Array,
  options: SolveOptions,
): LassoResult {
  const b = target.values;
  const x0 = options.x0 && toVector(options.x0, "x0", oneForEach("columns", operator));
  const residual = x0 ? multiply(operator, x0) : new Float64Array(b.length);
  addScaled(residual, residual, -1, b);
  const y0 = toVector(options.y0 ?? residual, "y0", oneForEach("rows", operator));
  if (centres) center(y0);

  const unpenalised = [...lambdas.keys()].filter((j) => lambdas[j] === 0);
  const isAffordable = FreeSpace.isAffordable(b.length, unpenalised.length);
  const free = isAffordable ? new FreeSpace(operator, unpenalised, centres) : undefined;
  const negligible = new Float64Array(lambdas.length);
  const penalised = { lambdas, negligible, targetSize: target.size, rawTargetSize: target.rawSize };
  const result = solveDirectly(operator, b, penalised, free, { ...options, x0, y0 });
  const { x, y } = result;
  return { ...summaryOf(result), x, intercept: target.interceptAt(x, means), y };
}
