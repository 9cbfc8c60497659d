import { adjoint, centerColumns, type LinearOperator } from "@grpda/linalg";
import {
  type Compressed,
  DenseOperator,
  dot,
  type Gram,
  release,
  SingleOperator,
  SparseOperator,
  transposeInto,
} from "@grpda/linalg/internal";
import { type Stored, toStored } from "../stored.js";
import { columnStatistics } from "./column-statistics.js";
import { shifted } from "./shifted.js";

/** Centring after the product loses the digits of mean / deviation. Beyond this, a copy is centred. */
const LARGEST_OFFSET = 100;
const LEAST_ROUGH_ENTRIES = 2 ** 17;

/** The columns of a regression, centred if it has an intercept. Sparse ones stay sparse. */
export class Design {
  readonly rows: number;
  readonly columns: number;
  readonly centres: boolean;
  readonly means: Float64Array;
  /** The norms of the centred columns. */
  readonly norms: Float64Array;
  /** The centred matrix. */
  readonly operator: LinearOperator;
  private readonly stored: Stored;
  /** What is still to be taken from each stored column. */
  private readonly offsets: Float64Array;

  constructor(K: LinearOperator, centres: boolean) {
    const given = toStored(K);
    const { means, norms } = columnStatistics(given, centres);
    const bound = LARGEST_OFFSET / Math.sqrt(K.rows);
    const isFar = (mean: number, j: number): boolean =>
      norms[j] > 0 && Math.abs(mean) > bound * norms[j];
    this.stored = centres && means.some(isFar) ? shifted(given, means) : given;
    this.offsets = this.stored === given ? means : columnStatistics(this.stored, true).means;
    this.operator = centres ? centerColumns(this.stored) : this.stored;
    this.rows = K.rows;
    this.columns = K.columns;
    this.centres = centres;
    this.means = means;
    this.norms = norms;
  }

  /** The cost of a product with `count` of the columns. */
  cost(count: number = this.columns): number {
    return (this.stored.storedEntries * count) / this.columns;
  }

  /** The length of the vectors that a `Gram` of these columns holds. */
  get gramLength(): number {
    return this.stored.layout === "dense" ? this.rows : 0;
  }

  /**
   * The operator of some of the centred columns, each at unit norm. None may be zero.
   * Its `release` hands its memory on, once it will not be used again.
   */
  select(columns: ArrayLike<number>): LinearOperator & { release(): void } {
    const { stored, rows } = this;
    if (stored.layout === "sparse") {
      const selected = this.selectSparse(stored, columns);
      const operator = this.centres ? centerColumns(selected) : selected;
      return Object.assign(operator, { release: () => release(selected) });
    }
    // Stored by columns, so that Ax skips the zeros of x.
    const transposed = new DenseOperator(
      { rows: columns.length, columns: rows },
      "K",
      stored.backend,
    );
    transposed.block.holdWith(stored.block);
    this.gather(stored, columns, transposed.entries(), transposed.stride);
    return Object.assign(adjoint(transposed), { release: () => release(transposed) });
  }

  /** Like `select` in single precision, if that is worth it: for columns that outgrow the cache. */
  selectRoughly(columns: ArrayLike<number>): (LinearOperator & { release(): void }) | undefined {
    const { stored, rows } = this;
    const isLarge = rows * columns.length >= LEAST_ROUGH_ENTRIES;
    if (stored.layout === "sparse" || stored.backend === "plain" || !isLarge) return undefined;
    const transposed = new SingleOperator({ rows: columns.length, columns: rows }, "K");
    transposed.block.holdWith(stored.block);
    this.gather(stored, columns, transposed.entries(), transposed.stride);
    return Object.assign(adjoint(transposed), { release: () => transposed.block.release() });
  }

  /** Borders the Gram matrix of the unit columns `members` with those from `gram.size` on. */
  extendGram(gram: Gram, members: readonly number[]): void {
    const { stored } = this;
    const added = members.slice(gram.size);
    gram.extend(added.length);
    gram.block.holdWith(stored.block);
    if (stored.layout === "dense") {
      this.gather(stored, added, gram.lastVectors(added.length), gram.length);
      gram.cross(added.length);
    } else {
      this.crossSparse(stored, members, added, gram);
    }
  }

  /** The intercept that goes with coefficients x, for a target of the given mean. */
  intercept(x: Float64Array, targetMean: number): number {
    return this.centres ? targetMean - dot(this.means, x) : 0;
  }

  private gather(
    K: DenseOperator,
    columns: ArrayLike<number>,
    out: Float64Array | Float32Array,
    outStride: number,
  ): void {
    const { rows, stride } = K;
    const entries = K.entries();
    // A band of rows at a time, so that reads and writes both stay in the cache.
    for (let top = 0; top < rows; top += 16) {
      const bottom = Math.min(top + 16, rows);
      for (let k = 0; k < columns.length; k++) {
        const j = columns[k];
        const offset = this.offsets[j];
        const scale = 1 / this.norms[j];
        for (let i = top; i < bottom; i++)
          out[k * outStride + i] = (entries[i * stride + j] - offset) * scale;
      }
    }
  }

  private selectSparse(K: SparseOperator, columns: ArrayLike<number>): SparseOperator {
    const { starts } = K.byColumns();
    let count = 0;
    for (let k = 0; k < columns.length; k++) count += starts[columns[k] + 1] - starts[columns[k]];
    const selected = new SparseOperator(
      { rows: K.rows, columns: columns.length },
      count,
      "K",
      K.backend,
    );
    selected.block.holdWith(K.block);
    const [from, to] = [K.byColumns(), selected.byColumns()];
    for (let k = 0, place = 0; k < columns.length; k++) {
      const j = columns[k];
      for (let at = from.starts[j]; at < from.starts[j + 1]; at++, place++) {
        to.indices[place] = from.indices[at];
        to.values[place] = from.values[at] / this.norms[j];
      }
      to.starts[k + 1] = place;
    }
    transposeInto(to, selected.byRows());
    return selected;
  }

  /** ⟨kᵢ − mᵢ, kⱼ − mⱼ⟩ = ⟨kᵢ, kⱼ⟩ − rows·mᵢmⱼ, with ⟨kᵢ, kⱼ⟩ summed over the rows that both touch. */
  private crossSparse(
    K: SparseOperator,
    members: readonly number[],
    added: readonly number[],
    gram: Gram,
  ): void {
    const { offsets, norms, rows } = this;
    const selected = this.selectSparse(K, added);
    const view = selected.byRows();
    // Copied, as only two blocks can be in view at once.
    const fresh = {
      starts: view.starts.slice(),
      indices: view.indices.slice(),
      values: view.values.slice(),
    };
    release(selected);
    gram.block.holdWith(K.block);
    const [byColumns, G] = [K.byColumns(), gram.entries()];
    const first = members.length - added.length;
    const sums = new Float64Array(added.length);
    for (const [q, j] of members.entries()) {
      timesRows(byColumns, j, fresh, sums);
      for (let k = 0; k < added.length; k++) {
        const entry =
          (sums[k] - (rows * offsets[j] * offsets[added[k]]) / norms[added[k]]) / norms[j];
        G[(first + k) * gram.stride + q] = entry;
        G[q * gram.stride + first + k] = entry;
      }
    }
  }
}

/** out ← Bᵀ times column j of A. */
function timesRows(A: Compressed, j: number, B: Compressed, out: Float64Array): void {
  const { starts, indices, values } = B;
  out.fill(0);
  for (let at = A.starts[j], last = A.starts[j + 1]; at < last; at++) {
    const i = A.indices[at];
    const value = A.values[at];
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) out[indices[k]] += value * values[k];
  }
}
