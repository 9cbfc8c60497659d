import { InputError } from "@grpda/linalg";
import { show } from "@grpda/linalg/internal";
import { Constraint } from "./language/constraint.js";
import {
  type Concave,
  type Convex,
  Expression,
  type Scalar,
  ScalarTerm,
  shaped,
} from "./language/expression.js";
import { describe } from "./language/shape.js";
import type { ModelResult } from "./result.js";
import { type ModelAsyncOptions, type ModelOptions, Session } from "./session.js";

/** A constraint, or a list of them, which may hold further lists. */
export type Constraints = Constraint | readonly Constraints[];

/**
 * Solves a model. For any feasible point, minimise 0.
 *
 * @example
 * const x = variable(3, { lower: 0 });
 * const result = minimize(sumSquares(x.minus([1, 2, -1])), [x.sum().equals(1)]);
 * result.value(x); // [0, 1, 0]
 */
export function minimize(
  objective: Convex | Scalar | number,
  constraints: Constraints = [],
  options: ModelOptions = {},
): ModelResult {
  return sessionOf(objective, constraints, 1).solve(options);
}

/** Solves a model whose objective is affine, or an affine scalar less convex terms. */
export function maximize(
  objective: Concave | Scalar | number,
  constraints: Constraints = [],
  options: ModelOptions = {},
): ModelResult {
  return sessionOf(objective, constraints, -1).solve(options);
}

/** `minimize`, giving the event loop its turns. */
export async function minimizeAsync(
  objective: Convex | Scalar | number,
  constraints: Constraints = [],
  options: ModelAsyncOptions = {},
): Promise<ModelResult> {
  return sessionOf(objective, constraints, 1).solveAsync(options);
}

/** `maximize`, giving the event loop its turns. */
export async function maximizeAsync(
  objective: Concave | Scalar | number,
  constraints: Constraints = [],
  options: ModelAsyncOptions = {},
): Promise<ModelResult> {
  return sessionOf(objective, constraints, -1).solveAsync(options);
}

/** The latest model of each objective. It goes when the objective does. */
const sessions = /* @__PURE__ */ new WeakMap<object, Session>();

function sessionOf(
  objective: ScalarTerm | Scalar | number,
  given: Constraints,
  sign: 1 | -1,
): Session {
  const constraints = listOf(given);
  const key = typeof objective === "number" ? undefined : objective;
  const known = key && sessions.get(key);
  if (known?.isOf(sign, constraints)) return known;
  const session = new Session({ ...partsOf(objective), sign }, constraints);
  if (key) sessions.set(key, session);
  return session;
}

function partsOf(
  objective: unknown,
): Pick<ScalarTerm, "affine"> & { atoms: ScalarTerm["atoms"] | undefined } {
  if (objective instanceof ScalarTerm) return { affine: objective.affine, atoms: objective.atoms };
  if (typeof objective !== "number" && !(objective instanceof Expression)) {
    const found = objective instanceof Constraint ? "a constraint" : show(objective);
    throw new InputError(
      "objective",
      `objective must be a scalar expression or a term, not ${found}`,
    );
  }
  const scalar = shaped(objective, "objective");
  if (scalar.node.size === 1) return { affine: scalar.node, atoms: undefined };
  throw new InputError(
    "objective",
    `objective must be a scalar, but is ${describe(scalar)}. Take its sum, a dot product or a norm`,
  );
}

function listOf(given: unknown): Constraint[] {
  if (given instanceof Constraint) return [given];
  if (!Array.isArray(given)) {
    const hint = "Options come third, as in minimize(objective, [], options)";
    throw new InputError(
      "constraints",
      `constraints must be an array, not ${show(given)}. ${hint}`,
    );
  }
  const list: unknown[] = given.flat(Infinity);
  const k = list.findIndex((item) => !(item instanceof Constraint));
  if (k < 0) return list as Constraint[];
  const item = list[k];
  const found =
    item instanceof Expression || item instanceof ScalarTerm ? item.toString() : show(item);
  throw new InputError(
    "constraints",
    `constraints[${k}] is ${found}, but must be a constraint, such as x.atMost(1)`,
  );
}
