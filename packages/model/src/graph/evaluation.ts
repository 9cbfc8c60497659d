import { InputError } from "@grpda/linalg";
import { addScaled, maxAbs, multiplyEach } from "@grpda/linalg/internal";
import { inOrder, type Node, namesIn, type ParameterLeaf } from "./node.js";

/** The values of nodes at one point, each computed once. */
export class Evaluation {
  /** The values of the parameters that have been read. They stay as they were then. */
  readonly parameters: Map<ParameterLeaf, Float64Array>;
  private readonly known = new Map<Node, Float64Array>();
  private readonly zeros = new Map<number, Float64Array>();
  private readonly variableAt: ((node: Node) => Float64Array) | undefined;

  /** @param variableAt By default every variable is 0, which leaves the constant part of a node. */
  constructor(
    variableAt?: (node: Node) => Float64Array,
    parameters = new Map<ParameterLeaf, Float64Array>(),
  ) {
    this.variableAt = variableAt;
    this.parameters = parameters;
  }

  /** The value of a node, which the caller must not change. */
  of(root: Node): Float64Array {
    const pending = [root];
    while (pending.length > 0) {
      const waiting = pending.length;
      const node = pending[waiting - 1];
      if (!this.lookUp(node)) {
        for (const operand of node.operands) if (!this.lookUp(operand)) pending.push(operand);
        if (pending.length > waiting) continue;
        const inputs = node.operands.map((operand) => this.lookUp(operand) as Float64Array);
        this.known.set(node, this.compute(node, inputs));
      }
      pending.pop();
    }
    return this.lookUp(root) as Float64Array;
  }

  /**
   * The slopes of a scalar node in the variables and atoms of which it is an affine function. They
   * are passed down from the root, so each node is visited once however often it is used.
   */
  slopesOf(root: Node): Map<Node, Float64Array> {
    const order = inOrder([root], affineOperands);
    const slopes = order.map(({ size }) => new Float64Array(size));
    const ofLeaves = new Map<Node, Float64Array>();
    slopes[root.place][0] = 1;
    for (const node of order.toReversed()) {
      const { kind } = node.operation;
      const slope = slopes[node.place];
      if (kind === "variable" || kind === "atom") {
        ofLeaves.set(node, slope);
        continue;
      }
      let start = 0;
      for (const [k, operand] of node.operands.entries()) {
        if (operand.varies)
          this.passDown(node, kind === "stack" ? start : k, slope, slopes[operand.place]);
        start += operand.size;
      }
    }
    return ofLeaves;
  }

  /** The value of a node, if that takes no arithmetic. */
  private lookUp(node: Node): Float64Array | undefined {
    const { operation, size } = node;
    if (operation.kind === "constant") return operation.values;
    if (operation.kind === "parameter") return this.read(operation, node);
    if (this.variableAt)
      return operation.kind === "variable" ? this.variableAt(node) : this.known.get(node);
    if (!node.isLinear) return this.known.get(node);
    if (!this.zeros.has(size)) this.zeros.set(size, new Float64Array(size));
    return this.zeros.get(size);
  }

  private compute(node: Node, inputs: Float64Array[]): Float64Array {
    const { operation, size } = node;
    const out = new Float64Array(size);
    const [input] = inputs;
    switch (operation.kind) {
      case "sum":
        // A term with no weight counts for nothing, even where it is infinite.
        for (const [k, factor] of operation.factors.entries())
          if (factor !== 0) addScaled(out, out, factor, inputs[k]);
        break;
      case "pick":
        for (let i = 0; i < size; i++) out[i] = input[operation.indices[i]];
        break;
      case "total":
        for (let i = 0; i < input.length; i++) out[operation.groups?.[i] ?? 0] += input[i];
        break;
      case "weighted":
        multiplyEach(out, input, inputs[1]);
        break;
      case "matrix": {
        const { starts, indices, values } = operation.A;
        for (let i = 0; i < size; i++) {
          for (let k = starts[i]; k < starts[i + 1]; k++) out[i] += values[k] * input[indices[k]];
        }
        break;
      }
      case "mapped":
        if (maxAbs(input) !== 0) operation.K.apply(input, out);
        break;
      case "stack":
        for (let k = 0, start = 0; k < inputs.length; start += inputs[k++].length)
          out.set(inputs[k], start);
        break;
      case "atom":
        out[0] = operation.atom.value(input);
    }
    return out;
  }

  /** Adds to `into` the adjoint of a node's map. `place` is the operand's number, or its start in a stack. */
  private passDown(
    { operation, operands }: Node,
    place: number,
    slope: Float64Array,
    into: Float64Array,
  ): void {
    switch (operation.kind) {
      case "sum":
        addScaled(into, into, operation.factors[place], slope);
        break;
      case "pick":
        for (let i = 0; i < slope.length; i++) into[operation.indices[i]] += slope[i];
        break;
      case "total":
        for (let i = 0; i < into.length; i++) into[i] += slope[operation.groups?.[i] ?? 0];
        break;
      case "weighted": {
        const weights = this.of(operands[1]);
        for (let i = 0; i < into.length; i++) into[i] += weights[i] * slope[i];
        break;
      }
      case "matrix": {
        const { starts, indices, values } = operation.A;
        for (let i = 0; i < slope.length; i++) {
          for (let k = starts[i]; k < starts[i + 1]; k++) into[indices[k]] += values[k] * slope[i];
        }
        break;
      }
      case "mapped": {
        const product = new Float64Array(into.length);
        operation.K.applyAdjoint(slope, product);
        addScaled(into, into, 1, product);
        break;
      }
      case "stack":
        for (let i = 0; i < into.length; i++) into[i] += slope[place + i];
    }
  }

  private read(parameter: ParameterLeaf, node: Node): Float64Array {
    const values = this.parameters.get(parameter) ?? parameter.values;
    if (!values) {
      throw new InputError(
        "parameter",
        `A parameter has no values yet: call set on ${namesIn(node)}`,
      );
    }
    this.parameters.set(parameter, values);
    return values;
  }
}

/** The operands in which a node is affine and not constant. */
export function affineOperands({ operation, operands }: Node): readonly Node[] {
  if (operation.kind === "atom") return [];
  return operands.every(({ varies }) => varies)
    ? operands
    : operands.filter(({ varies }) => varies);
}
