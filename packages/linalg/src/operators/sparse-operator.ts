import type { Shape } from "../checks.js";
import { type Block, copyOut, even } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import { type Compressed, lineNorms } from "./compressed.js";
import { matrixBlock, type StoredOperator } from "./stored-operator.js";

/** Where one compressed form lies in the block, with room for a vector of an entry a line. */
interface Side {
  readonly lines: number;
  readonly values: number;
  readonly indices: number;
  readonly starts: number;
  readonly vector: number;
  readonly end: number;
}

function placeSide(values: number, lines: number, capacity: number): Side {
  const indices = values + capacity;
  const starts = indices + Math.ceil(capacity / 2);
  const vector = starts + Math.ceil((lines + 1) / 2);
  return { lines, values, indices, starts, vector, end: even(vector + lines) };
}

/** Scattering an entry costs about twice as much as gathering one. */
const SCATTER_BELOW_DENSITY = 0.4;
const DENSITY_SAMPLES = 64;

function isMostlyZero(vector: Float64Array): boolean {
  const step = Math.ceil(vector.length / DENSITY_SAMPLES) | 1;
  let nonzeros = 0;
  for (let i = 0; i < vector.length; i += step) if (vector[i] !== 0) nonzeros++;
  return nonzeros * step < SCATTER_BELOW_DENSITY * vector.length;
}

/** A sparse matrix in kernel memory, compressed both by rows and by columns. */
export class SparseOperator implements StoredOperator {
  readonly layout = "sparse";
  readonly rows: number;
  readonly columns: number;
  readonly backend: Backend;
  readonly block: Block;
  private readonly capacity: number;
  private readonly rowSide: Side;
  private readonly columnSide: Side;

  /** A matrix of zeros with room for `capacity` entries. Both compressed forms must be filled. */
  constructor(shape: Shape, capacity: number, argument: string, backend?: Backend) {
    this.rows = shape.rows;
    this.columns = shape.columns;
    this.capacity = capacity;
    this.rowSide = placeSide(0, this.rows, capacity);
    this.columnSide = placeSide(this.rowSide.end, this.columns, capacity);
    this.block = matrixBlock(this.columnSide.end, shape, argument, backend);
    this.backend = this.block.heap.backend;
  }

  get storedEntries(): number {
    return this.byRows().starts[this.rows];
  }

  /** Views that hold as long as the block's address. */
  byRows(): Compressed {
    return this.view(this.rowSide);
  }

  /** Views that hold as long as the block's address. */
  byColumns(): Compressed {
    return this.view(this.columnSide);
  }

  apply(x: Float64Array, out: Float64Array): void {
    this.product(this.columnSide, x, this.rowSide, out);
  }

  applyAdjoint(y: Float64Array, out: Float64Array): void {
    this.product(this.rowSide, y, this.columnSide, out);
  }

  rowNorms(columnScale?: Float64Array): Float64Array {
    return lineNorms(this.byRows(), columnScale);
  }

  columnNorms(rowScale?: Float64Array): Float64Array {
    return lineNorms(this.byColumns(), rowScale);
  }

  forEachNonzero(visit: (row: number, column: number, value: number) => void): void {
    let at = this.block.address();
    let view = this.byRows();
    for (let i = 0, k = 0; i < this.rows; i++) {
      for (; k < view.starts[i + 1]; k++) {
        visit(i, view.indices[k], view.values[k]);
        // `visit` may have used another matrix, and so moved this one.
        if (this.block.address() === at) continue;
        at = this.block.address();
        view = this.byRows();
      }
    }
  }

  private view({ lines, starts, indices, values }: Side): Compressed {
    return {
      starts: this.block.integers(starts, lines + 1),
      indices: this.block.integers(indices, this.capacity),
      values: this.block.doubles(values, this.capacity),
    };
  }

  private product(from: Side, vector: Float64Array, to: Side, out: Float64Array): void {
    const { heap } = this.block;
    const at = this.block.address();
    heap.doubles.set(vector, at + from.vector);
    const scatters = isMostlyZero(vector);
    const side = scatters ? from : to;
    const starts = at + side.starts;
    const indices = at + side.indices;
    const values = at + side.values;
    const input = at + from.vector;
    const output = at + to.vector;
    if (scatters) {
      heap.kernels.combineSparseRows(starts, indices, values, from.lines, to.lines, input, output);
    } else heap.kernels.dotSparseRows(starts, indices, values, to.lines, input, output);
    copyOut(heap, output, out);
  }
}
