import {
  type Problem,
  type Result,
  type SolveAsyncOptions,
  solve,
  solveAsync,
  type WarmSolveOptions,
} from "@grpda/core";
import { identity, type LinearOperator, multiplyAdjoint } from "@grpda/linalg";
import { addScaled, maxAbs } from "@grpda/linalg/internal";
import {
  addLinear,
  addQuadratic,
  box,
  type ConvexFunction,
  precompose,
  separableSum,
  squaredDistance,
  zero,
} from "@grpda/prox";
import { type Compiled, type Numbers, type Placed, scatter } from "../compile/compiled.js";
import { operatorOf } from "../compile/operators.js";
import { type Bounds, noMultipliers } from "./bounds.js";
import { compact, functionOf } from "./groups.js";
import { type Outcome, type Route, withConstant } from "./route.js";
import { type Run, type Split, split } from "./split.js";

/** The squares in g add up to ½ Σ curvatureⱼ·(xⱼ − centerⱼ)² + constant. */
interface Squares {
  readonly curvature: Float64Array;
  readonly center: Float64Array;
  readonly constant: number;
}

/** A model as g(x) + Σ f(Kx), for `solve`. */
export class GeneralRoute implements Route {
  readonly solver = "solve";
  readonly layout: string;
  readonly boundBlocks: readonly Placed[];
  private readonly compiled: Compiled;
  private readonly split: Split;
  private readonly operators: LinearOperator[];

  constructor(compiled: Compiled) {
    this.compiled = compiled;
    this.split = split(compiled);
    this.boundBlocks = this.split.bounds;
    this.operators = this.split.terms.map(({ form }) => operatorOf(form, compiled.lowering));
    this.layout = `solve ${compiled.lowering.columns} ${this.operators.map(({ rows }) => rows)}`;
  }

  solve(numbers: Numbers, bounds: Bounds, options: WarmSolveOptions): Outcome {
    const squares = this.squaresOf(numbers);
    const result = solve(
      this.pose(numbers, bounds, squares),
      withConstant(options, numbers.constant + squares.constant),
    );
    return this.read(result, numbers, bounds, squares);
  }

  async solveAsync(numbers: Numbers, bounds: Bounds, options: SolveAsyncOptions): Promise<Outcome> {
    const squares = this.squaresOf(numbers);
    const result = await solveAsync(
      this.pose(numbers, bounds, squares),
      withConstant(options, numbers.constant + squares.constant),
    );
    return this.read(result, numbers, bounds, squares);
  }

  private squaresOf({ offsets, weights, cost }: Numbers): Squares {
    const [curvature, center] = [new Float64Array(cost.length), new Float64Array(cost.length)];
    let constant = 0;
    for (const { form, start } of this.split.squares) {
      if (weights[start] === 0) continue;
      for (let i = 0; i < form.rows; i++) {
        const j = form.columns[i];
        const added = 2 * weights[start] * form.values[i] ** 2;
        // A running weighted mean, which loses no digits to a large center.
        const gap = -offsets[start + i] / form.values[i] - center[j];
        const share = added / (curvature[j] + added);
        constant += (curvature[j] * share * gap * gap) / 2;
        center[j] += share * gap;
        curvature[j] += added;
      }
    }
    return { curvature, center, constant };
  }

  private pose(numbers: Numbers, bounds: Bounds, squares: Squares): Problem {
    const [functions, sizes]: [ConvexFunction[], number[]] = [[], []];
    let start = 0;
    const add = (end: number, base?: ConvexFunction): void => {
      if (end === start) return;
      const part = (values: Float64Array): Float64Array => values.subarray(start, end);
      const [curvature, center, cost] = [
        part(squares.curvature),
        part(squares.center),
        part(numbers.cost),
      ];
      const isFree =
        !part(bounds.lower).some(Number.isFinite) && !part(bounds.upper).some(Number.isFinite);
      let f =
        base ??
        (isFree ? undefined : box(compact(part(bounds.lower)), compact(part(bounds.upper))));
      if (maxAbs(curvature) > 0)
        f = f
          ? addQuadratic(f, compact(curvature), center)
          : squaredDistance(center, compact(curvature));
      functions.push(maxAbs(cost) === 0 ? (f ?? zero()) : addLinear(f ?? zero(), cost));
      sizes.push(end - start);
      start = end;
    };
    for (const run of this.split.runs) {
      add(run.start);
      add(run.end, functionOfRun(run, numbers));
    }
    add(numbers.cost.length);
    const g = functions.length === 1 ? functions[0] : separableSum(functions, sizes);
    const terms = this.split.terms.map((group, k) => ({
      K: this.operators[k],
      f: functionOf(group, numbers),
    }));
    return { g, terms: terms.length > 0 ? terms : [{ K: identity(start), f: zero() }] };
  }

  /** The multipliers of what is in g are what balances the other forces on x. */
  private read(
    result: Result,
    numbers: Numbers,
    bounds: Bounds,
    { curvature, center, constant }: Squares,
  ): Outcome {
    const { x } = result;
    const ray = result.status === "infeasible" ? result.ray : undefined;
    const y = ray ?? result.y;
    const multipliers = noMultipliers(this.compiled);
    const force = x.map((entry, j) =>
      ray ? 0 : -numbers.cost[j] - curvature[j] * (entry - center[j]),
    );
    let row = 0;
    for (const [k, K] of this.operators.entries()) {
      const part = y.subarray(row, row + K.rows);
      scatter(part, this.split.terms[k].blocks, multipliers.rows);
      if (maxAbs(part) < Infinity) addScaled(force, force, -1, multiplyAdjoint(K, part));
      row += K.rows;
    }
    for (const { group, start, end } of this.split.runs) {
      const own = force.subarray(start, end).map((entry, i) => entry / group.form.values[i]);
      scatter(own, group.blocks, multipliers.rows);
    }
    for (let j = 0; j < force.length; j++) bounds.assign(j, force[j], multipliers);
    return {
      summary: result,
      objective: result.objective + numbers.constant + constant,
      x,
      multipliers,
    };
  }
}

function functionOfRun({ group }: Run, numbers: Numbers): ConvexFunction {
  const factor = compact(Float64Array.from(group.form.values));
  const f = functionOf(group, numbers);
  return factor === 1 ? f : precompose(f, factor);
}
