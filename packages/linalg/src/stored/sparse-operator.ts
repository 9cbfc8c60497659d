import type { Shape } from "../checks.js";
import { type Block, even } from "../kernels/block.js";
import { type Backend, SPARSE_OVERRUN } from "../kernels/kernels.js";
import { partCount, Runner } from "../kernels/runner.js";
import type { SplitProduct } from "../kernels/split-product.js";
import { copyFrom } from "../vectors.js";
import { type Compressed, lineNorms } from "./compressed.js";
import { matrixBlock, type Sharing, type StoredOperator } from "./stored-operator.js";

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
  const starts = indices + Math.ceil((capacity + SPARSE_OVERRUN) / 2);
  const vector = starts + Math.ceil((lines + 1) / 2);
  return { lines, values, indices, starts, vector, end: even(vector + lines) };
}

/** What an entry and a line cost when gathered, and when scattered or skipped. Measured. */
const COST = { gather: 1, gatherLine: 8, scatter: 3, scatterLine: 60, skipLine: 2 };
/** A sparse entry takes as long as this many dense ones. */
const DENSE_ENTRIES_PER_ENTRY = 3;
const DENSITY_SAMPLES = 64;

/** An estimate of the share of the entries that are not zero. */
function density(vector: Float64Array): number {
  const step = Math.ceil(vector.length / DENSITY_SAMPLES) | 1;
  let nonzeros = 0;
  for (let i = 0; i < vector.length; i += step) if (vector[i] !== 0) nonzeros++;
  return (nonzeros * step) / vector.length;
}

/** A sparse matrix in kernel memory, compressed both by rows and by columns. */
export class SparseOperator implements StoredOperator {
  readonly layout = "sparse";
  readonly rows: number;
  readonly columns: number;
  readonly backend: Backend;
  readonly threads: number;
  readonly block: Block;
  private readonly capacity: number;
  private readonly rowSide: Side;
  private readonly columnSide: Side;
  private readonly runner: Runner;
  private readonly forward: SplitProduct;
  private readonly adjoint: SplitProduct;

  /** A matrix of zeros with room for `capacity` entries. Both compressed forms must be filled. */
  constructor(
    shape: Shape,
    capacity: number,
    argument: string,
    backend?: Backend,
    sharing?: Sharing,
  ) {
    this.rows = shape.rows;
    this.columns = shape.columns;
    this.capacity = capacity;
    this.rowSide = placeSide(0, this.rows, capacity);
    this.columnSide = placeSide(this.rowSide.end, this.columns, capacity);
    this.block = sharing?.block ?? matrixBlock(this.columnSide.end, shape, argument, backend);
    this.backend = this.block.heap.backend;
    this.threads = sharing?.threads ?? 1;
    const parts = partCount(DENSE_ENTRIES_PER_ENTRY * capacity);
    this.runner = new Runner(this.block, parts > 1 ? this.threads : 1);
    this.forward = this.plan(this.columnSide, this.rowSide, parts);
    this.adjoint = this.plan(this.rowSide, this.columnSide, parts);
  }

  /** This matrix with another number of threads. Its entries must not change afterwards. */
  withThreads(threads: number): SparseOperator {
    if (threads === this.threads) return this;
    const sharing = { block: this.block, threads };
    return new SparseOperator(this, this.capacity, "K", this.backend, sharing);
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
    if (this.scatter(this.columnSide, x, this.rowSide, out)) return;
    this.runner.run(this.forward, x).read(this.rowSide.vector, out);
  }

  applyAdjoint(y: Float64Array, out: Float64Array): void {
    if (this.scatter(this.rowSide, y, this.columnSide, out)) return;
    this.runner.run(this.adjoint, y).read(this.columnSide.vector, out);
  }

  /** out ← the entries of Kᵀy at some columns, none of them repeated, at the cost of those alone. */
  applyAdjointAt(columns: ArrayLike<number>, y: Float64Array, out: Float64Array): void {
    const { starts, indices, values, vector: list } = this.columnSide;
    const { doubles, kernels } = this.block.heap;
    const at = this.block.address();
    const input = at + this.rowSide.vector;
    doubles.set(y, input);
    doubles.set(columns, at + list);
    kernels.dotListedRows(at + starts, at + indices, at + values, columns.length, input, at + list);
    copyFrom(out, doubles, at + list);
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

  /** The product by the lines where `vector` is not zero, if that is faster. Returns whether it is. */
  private scatter(from: Side, vector: Float64Array, to: Side, out: Float64Array): boolean {
    const { block, capacity } = this;
    const gathering = COST.gather * capacity + COST.gatherLine * to.lines;
    const inFull = COST.scatter * capacity + COST.scatterLine * from.lines;
    if (density(vector) * inFull + COST.skipLine * from.lines >= gathering) return false;
    const at = block.address();
    block.heap.doubles.set(vector, at + from.vector);
    block.heap.kernels.combineSparseRows(
      at + from.starts,
      at + from.indices,
      at + from.values,
      from.lines,
      to.lines,
      at + from.vector,
      at + to.vector,
    );
    block.read(to.vector, out);
    return true;
  }

  /** The product that gathers each line of `to`, in bands of about equal cost. */
  private plan(from: Side, to: Side, parts: number): SplitProduct {
    const firsts = [0];
    if (parts > 1) {
      const { starts } = this.view(to);
      const costBefore = (line: number): number =>
        COST.gather * starts[line] + COST.gatherLine * line;
      const perPart = costBefore(to.lines) / parts;
      // Addresses count doubles, so a band begins at an even line.
      for (let line = 2; line < to.lines; line += 2) {
        if (firsts.length < parts && costBefore(line) >= firsts.length * perPart) firsts.push(line);
      }
    }
    firsts.push(to.lines);
    return {
      input: from.vector,
      parts: firsts.length - 1,
      part(kernels, at, p): void {
        const first = firsts[p];
        kernels.dotSparseRows(
          at + to.starts + (first >> 1),
          at + to.indices,
          at + to.values,
          firsts[p + 1] - first,
          at + from.vector,
          at + to.vector + first,
        );
      },
    };
  }
}
