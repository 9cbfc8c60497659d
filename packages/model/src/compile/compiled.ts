import { InputError } from "@grpda/linalg";
import type { ConvexFunction } from "@grpda/prox";
import { affineOperands, Evaluation } from "../graph/evaluation.js";
import { constantNode, inOrder, type Node } from "../graph/node.js";
import type { Constraint } from "../language/constraint.js";
import { addBlocks, atomOf, type Block, describeAtom, type Multiplier, ROWS } from "./blocks.js";
import type { Form } from "./form.js";
import { Lowering } from "./lowering.js";

/** The function to minimise is sign·(affine + atoms). */
export interface Objective {
  readonly affine: Node;
  readonly atoms: Node | undefined;
  readonly sign: 1 | -1;
}

/** A block with its linear part. The rows of all blocks are numbered end to end, and its own from `start`. */
export interface Placed extends Block {
  readonly form: Form;
  readonly start: number;
}

/** What the parameters make of a compiled model. Vectors by row cover the rows of all blocks. */
export interface Numbers {
  readonly constants: Evaluation;
  /** The objective's affine part. */
  readonly cost: Float64Array;
  readonly constant: number;
  /** By row: the block's node is form·x + offset. */
  readonly offsets: Float64Array;
  /** By row: the limits of form·x, in a block of rows. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** By row: the weight of a term. */
  readonly weights: Float64Array;
  readonly sets: Map<Placed, ConvexFunction>;
  /** A block that nothing satisfies. */
  readonly impossible: Placed | undefined;
}

/** The structure of a model: all that stays the same when its parameters change. */
export class Compiled {
  readonly objective: Objective;
  readonly constraints: readonly Constraint[];
  readonly lowering: Lowering;
  readonly blocks: Placed[] = [];
  readonly placed = new Map<Block, Placed>();
  readonly multipliers = new Map<Constraint, Multiplier>();
  rows = 0;
  /** It holds the parameters that multiply a variable in a constraint or inside a term. */
  private readonly coefficients = new Evaluation();

  constructor(objective: Objective, constraints: readonly Constraint[]) {
    this.objective = objective;
    this.constraints = constraints;
    const nodes = objective.atoms ? inOrder([objective.atoms], affineOperands) : [];
    const blocks = nodes
      .filter(({ operation }) => operation.kind === "atom")
      .map(
        (term): Block => ({
          node: term.operands[0],
          demand: { kind: "term", atom: atomOf(term), term },
        }),
      );
    for (const constraint of new Set(constraints)) {
      this.multipliers.set(constraint, addBlocks(blocks, constraint, this.coefficients));
    }
    this.lowering = new Lowering(
      blocks.map(({ node }) => node),
      [objective.affine],
      this.coefficients,
    );
    if (this.lowering.columns === 0)
      throw new InputError("objective", "The model has no variables");
    for (const [k, block] of blocks.entries()) this.place(block, this.lowering.forms[k]);
    for (const form of this.lowering.equations) {
      this.place({ node: constantNode(new Float64Array(form.rows)), demand: ROWS.equals }, form);
    }
  }

  /** Whether it is the compiled form of this model, with the parameters as they now are. */
  isCurrent(): boolean {
    const isSame = (a: Float64Array, b?: Float64Array): boolean =>
      a === b || a.every((entry, i) => entry === b?.[i]);
    return [...this.coefficients.parameters].every(([parameter, values]) =>
      isSame(values, parameter.values),
    );
  }

  numbers(): Numbers {
    const { affine, atoms, sign } = this.objective;
    const constants = new Evaluation(undefined, new Map(this.coefficients.parameters));
    const cost = new Float64Array(this.lowering.columns);
    for (const [variable, slopes] of constants.slopesOf(affine)) {
      cost.set(
        slopes.map((slope) => sign * slope),
        this.lowering.variables.get(variable),
      );
    }
    const slopes = atoms && constants.slopesOf(atoms);
    const [offsets, lower, upper, weights] = [0, 1, 2, 3].map(() => new Float64Array(this.rows));
    const sets = new Map<Placed, ConvexFunction>();
    let impossible: Placed | undefined;
    for (const block of this.blocks) {
      const { node, demand, start } = block;
      const end = start + node.size;
      offsets.set(constants.of(node), start);
      if (demand.kind === "term") {
        const weight = sign * (slopes?.get(demand.term)?.[0] ?? 0);
        if (weight < 0) throw notConvex(demand.term, sign);
        weights.fill(weight, start, end);
      } else if (demand.kind === "set") {
        const set = demand.set(constants);
        if (set) sets.set(block, set);
        else impossible = block;
      } else {
        const [low, high] = demand.limits(constants);
        if (low > high) impossible = block;
        for (let i = start; i < end; i++) {
          lower[i] = low === -Infinity ? low : low - offsets[i];
          upper[i] = high === Infinity ? high : high - offsets[i];
        }
      }
    }
    const constant = sign * constants.of(affine)[0];
    return { constants, cost, constant, offsets, lower, upper, weights, sets, impossible };
  }

  private place(block: Block, form: Form): void {
    const placed = {
      node: block.node,
      demand: block.demand,
      constraint: block.constraint,
      form,
      start: this.rows,
    };
    this.blocks.push(placed);
    this.placed.set(block, placed);
    this.rows += form.rows;
  }
}

function notConvex(term: Node, sign: number): InputError {
  const fault = sign > 0 ? "it has a negative weight" : "it is being maximised";
  const rule = "A convex term can be minimised, or subtracted from what is maximised";
  return new InputError(
    "objective",
    `The model is not convex: ${describeAtom(term)} is convex, but ${fault}. ${rule}`,
  );
}

/** The rows of some blocks, out of a vector over the rows of all. */
export function gather(all: Float64Array, blocks: readonly Placed[]): Float64Array {
  const some = new Float64Array(blocks.reduce((rows, { form }) => rows + form.rows, 0));
  let k = 0;
  for (const { start, form } of blocks)
    for (let i = 0; i < form.rows; i++) some[k++] = all[start + i];
  return some;
}

/** The reverse of `gather`. */
export function scatter(some: Float64Array, blocks: readonly Placed[], all: Float64Array): void {
  let k = 0;
  for (const { start, form } of blocks)
    for (let i = 0; i < form.rows; i++) all[start + i] = some[k++];
}
