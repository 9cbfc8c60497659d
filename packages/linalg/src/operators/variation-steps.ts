import { Block, even, MAX_BLOCK_SIZE, MAX_POOLED_SIZE } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import type { LinearOperator } from "../linear-operator.js";
import { addScaled, distance } from "../vectors.js";
import type { Grid } from "./grid.js";

/** f*(y) = (curvature/2)‖y‖² on balls of one radius, which is the conjugate of a total variation. */
export interface Variation {
  /** Positive. */
  readonly radius: number;
  /** One ball for each pixel, or else one interval for each entry, which allows no curvature. */
  readonly isIsotropic: boolean;
  readonly curvature: number;
}

/** A second term of f, whose rows follow those of the gradient. */
export interface FurtherTerm {
  readonly K: LinearOperator;
  readonly fConjugate: { prox(v: Float64Array, step: number, out: Float64Array): void };
}

/** At most one of `center` and `further`. */
interface Setting {
  /** Given if g = ½‖x − center‖². */
  readonly center?: Float64Array;
  readonly further?: FurtherTerm;
  readonly backend?: Backend;
}

interface Vectors {
  x: Float64Array;
  y: Float64Array;
  KTy: Float64Array;
}

/** Zeros between vectors. Those of an image 512 wide would otherwise fight for the same cache sets. */
const STAGGER = 72;

const addressOf = (view: Float64Array): number => view.byteOffset / 8;

/**
 * The steps of a golden-ratio method for K = `gradient(grid)` and a total variation f.
 * Each is one sweep over vectors that stay in kernel memory.
 */
export class VariationSteps {
  readonly backend: Backend;
  readonly z: Float64Array;
  /** z ← z + share·(x − z), and x ← prox of τg at z − τKᵀy. */
  readonly descend: ((share: number, tau: number) => void) | undefined;
  private readonly grid: Required<Grid>;
  private readonly variation: Variation;
  private readonly block: Block;
  private readonly sums: Float64Array;
  private readonly tried: Omit<Vectors, "x">;
  private readonly further: FurtherTerm | undefined;
  /** Holds the center, or else the further term's Kᵀy. */
  private readonly spare: Float64Array;
  private point: Vectors;

  constructor(grid: Required<Grid>, variation: Variation, { center, further, backend }: Setting) {
    const row = grid.width * grid.channels;
    const n = row * grid.height;
    const rows = 2 * n + (further?.K.rows ?? 0);
    // Five vectors on the samples; two on the rows, each after a row of zeros; seven gaps; the sums.
    const size = 5 * n + 2 * rows + 4 * row + 7 * (STAGGER + 1) + 2;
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
    this.point = { x: take(n), y: take(rows, 2 * row), KTy: take(n) };
    this.tried = { y: take(rows, 2 * row), KTy: take(n) };
    this.z = take(n);
    this.spare = take(n);
    if (center) this.spare.set(center);
    this.descend =
      center &&
      ((share, tau) => {
        const { x, KTy } = this.point;
        block.heap.kernels.descendToward(
          addressOf(x),
          addressOf(this.z),
          addressOf(KTy),
          addressOf(this.spare),
          even(n),
          share,
          tau,
        );
      });
    this.sums = block.doubles(used, 2);
    this.grid = grid;
    this.further = further;
    this.variation = variation;
    this.block = block;
    this.backend = block.heap.backend;
  }

  /** Replaces the point's vectors by equal ones in kernel memory. The steps then keep it current. */
  adopt(point: Vectors): void {
    for (const name of ["x", "y", "KTy"] as const) {
      this.point[name].set(point[name]);
      point[name] = this.point[name];
    }
    this.point = point;
    // K ignores the entries at the far edges, and the kernels count on their being zero.
    const { width, channels } = this.grid;
    const y = point.y.subarray(0, 2 * point.x.length);
    const row = 2 * width * channels;
    for (let end = row; end <= y.length; end += row) {
      for (let k = end - 2 * channels; k < end; k += 2) y[k] = 0;
    }
    for (let k = y.length - row + 1; k < y.length; k += 2) y[k] = 0;
  }

  /** Tries y⁺ = prox of σf* at y + σKx, and returns ‖Kᵀy⁺ − Kᵀy‖ / ‖y⁺ − y‖. */
  trial(sigma: number): number {
    const { point, tried, sums } = this;
    const { kernels } = this.block.heap;
    const { width, height, channels } = this.grid;
    const { radius, isIsotropic, curvature } = this.variation;
    const reach = radius * (1 + sigma * curvature);
    const row = width * channels;
    const x = addressOf(point.x);
    const y = addressOf(point.y);
    const KTy = addressOf(point.KTy);
    const newY = addressOf(tried.y);
    const newKTy = addressOf(tried.KTy);
    sums.fill(0);
    // An odd number of samples makes the last pair reach one beyond them, where nothing may move.
    if (this.further) {
      for (let k = 2 * row * height, end = k + 2; k < end; k++) tried.y[k] = point.y[k];
    }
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
    if (this.further) this.tryFurther(this.further, sigma);
    return sums[0] === 0 ? 0 : Math.sqrt(sums[1] / sums[0]);
  }

  private tryFurther({ K, fConjugate }: FurtherTerm, sigma: number): void {
    const { point, tried, sums, spare } = this;
    const y = tried.y.subarray(2 * K.columns);
    const oldY = point.y.subarray(2 * K.columns);
    K.apply(point.x, y);
    addScaled(y, oldY, sigma, y);
    fConjugate.prox(y, sigma, y);
    K.applyAdjoint(y, spare);
    addScaled(tried.KTy, tried.KTy, 1, spare);
    sums[0] += distance(y, oldY) ** 2;
    sums[1] = distance(tried.KTy, point.KTy) ** 2;
  }

  /** Makes the last trial the point's y. */
  accept(): void {
    const { point, tried } = this;
    const { y, KTy } = point;
    point.y = tried.y;
    point.KTy = tried.KTy;
    tried.y = y;
    tried.KTy = KTy;
  }

  /** Offers the memory to the next solve. The adopted point must not be used again. */
  release(): void {
    this.block.release();
  }
}
