import type { SolvedBy, Summary } from "@grpda/core";
import { InputError } from "@grpda/linalg";
import { maxAbs, show } from "@grpda/linalg/internal";
import { prox } from "@grpda/prox";
import type { Block } from "./compile/blocks.js";
import type { Compiled, Numbers, Placed } from "./compile/compiled.js";
import { type Conflict, conflictsOf } from "./conflicts.js";
import { Evaluation } from "./graph/evaluation.js";
import { type Node, namesIn } from "./graph/node.js";
import { Constraint, type Statement } from "./language/constraint.js";
import { type Expression, ScalarTerm, shaped } from "./language/expression.js";
import type { Value } from "./language/shape.js";
import type { Outcome, SolverName } from "./solvers/route.js";

/** The answer to a model. It stays as it is when parameters change. */
export interface ModelResult extends Summary {
  /** The value of your objective. If there is no solution, or no bound, it is infinite. */
  readonly objective: number;
  /** The function that the model was handed to. */
  readonly solver: SolverName;
  readonly solvedBy: SolvedBy;
  /** Only if the model was solved as a program: whether its rows and its gap hold to rounding. */
  readonly exact?: boolean;
  /** The part of `seconds` that went into compiling. It is 0 if the model was compiled already. */
  readonly compileSeconds: number;
  /** If the status is "infeasible", the constraints and bounds that cannot all hold. Else empty. */
  readonly conflicts: readonly Conflict[];
  /** The value of any expression or term in the model's variables. A matrix comes row by row. */
  value<V extends Value>(e: Expression<V>): V;
  value(term: ScalarTerm): number;
  /**
   * The change of your objective for each unit by which the constraint's right-hand side rises, or
   * by which its set moves. NaN if the model is infeasible or unbounded.
   */
  dual<V extends Value>(constraint: Constraint<V>): V;
  /** The largest miss of any entry of a constraint, in its own units; or of all the model's constraints. */
  violation(constraint?: Constraint): number;
}

/** What a solver's result says that holds for the model as it stands. Its vectors do not. */
const FIGURES = [
  ...(["certificate", "gap", "primalResidual", "dualResidual", "error", "threshold"] as const),
  ...(["method", "backend", "factorizations", "iterations", "extraTrials"] as const),
  ...(["restarts", "products"] as const),
];

type Timing = Pick<ModelResult, "solver" | "seconds" | "compileSeconds">;

export function resultOf(
  compiled: Compiled,
  numbers: Numbers,
  outcome: Outcome,
  timing: Timing,
): ModelResult {
  const { x, multipliers, summary } = outcome;
  const { sign } = compiled.objective;
  const hasSolution = summary.status !== "infeasible" && summary.status !== "unbounded";
  const point = new Evaluation((variable) => {
    const start = compiled.lowering.variables.get(variable);
    if (start !== undefined) return x.subarray(start, start + variable.size);
    throw new InputError(
      "e",
      `${namesIn(variable)} has no value, as it is in neither the objective nor a constraint`,
    );
  }, numbers.constants.parameters);

  const shown = (values: Float64Array, isScalar: boolean): Value =>
    isScalar ? values[0] + 0 : values.map((entry) => entry + 0);
  const valueOfSum = (affine: Node, atoms?: Node): number =>
    point.of(affine)[0] + (atoms ? point.of(atoms)[0] : 0);
  function yOf(block: Block): Float64Array {
    const { start, form } = compiled.placed.get(block) as Placed;
    return multipliers.rows.subarray(start, start + form.rows);
  }

  function value(e: Expression | ScalarTerm): Value {
    if (e instanceof ScalarTerm) return valueOfSum(e.affine, e.atoms);
    const { node, shape } = shaped(e, "e");
    return shown(point.of(node), shape.length === 0);
  }

  function dual(constraint: Constraint): Value {
    const { isScalar } = statementOf(constraint);
    const multiplier = compiled.multipliers.get(constraint);
    if (!multiplier)
      throw new InputError(
        "constraint",
        "This constraint is not one of the model's. Keep it in a constant, and pass that to both",
      );
    return shown(
      multiplier({ yOf, point }).map((y) => (hasSolution ? -sign * y : Number.NaN)),
      isScalar,
    );
  }

  function violation(constraint?: Constraint): number {
    if (constraint === undefined)
      return compiled.constraints.reduce((most, each) => Math.max(most, violation(each)), 0);
    const { relation, node, atoms, set } = statementOf(constraint);
    const excess = atoms ? Float64Array.of(valueOfSum(node, atoms)) : point.of(node);
    if (set) return maxAbs(prox(set, excess).map((entry, i) => entry - excess[i]));
    if (relation === "equals") return maxAbs(excess);
    return excess.reduce(
      (most, entry) => Math.max(most, relation === "atMost" ? entry : -entry),
      0,
    );
  }

  // A program has its squares multiplied out, which loses digits that the model itself keeps.
  const { affine, atoms } = compiled.objective;
  const isRecomputed = hasSolution && timing.solver === "quadraticProgram";
  const { status, solvedBy = "iteration" } = summary;
  const figures = Object.fromEntries(FIGURES.map((name) => [name, summary[name]]));
  return {
    status,
    objective: (isRecomputed ? valueOfSum(affine, atoms) : sign * outcome.objective) + 0,
    solvedBy,
    ...(figures as Pick<Summary, (typeof FIGURES)[number]>),
    ...(summary.exact !== undefined && { exact: summary.exact }),
    ...timing,
    conflicts: status === "infeasible" ? conflictsOf(compiled, multipliers) : [],
    value: value as ModelResult["value"],
    dual: dual as ModelResult["dual"],
    violation,
  };
}

function statementOf(constraint: Constraint): Statement {
  if (constraint instanceof Constraint) return constraint.statement;
  throw new InputError(
    "constraint",
    `constraint must be a constraint, such as x.atMost(1), not ${show(constraint)}`,
  );
}
