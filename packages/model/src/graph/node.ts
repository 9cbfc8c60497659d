import type { LinearOperator } from "@grpda/linalg";
import type { Entries } from "@grpda/linalg/internal";
import type { Atom } from "./atom.js";

/** What a node computes from its operands. Each result is a flat vector. */
export type Operation =
  | VariableLeaf
  | ParameterLeaf
  | { readonly kind: "constant"; readonly values: Float64Array }
  /** Σ factorsₖ·operandₖ. */
  | { readonly kind: "sum"; readonly factors: readonly number[] }
  /** outᵢ = operand[indicesᵢ]. */
  | { readonly kind: "pick"; readonly indices: ArrayLike<number> }
  /** out[groupsᵢ] += operandᵢ. Without groups, there is one. */
  | { readonly kind: "total"; readonly groups?: ArrayLike<number> }
  /** The first operand times the second, which has no variables, entry by entry. */
  | { readonly kind: "weighted" }
  /** A small matrix, which is written into the rows that use it. */
  | { readonly kind: "matrix"; readonly A: Entries }
  /** An operator, which is kept whole. */
  | { readonly kind: "mapped"; readonly K: LinearOperator }
  | { readonly kind: "stack" }
  /** The one node that is not affine: a convex function of its operand. */
  | { readonly kind: "atom"; readonly atom: Atom };

export interface VariableLeaf {
  readonly kind: "variable";
  readonly name: string | undefined;
  /** One number for all entries, or one for each. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface ParameterLeaf {
  readonly kind: "parameter";
  readonly name: string | undefined;
  /** Replaced and never changed in place, so that a result can keep the values it was solved for. */
  values: Float64Array | undefined;
}

/** A matrix of up to this many entries is small. A larger one gains from its own kernels. */
export const SMALL_MATRIX = 2 ** 12;

let nodesMade = 0;
let visits = 0;

/** A step of a model's arithmetic. Making one costs the same however large its operands' graphs are. */
export class Node {
  /** Operands are older than the nodes that use them, so this orders any graph. */
  readonly age = nodesMade++;
  readonly size: number;
  readonly operation: Operation;
  readonly operands: readonly Node[];
  /** Whether it depends on a variable or an atom. */
  readonly varies: boolean;
  /** Whether it is 0 where all variables are, whatever the parameters. */
  readonly isLinear: boolean;
  /** The last call of `inOrder` that met it, and its place in what that returned. A `Map` would cost far more. */
  lastVisit = 0;
  place = 0;

  constructor(size: number, operation: Operation, operands: readonly Node[] = []) {
    this.size = size;
    this.operation = operation;
    this.operands = operands;
    const { kind } = operation;
    this.varies = kind === "variable" || kind === "atom" || operands.some(({ varies }) => varies);
    if (kind === "weighted") this.isLinear = operands[0].isLinear;
    else
      this.isLinear = this.varies && kind !== "atom" && operands.every(({ isLinear }) => isLinear);
  }
}

export const constantNode = (values: Float64Array): Node =>
  new Node(values.length, { kind: "constant", values });

export const sumNode = (operands: readonly Node[], factors: readonly number[]): Node =>
  new Node(operands[0].size, { kind: "sum", factors }, operands);

export const pickNode = (operand: Node, indices: ArrayLike<number>): Node =>
  new Node(indices.length, { kind: "pick", indices }, [operand]);

export const totalNode = (operand: Node): Node => new Node(1, { kind: "total" }, [operand]);

export const stackNode = (operands: readonly Node[]): Node =>
  new Node(
    operands.reduce((size, operand) => size + operand.size, 0),
    { kind: "stack" },
    operands,
  );

/** A node of one entry, repeated to fill `size`. */
export const broadcast = (node: Node, size: number): Node =>
  node.size === size ? node : pickNode(node, new Int32Array(size));

export function variableNode(size: number, leaf: Partial<VariableLeaf> = {}): Node {
  const { name, lower = Float64Array.of(-Infinity), upper = Float64Array.of(Infinity) } = leaf;
  return new Node(size, { kind: "variable", name, lower, upper });
}

/**
 * The nodes that the roots depend on, operands first. There is no recursion, since a sum that was
 * built in a loop is as deep as the loop is long.
 *
 * @param operandsOf Which operands to follow.
 */
export function inOrder(
  roots: readonly Node[],
  operandsOf: (node: Node) => readonly Node[] = (node) => node.operands,
): Node[] {
  const visit = ++visits;
  const found: Node[] = [];
  const meet = (node: Node): void => {
    if (node.lastVisit !== visit) found.push(node);
    node.lastVisit = visit;
  };
  roots.forEach(meet);
  for (const node of found) operandsOf(node).forEach(meet);
  found.sort((a, b) => a.age - b.age);
  for (let k = 0; k < found.length; k++) found[k].place = k;
  return found;
}

const MOST_NAMED = 4;

/** The variables and parameters that a node depends on, for a message. */
export function namesIn(...roots: Node[]): string {
  const names = new Set<string>();
  for (const { operation } of inOrder(roots)) {
    if (operation.kind !== "variable" && operation.kind !== "parameter") continue;
    const { name, kind } = operation;
    names.add(name === undefined ? `an unnamed ${kind}` : JSON.stringify(name));
  }
  const others = names.size > MOST_NAMED ? ` and ${names.size - MOST_NAMED} more` : "";
  return [...names].slice(0, MOST_NAMED).join(", ") + others;
}
