import { type LinearOperator, selection } from "@grpda/linalg";
import { allocate, type Entries, transposed } from "@grpda/linalg/internal";
import { affineOperands, type Evaluation } from "../graph/evaluation.js";
import { inOrder, type Node, SMALL_MATRIX } from "../graph/node.js";
import {
  commonValue,
  entriesIn,
  type Form,
  FormBuilder,
  identityForm,
  isDiagonal,
  stackForms,
  zeroForm,
} from "./form.js";

/** An operator that is kept whole. Forms refer to the entries of its product as columns, from `start` on. */
export interface Product {
  readonly K: LinearOperator;
  readonly operand: Form;
  readonly start: number;
}

/** Repeating long rows, as in x − mean(x), may multiply their entries by this much, or give a small matrix. */
const MOST_GROWTH = 8;
/**
 * In a recurrence such as a running balance, each step copies the rows of the last, at a cost that
 * is quadratic in all. So after this many steps the value becomes a variable, with an equation.
 */
const MOST_STEPS = 256;
/** Operators that are kept whole are applied once for each path to them, so fewer may be nested. */
const STEPS_OF_PRODUCT = MOST_STEPS / 8;

/** Numbers the variables of a model, and finds the linear parts of its expressions. */
export class Lowering {
  /** The length of x. */
  readonly columns: number;
  /** Where each variable starts in x. */
  readonly variables = new Map<Node, number>();
  /** In the order of their columns. */
  readonly products: Product[] = [];
  /** Forms that must be 0. They define the variables that were added. */
  readonly equations: Form[] = [];
  /** The forms of the roots. */
  readonly forms: Form[];
  /** These two go by a node's place in the order. */
  private readonly known: Form[];
  private readonly uses: Int32Array;
  private readonly builder = new FormBuilder();
  private readonly coefficients: Evaluation;
  private nextColumn = 0;

  /** @param others Nodes whose variables belong to the model, but whose forms are not needed. */
  constructor(roots: readonly Node[], others: readonly Node[], coefficients: Evaluation) {
    this.coefficients = coefficients;
    const order = inOrder(roots.concat(others), affineOperands);
    for (const node of order) {
      if (node.operation.kind === "variable") this.variables.set(node, this.newColumns(node.size));
    }
    // A sum that only one other sum uses is folded into it, so a sum built in a loop is copied once.
    const uses = new Int32Array(order.length);
    for (const root of roots) uses[root.place] += 2;
    for (const node of order.toReversed()) {
      if (uses[node.place] === 0) continue;
      for (const operand of affineOperands(node))
        uses[operand.place] += node.operation.kind === "sum" ? 1 : 2;
    }
    this.uses = uses;
    const added = this.chooseAddedVariables(order);
    this.columns = this.nextColumn;
    this.known = new Array(order.length);
    for (const node of order) {
      if (!node.varies || uses[node.place] === 0 || this.isFolded(node)) continue;
      const form = this.lower(node);
      const start = added.get(node);
      this.known[node.place] = start === undefined ? form : this.define(start, form);
    }
    this.forms = roots.map((root) => this.formOf(root));
    this.known.length = 0;
  }

  private formOf(node: Node): Form {
    return node.varies ? this.known[node.place] : zeroForm(node.size);
  }

  private isFolded(node: Node): boolean {
    return node.operation.kind === "sum" && this.uses[node.place] === 1;
  }

  private newColumns(count: number): number {
    this.nextColumn += count;
    this.builder.reserve(this.nextColumn);
    return this.nextColumn - count;
  }

  private chooseAddedVariables(order: readonly Node[]): Map<Node, number> {
    const added = new Map<Node, number>();
    const steps = new Int32Array(order.length);
    for (const node of order) {
      if (!node.varies || this.uses[node.place] === 0) continue;
      let before = 0;
      for (const { varies, place } of node.operands)
        if (varies) before = Math.max(before, steps[place]);
      const own = node.operation.kind === "mapped" ? STEPS_OF_PRODUCT : this.isFolded(node) ? 0 : 1;
      if (before + own > MOST_STEPS) added.set(node, this.newColumns(node.size));
      else steps[node.place] = before + own;
    }
    return added;
  }

  private define(start: number, form: Form): Form {
    const variable = identityForm(start, form.rows);
    this.equations.push(this.combination([form, variable], [1, -1]));
    return variable;
  }

  private lower(node: Node): Form {
    const { builder } = this;
    const { operation, operands, size } = node;
    if (operation.kind === "variable")
      return identityForm(this.variables.get(node) as number, size);
    if (operation.kind === "sum") return this.lowerSum(node);
    if (operation.kind === "stack")
      return stackForms(operands.map((operand) => this.formOf(operand)));
    const operand = this.formOf(operands[0]);
    switch (operation.kind) {
      case "pick": {
        const { indices } = operation;
        if (grows(operand, indices))
          return this.keepWhole(selection(indices, operand.rows), operand);
        return builder.build(size, (i) => builder.addRow(operand, indices[i], 1));
      }
      case "weighted": {
        const weights = this.coefficients.of(operands[1]);
        return builder.build(size, (i) => builder.addRow(operand, i, weights[i]));
      }
      case "total":
        return this.multiply(
          totalling(size, operation.groups ?? new Int32Array(operand.rows)),
          operand,
        );
      case "matrix":
        return this.multiply(operation.A, operand);
      case "mapped":
        return this.keepWhole(operation.K, operand);
      default:
        return zeroForm(size);
    }
  }

  private lowerSum(root: Node): Form {
    const [forms, factors]: [Form[], number[]] = [[], []];
    const pending: [Node, number][] = [[root, 1]];
    for (const [{ operation, operands }, outer] of pending) {
      for (const [k, operand] of operands.entries()) {
        if (!operand.varies || operation.kind !== "sum") continue;
        const factor = outer * operation.factors[k];
        if (this.isFolded(operand)) pending.push([operand, factor]);
        else {
          forms.push(this.formOf(operand));
          factors.push(factor);
        }
      }
    }
    return this.combination(forms, factors);
  }

  private combination(forms: Form[], factors: number[]): Form {
    if (forms.length === 1 && factors[0] === 1) return forms[0];
    return this.builder.build(forms[0].rows, (i) => {
      for (let k = 0; k < forms.length; k++) this.builder.addRow(forms[k], i, factors[k]);
    });
  }

  private multiply({ rows, starts, indices, values }: Entries, operand: Form): Form {
    if (isDiagonal(operand, Infinity) && commonValue(operand.values) === 1) {
      const first = operand.columns[0];
      return {
        rows,
        starts,
        columns: first === 0 ? indices : indices.map((j) => first + j),
        values,
      };
    }
    return this.builder.build(rows, (i) => {
      for (let k = starts[i]; k < starts[i + 1]; k++)
        this.builder.addRow(operand, indices[k], values[k]);
    });
  }

  private keepWhole(K: LinearOperator, operand: Form): Form {
    const start = this.newColumns(K.rows);
    this.products.push({ K, operand, start });
    return identityForm(start, K.rows);
  }
}

function grows(form: Form, picks: ArrayLike<number>): boolean {
  let entries = 0;
  for (let i = 0; i < picks.length; i++)
    entries += form.starts[picks[i] + 1] - form.starts[picks[i]];
  return entries > Math.max(SMALL_MATRIX, MOST_GROWTH * (entriesIn(form) + picks.length));
}

/** The matrix that adds each entry to its group. */
function totalling(rows: number, groups: ArrayLike<number>): Entries {
  const T = allocate(groups.length, rows, groups.length);
  for (let j = 0; j <= groups.length; j++) T.starts[j] = j;
  T.indices.set(groups);
  T.values.fill(1);
  return transposed(T);
}
