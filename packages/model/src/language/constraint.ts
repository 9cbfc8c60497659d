import { InputError } from "@grpda/linalg";
import { show } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";
import type { Node } from "../graph/node.js";
import type { Value } from "./shape.js";

export type Relation = "equals" | "atMost" | "atLeast" | "within";

/** `node + atoms` stands in a relation to 0, or lies in a set. */
export interface Statement {
  readonly relation: Relation;
  readonly node: Node;
  readonly atoms?: Node;
  readonly set?: ConvexFunction;
  readonly isScalar: boolean;
}

/** A constraint, to pass to `minimize` and then to the result's `dual` and `violation`. */
export class Constraint<V extends Value = Value> {
  /** As given to `named`. */
  name: string | undefined;
  declare protected readonly valueType: V;
  /** @internal */
  readonly statement: Statement;

  /** @internal */
  constructor(statement: Statement) {
    this.statement = statement;
  }

  /** Gives this constraint the name by which an infeasible result lists it, and returns it. */
  named(name: string): this {
    checkName(name);
    this.name = name;
    return this;
  }
}

export function checkName(name: unknown): void {
  if (typeof name !== "string")
    throw new InputError("name", `name must be a string, not ${show(name)}`);
}
