import { InputError } from "@grpda/linalg";
import { checkOptionNames } from "@grpda/linalg/internal";
import { Node, variableNode } from "../graph/node.js";
import { checkName } from "./constraint.js";
import { Expression, Parameter, type Scalar, type Vector } from "./expression.js";
import { fitted } from "./operations.js";
import { checkedShape, type Data, type Shape, sizeOf } from "./shape.js";

/** A length, or `[rows, columns]`. */
export type Size = number | readonly [rows: number, columns: number];

export interface VariableOptions {
  /** One number for all entries, or one for each. By default there is no bound. The solution meets these exactly. */
  readonly lower?: Data;
  readonly upper?: Data;
  /** What messages call it. */
  readonly name?: string;
}

/**
 * Something to solve for: a scalar, a vector or a matrix.
 *
 * @example
 * const weights = variable(3, { lower: 0, name: "weights" });
 */
export function variable(options?: VariableOptions): Scalar;
export function variable(size: Size, options?: VariableOptions): Vector;
export function variable(first?: Size | VariableOptions, second?: VariableOptions): Expression {
  const [shape, options] = shapeAndOptions(first, second, ["lower", "upper", "name"]);
  const { name } = options;
  const owner = { node: variableNode(sizeOf(shape), { name }), shape };
  const boundOf = (side: "lower" | "upper", none: number): Float64Array => {
    const given = options[side];
    if (given instanceof Expression) {
      throw new InputError(
        side,
        `${side} must be data. For a bound that is an expression, use atLeast or atMost`,
      );
    }
    return fitted(given === undefined ? none : given, owner, side, none);
  };
  const bounds = { lower: boundOf("lower", -Infinity), upper: boundOf("upper", Infinity) };
  return new Expression(variableNode(sizeOf(shape), { name, ...bounds }), shape);
}

export interface ParameterOptions {
  /** Its first values. */
  readonly value?: Data;
  /** What messages call it. */
  readonly name?: string;
}

/**
 * Data that changes between solves. Solving the same objective and constraints again then starts
 * from the last answer, and does not compile them again.
 *
 * @example
 * const demand = parameter(12);
 * demand.set(forecast);
 */
export function parameter(options?: ParameterOptions): Parameter<number>;
export function parameter(size: Size, options?: ParameterOptions): Parameter<Float64Array>;
export function parameter(first?: Size | ParameterOptions, second?: ParameterOptions): Parameter {
  const [shape, { name, value }] = shapeAndOptions(first, second, ["value", "name"]);
  const made = new Parameter(
    new Node(sizeOf(shape), { kind: "parameter", name, values: undefined }),
    shape,
  );
  if (value !== undefined) made.set(value);
  return made;
}

function shapeAndOptions<Options extends { name?: string }>(
  first: Size | Options | undefined,
  second: Options | undefined,
  known: string[],
): [Shape, Partial<Options>] {
  const isScalar = typeof first === "object" && first !== null && !Array.isArray(first);
  const options: Partial<Options> = (isScalar ? (first as Options) : second) ?? {};
  checkOptionNames(options, known);
  if (options.name !== undefined) checkName(options.name);
  return [checkedShape(isScalar ? undefined : first), options];
}
