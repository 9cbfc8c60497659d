import { type Block, even } from "../kernels/block.js";
import { type Backend, LANES } from "../kernels/kernels.js";
import type { LinearOperator } from "../linear-operator.js";
import type { Compressed } from "../stored/compressed.js";
import { matrixBlock } from "../stored/stored-operator.js";
import { Slices } from "./slices.js";

/** min c·x with rowLower ≤ Kx ≤ rowUpper and lower ≤ x ≤ upper. */
export interface BoxedData {
  readonly byRows: Compressed;
  readonly byColumns: Compressed;
  readonly c: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** A bound on each |yᵢ|, which makes the rows penalties of that weight. */
  readonly dualReach: number;
}

interface Pair {
  x: Float64Array;
  y: Float64Array;
}

/** The vectors with an entry for each column, or for each row, and the product that fills one. */
class Side {
  readonly matrix: Slices;
  readonly length: number;
  /** The padded length, which is also the distance between two vectors. */
  readonly pitch: number;
  readonly vectors: number;
  /** Room for the input of a lone product, after the vectors of `LANES`. */
  readonly input: number;
  readonly end: number;

  constructor(lines: Compressed, start: number) {
    this.matrix = new Slices(lines, start);
    this.length = lines.starts.length - 1;
    this.pitch = even(this.length + 3);
    this.vectors = this.matrix.end;
    this.input = this.at(LANES.cost + 1);
    this.end = this.input + this.pitch;
  }

  at(lane: number): number {
    return this.vectors + lane * this.pitch;
  }
}

/**
 * A sparse K in kernel memory together with a cost and two boxes, so that a whole step of the
 * reflected Halpern iteration runs in the kernels, with no vector copied in or out.
 */
export class BoxedProgram implements LinearOperator {
  readonly rows: number;
  readonly columns: number;
  readonly backend: Backend;
  normBound: number | undefined;
  private readonly dualReach: number;
  private readonly byRows: Compressed;
  private readonly block: Block;
  private readonly primal: Side;
  private readonly dual: Side;

  constructor(data: BoxedData, argument: string, backend?: Backend) {
    const primal = new Side(data.byColumns, 0);
    const dual = new Side(data.byRows, primal.end);
    [this.primal, this.dual] = [primal, dual];
    [this.rows, this.columns] = [dual.length, primal.length];
    this.block = matrixBlock(dual.end, this, argument, backend);
    this.dualReach = data.dualReach;
    this.byRows = data.byRows;
    this.backend = this.block.heap.backend;
    primal.matrix.fill(this.block, data.byColumns);
    dual.matrix.fill(this.block, data.byRows);
    for (const side of [primal, dual]) this.view(side, LANES.stride).fill(1);
    this.view(primal, LANES.cost).set(data.c);
    this.view(primal, LANES.lower).set(data.lower);
    this.view(primal, LANES.upper).set(data.upper);
    this.view(dual, LANES.lower).set(data.rowLower);
    this.view(dual, LANES.upper).set(data.rowUpper);
  }

  apply(x: Float64Array, out: Float64Array): void {
    this.product(this.primal, x, this.dual, out);
  }

  applyAdjoint(y: Float64Array, out: Float64Array): void {
    this.product(this.dual, y, this.primal, out);
  }

  forEachNonzero(visit: (row: number, column: number, value: number) => void): void {
    const { starts, indices, values } = this.byRows;
    for (let i = 0, k = 0; i < this.rows; i++) {
      for (; k < starts[i + 1]; k++) visit(i, indices[k], values[k]);
    }
  }

  /** out.x ← |K|ᵀ·weights.y and out.y ← |K|·weights.x */
  weigh(weights: Pair, out: Pair): void {
    this.product(this.dual, weights.y, this.primal, out.x, true);
    this.product(this.primal, weights.x, this.dual, out.y, true);
  }

  /** From now on, each coordinate's step is τ or σ times its stride. */
  setStrides({ x, y }: Pair): void {
    this.view(this.primal, LANES.stride).set(x);
    this.view(this.dual, LANES.stride).set(y);
  }

  /** w ← w₀ ← the pair. */
  anchorAt({ x, y }: Pair): void {
    for (const lane of [LANES.anchor, LANES.current]) {
      this.view(this.primal, lane).set(x);
      this.view(this.dual, lane).set(y);
    }
  }

  /** w ← w₀ + weight·(2T(w) − w − w₀), where T is a primal-dual step of sizes τ and σ. */
  step(tau: number, sigma: number, weight: number): void {
    const { block, primal, dual } = this;
    const { kernels } = block.heap;
    const at = block.address();
    primal.matrix.multiply(block, dual.at(LANES.current), primal.at(LANES.product));
    kernels.reflectPrimal(at + primal.vectors, primal.pitch, tau, weight);
    dual.matrix.multiply(block, primal.at(LANES.reflected), dual.at(LANES.product));
    kernels.reflectDual(at + dual.vectors, dual.pitch, sigma, weight, this.dualReach);
  }

  /** T(w) and 2T(w) − w of the last step. */
  read(image: Pair, reflected: Pair): void {
    image.x.set(this.view(this.primal, LANES.image));
    image.y.set(this.view(this.dual, LANES.image));
    reflected.x.set(this.view(this.primal, LANES.reflected));
    reflected.y.set(this.view(this.dual, LANES.reflected));
  }

  private view(side: Side, lane: number): Float64Array {
    return this.block.doubles(side.at(lane), side.length);
  }

  private product(
    from: Side,
    vector: Float64Array,
    to: Side,
    out: Float64Array,
    dropsSigns: boolean = false,
  ): void {
    this.block.heap.doubles.set(vector, this.block.address() + from.input);
    to.matrix.multiply(this.block, from.input, to.at(LANES.product), dropsSigns);
    out.set(this.view(to, LANES.product));
  }
}
