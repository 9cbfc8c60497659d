import { InputError } from "@grpda/linalg";
import { maxAbs, norm } from "@grpda/linalg/internal";
import { type ConvexFunction, l1Ball, l2Ball, secondOrderCone } from "@grpda/prox";
import type { Atom } from "../graph/atom.js";
import type { Evaluation } from "../graph/evaluation.js";
import {
  broadcast,
  type Node,
  namesIn,
  stackNode,
  sumNode,
  totalNode,
  variableNode,
} from "../graph/node.js";
import type { Constraint, Relation } from "../language/constraint.js";
import { epigraph, multiplierOf, sublevelSet } from "./level-sets.js";

/** What a model asks of one affine node. `constants` gives the values of nodes without variables. */
export type Demand =
  | { readonly kind: "rows"; limits(constants: Evaluation): readonly [low: number, high: number] }
  /** The set is undefined if it is empty. */
  | {
      readonly kind: "set";
      readonly isSeparable: boolean;
      set(constants: Evaluation): ConvexFunction | undefined;
    }
  | { readonly kind: "term"; readonly atom: Atom; readonly term: Node };

export interface Block {
  readonly node: Node;
  readonly demand: Demand;
  /** The constraint that it comes from, if it does. */
  readonly constraint?: Constraint;
}

/** A solution, as the blocks see it. y is a subgradient of a block's function at its node's value. */
export interface BlockSolution {
  yOf(block: Block): Float64Array;
  readonly point: Evaluation;
}

/** The y of a constraint: minus the slope of the minimum in its right-hand side. */
export type Multiplier = (solution: BlockSolution) => Float64Array;
type ScalarMultiplier = (solution: BlockSolution) => number;

export const ROWS: Record<Exclude<Relation, "within">, Demand> = {
  equals: { kind: "rows", limits: () => [0, 0] },
  atMost: { kind: "rows", limits: () => [-Infinity, 0] },
  atLeast: { kind: "rows", limits: () => [0, Infinity] },
};

export function atomOf({ operation }: Node): Atom {
  if (operation.kind !== "atom") throw new Error("The node is not an atom");
  return operation.atom;
}

/** Such as `norm1 of "x"`, for a message. */
export const describeAtom = (term: Node): string =>
  `${atomOf(term).name} of ${namesIn(term) || "data"}`;

/** Adds the blocks of a constraint, and returns the way from their multipliers to its own. */
export function addBlocks(
  blocks: Block[],
  constraint: Constraint,
  coefficients: Evaluation,
): Multiplier {
  const add = (node: Node, demand: Demand): Block =>
    blocks[blocks.push({ node, demand, constraint }) - 1];
  const { relation, node, atoms, set } = constraint.statement;
  if (!atoms) {
    const block = add(
      node,
      relation === "within"
        ? { kind: "set", isSeparable: !!set?.separableProx, set: () => set }
        : ROWS[relation],
    );
    return ({ yOf }) => yOf(block);
  }

  // Σ weight·atom + sign·node ≤ 0
  const sign = relation === "atMost" ? 1 : -1;
  const weighted = [...coefficients.slopesOf(atoms)]
    .map(([term, [slope]]) => ({ term, weight: sign * slope }))
    .filter(({ weight }) => weight !== 0);
  const concave = weighted.find(({ weight }) => weight < 0);
  if (concave) {
    const reason = `${describeAtom(concave.term)} is convex, so it can be bounded from above but not from below`;
    throw new InputError(
      "constraints",
      `${constraint.name ? JSON.stringify(constraint.name) : "A constraint"} is not convex: ${reason}`,
    );
  }
  if (weighted.length === 1) {
    const [{ term, weight }] = weighted;
    const multiplier = boundAtom(term, sumNode([node], [-sign / weight]), add);
    return (solution) => Float64Array.of((sign * multiplier(solution)) / weight);
  }
  const bounds = weighted.map(({ term }) => {
    const bound = variableNode(1);
    boundAtom(term, bound, add);
    return bound;
  });
  const row = add(
    sumNode([node, ...bounds], [sign, ...weighted.map(({ weight }) => weight)]),
    ROWS.atMost,
  );
  return ({ yOf }) => yOf(row).map((y) => sign * y);
}

type Add = (node: Node, demand: Demand) => Block;

const sumOfSizes = (y: Float64Array): number => y.reduce((sum, entry) => sum + Math.abs(entry), 0);

/** Adds atom(e) ≤ t, and returns its multiplier. */
function boundAtom(term: Node, t: Node, add: Add): ScalarMultiplier {
  const atom = atomOf(term);
  const [e] = term.operands;
  if (!t.varies) return boundByConstant(atom, e, (constants) => constants.of(t)[0], add);
  if (atom.name === "norm1" || atom.name === "normInfinity") {
    const sizes = atom.name === "norm1" ? variableNode(e.size) : broadcast(t, e.size);
    const sides = [1, -1].map((side) => add(sumNode([e, sizes], [side, -1]), ROWS.atMost));
    const rows =
      atom.name === "norm1" ? [add(sumNode([totalNode(sizes), t], [1, -1]), ROWS.atMost)] : sides;
    return ({ yOf }) => rows.reduce((sum, row) => sum + sumOfSizes(yOf(row)), 0);
  }
  const set = atom.name === "norm2" ? secondOrderCone() : epigraph(atom.function(), e.size);
  const block = add(stackNode([t, e]), { kind: "set", isSeparable: false, set: () => set });
  return ({ yOf }) => -yOf(block)[0];
}

/** The sets atom ≤ r that the catalogue has, with the multiplier of a normal vector y. */
const BALLS: Partial<
  Record<
    Atom["name"],
    { set(r: number): ConvexFunction; multiplier(y: Float64Array, r: number): number }
  >
> = {
  norm1: { set: l1Ball, multiplier: maxAbs },
  norm2: { set: l2Ball, multiplier: norm },
  sumSquares: {
    set: (r) => l2Ball(Math.sqrt(r)),
    multiplier: (y, r) => norm(y) && norm(y) / (2 * Math.sqrt(r)),
  },
};

function boundByConstant(
  atom: Atom,
  e: Node,
  boundAt: (constants: Evaluation) => number,
  add: Add,
): ScalarMultiplier {
  if (atom.name === "normInfinity") {
    const rows = add(e, {
      kind: "rows",
      limits: (constants) => [-boundAt(constants), boundAt(constants)],
    });
    return ({ yOf }) => sumOfSizes(yOf(rows));
  }
  const ball = BALLS[atom.name];
  function set(constants: Evaluation): ConvexFunction | undefined {
    const r = boundAt(constants);
    if (ball) return r < 0 ? undefined : ball.set(r);
    const f = atom.function();
    const least = -(f.conjugateValue?.(new Float64Array(e.size)) ?? Infinity);
    return r < least ? undefined : sublevelSet(f, e.size, r);
  }
  const block = add(e, { kind: "set", isSeparable: false, set });
  return ({ yOf, point }) =>
    ball
      ? ball.multiplier(yOf(block), boundAt(point))
      : multiplierOf(atom.function(), boundAt(point), point.of(e), yOf(block));
}
