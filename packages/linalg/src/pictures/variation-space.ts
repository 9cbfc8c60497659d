import { Block, even, MAX_BLOCK_SIZE, MAX_POOLED_SIZE } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import type { Grid } from "../operators/grid.js";

/** f*(y) = (curvature/2)‖y‖² on balls of one radius, which is the conjugate of a total variation. */
export interface Variation {
  /** Positive. */
  readonly radius: number;
  /** One ball for each pixel, or else one interval for each entry, which allows no curvature. */
  readonly isIsotropic: boolean;
  readonly curvature: number;
}

interface Request {
  readonly pictures: number;
  readonly fields: number;
  /** How many entries a field has after those of the gradient. The sweeps leave them alone. */
  readonly tail: number;
  readonly backend?: Backend;
}

/** A dual field and its product with Kᵀ. */
interface DualPair {
  readonly y: Float64Array;
  readonly KTy: Float64Array;
}

/** Zeros between vectors. Those of an image 512 wide would otherwise fight for the same cache sets. */
const STAGGER = 72;

const addressOf = (view: Float64Array): number => view.byteOffset / 8;

/**
 * Vectors of one picture in kernel memory, laid out as `gradient` has them, and the fused sweeps of
 * total variation on them. It knows no method and holds no iterate.
 */
export class VariationSpace {
  readonly backend: Backend;
  readonly pictures: Float64Array[];
  readonly fields: Float64Array[];
  private readonly grid: Required<Grid>;
  private readonly block: Block;
  private readonly sums: Float64Array;

  constructor(grid: Required<Grid>, { pictures, fields, tail, backend }: Request) {
    const row = grid.width * grid.channels;
    const n = row * grid.height;
    // Each field comes after a row of zeros, and each vector before a gap. The two sums are last.
    const size =
      pictures * n + fields * (2 * (row + n) + tail) + (pictures + fields) * (STAGGER + 1) + 2;
    // The views must stay where they are, and a block small enough for a pool may be moved.
    const block = new Block(
      Math.max(size, MAX_POOLED_SIZE + 1),
      size > MAX_BLOCK_SIZE ? "plain" : backend,
    );
    let used = 0;
    const take = (length: number, zerosBefore = 0): Float64Array => {
      const start = used + zerosBefore;
      used = even(start + length) + STAGGER;
      return block.doubles(start, length);
    };
    this.pictures = Array.from({ length: pictures }, () => take(n));
    this.fields = Array.from({ length: fields }, () => take(2 * n + tail, 2 * row));
    this.sums = block.doubles(used, 2);
    this.grid = grid;
    this.block = block;
    this.backend = block.heap.backend;
  }

  /** z ← z + share·(x − z), and x ← prox of τ/2·‖· − center‖² at z − τKᵀy. */
  descendToward(
    { x, KTy }: { x: Float64Array; KTy: Float64Array },
    z: Float64Array,
    center: Float64Array,
    share: number,
    tau: number,
  ): void {
    this.block.heap.kernels.descendToward(
      addressOf(x),
      addressOf(z),
      addressOf(KTy),
      addressOf(center),
      even(x.length),
      share,
      tau,
    );
  }

  /** The gradient ignores a field's entries at the far edges, and `ascend` counts on their being zero. */
  clearEdges(y: Float64Array): void {
    const { width, height, channels } = this.grid;
    const row = 2 * width * channels;
    for (let end = row; end <= row * height; end += row) {
      for (let k = end - 2 * channels; k < end; k += 2) y[k] = 0;
    }
    for (let k = row * (height - 1) + 1; k < row * height; k += 2) y[k] = 0;
  }

  /**
   * to.y ← prox of σf* at from.y + σ∇x, and to.KTy ← ∇ᵀto.y.
   *
   * @returns The squared changes of y and of KTy.
   */
  ascend(
    from: DualPair & { readonly x: Float64Array },
    to: DualPair,
    sigma: number,
    { radius, isIsotropic, curvature }: Variation,
  ): [moved: number, response: number] {
    const { sums } = this;
    const { kernels } = this.block.heap;
    const { width, height, channels } = this.grid;
    const reach = radius * (1 + sigma * curvature);
    const row = width * channels;
    const [x, y, KTy, newY, newKTy] = [from.x, from.y, from.KTy, to.y, to.KTy].map(addressOf);
    sums.fill(0);
    // An odd number of samples makes the last pair reach one beyond them, where nothing may move.
    to.y.subarray(2 * row * height).set(from.y.subarray(2 * row * height, 2 * row * height + 2));
    // The adjoint follows row by row, while the row is in the cache, in whole pairs of samples.
    for (let r = 0, done = 0; r < height; r++) {
      const i = r * row;
      const below = r < height - 1 ? row : 0;
      kernels.ascendRow(
        x + i,
        y + 2 * i,
        newY + 2 * i,
        width,
        channels,
        below,
        sigma,
        radius,
        reach,
        isIsotropic,
      );
      const ready = even(below ? i + row - 1 : i + row);
      kernels.divergeAndCompare(
        newY + 2 * done,
        y + 2 * done,
        newKTy + done,
        KTy + done,
        ready - done,
        channels,
        row,
        addressOf(sums),
      );
      done = ready;
    }
    return [sums[0], sums[1]];
  }

  /** Offers the memory to the next solve. The vectors must not be used again. */
  release(): void {
    this.block.release();
  }
}
