import { Block, even, MAX_BLOCK_SIZE, MAX_POOLED_SIZE } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import type { Grid } from "./grid.js";

/** f*(y) = (curvature/2)‖y‖² on balls of one radius, which is the conjugate of a total variation. */
export interface Variation {
  /** Positive. */
  readonly radius: number;
  /** One ball for each pixel, or else one interval for each entry, which allows no curvature. */
  readonly isIsotropic: boolean;
  readonly curvature: number;
}

interface Vectors {
  x: Float64Array;
  y: Float64Array;
  KTy: Float64Array;
}

/** Doubles between vectors. Those of an image 512 wide would otherwise fight for the same cache sets. */
const STAGGER = 72;

const addressOf = (view: Float64Array): number => view.byteOffset / 8;

/**
 * The steps of a golden-ratio method for K = `gradient(grid)`, a total variation f and, if a center
 * is given, g = ½‖x − center‖². Each is one sweep over vectors that stay in kernel memory.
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
  private point: Vectors;

  constructor(
    grid: Required<Grid>,
    variation: Variation,
    center?: Float64Array,
    backend?: Backend,
  ) {
    const row = grid.width * grid.channels;
    const n = row * grid.height;
    const size = 9 * even(n) + 4 * row + 7 * STAGGER + 2;
    const block = new Block(
      Math.max(size, MAX_POOLED_SIZE + 1),
      size > MAX_BLOCK_SIZE ? "plain" : backend,
    );
    let used = 0;
    const take = (perSample: number, zerosBefore = 0): Float64Array => {
      const start = used + zerosBefore;
      used = start + perSample * even(n) + STAGGER;
      return block.doubles(start, perSample * n);
    };
    this.point = { x: take(1), y: take(2, 2 * row), KTy: take(1) };
    this.tried = { y: take(2, 2 * row), KTy: take(1) };
    this.z = take(1);
    const target = take(1);
    if (center) target.set(center);
    this.descend =
      center &&
      ((share, tau) => {
        const { x, KTy } = this.point;
        block.heap.kernels.descendToward(
          addressOf(x),
          addressOf(this.z),
          addressOf(KTy),
          addressOf(target),
          even(n),
          share,
          tau,
        );
      });
    this.sums = block.doubles(used, 2);
    this.grid = grid;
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
    const { y } = point;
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
    // The adjoint follows row by row, while the row is in the cache, in whole pairs of samples.
    for (let r = 0, done = 0; r < height; r++) {
      const i = r * row;
      const below = r < height - 1 ? row : 0;
      if (isIsotropic)
        kernels.ascendInBalls(
          x + i,
          y + 2 * i,
          newY + 2 * i,
          width,
          channels,
          below,
          sigma,
          radius,
          reach,
        );
      else
        kernels.ascendInBoxes(
          x + i,
          y + 2 * i,
          newY + 2 * i,
          width,
          channels,
          below,
          sigma,
          radius,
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
    return sums[0] === 0 ? 0 : Math.sqrt(sums[1] / sums[0]);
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
