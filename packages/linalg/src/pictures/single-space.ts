import { Block, MAX_BLOCK_SIZE, MAX_POOLED_SIZE } from "../kernels/block.js";
import type { VolumeGrid } from "../operators/grid.js";
import { SingleBlur, type SliceBlur } from "./single-blur.js";
import type { SinglePictureKernels } from "./single-kernels.js";

/** The gradient that the sweeps take: a factor for each axis, and one for differences of colour. */
export interface Differences {
  readonly axes: readonly number[];
  readonly chroma: number;
}

interface Request extends Differences {
  readonly pictures: number;
  readonly fields: number;
  readonly blur?: SliceBlur;
}

/** A dual field and its product with Kᵀ. */
interface DualPair {
  readonly y: Float32Array;
  readonly KTy: Float32Array;
}

/** Above this many multiplications a sample, the FFT in double precision blurs faster. */
const MOST_TAPS = 1000;
/** Entries between vectors, which would otherwise fight for the same cache sets. */
const STAGGER = 144;

/**
 * Vectors of one picture or stack in single precision, in kernel memory, and the sweeps of total
 * variation on them. It knows no method and holds no iterate. A row is padded with at least one
 * entry, in which a field is always zero.
 */
export class SingleSpace {
  readonly pictures: Float32Array[];
  readonly fields: Float32Array[];
  private readonly grid: Required<VolumeGrid>;
  private readonly differences: Differences;
  private readonly block: Block;
  private readonly kernels: SinglePictureKernels;
  private readonly blurring: SingleBlur | undefined;
  /** In bytes: one channel of a row, and all its channels. */
  private readonly stride: number;
  private readonly line: number;
  private readonly signal: Float32Array;
  private readonly squares: Float32Array;
  /** For each axis, its factor at each pixel of a row; 0 where there is no neighbour. */
  private readonly steps: Float32Array[];
  /** Lines of scratch. The first stays zero. */
  private readonly lines: Float32Array[];

  /** Undefined where there is no SIMD, or too little memory, or the blur is too wide to gain by it. */
  static open(grid: Required<VolumeGrid>, request: Request): SingleSpace | undefined {
    const blur = request.blur && new SingleBlur(grid, request.blur);
    const stride = 4 * Math.ceil((grid.width + 1) / 4);
    const line = stride * grid.channels;
    const picture = line * grid.height * grid.depth;
    const sizes = [
      [blur?.size ?? 0, stride],
      request.axes.map(() => stride),
      [line, line, line, line],
      new Array<number>(request.pictures).fill(picture),
      new Array<number>(request.fields).fill(request.axes.length * picture),
    ];
    const spaced = (size: number): number => 4 * Math.ceil(size / 4) + STAGGER;
    const doubles = sizes.flat().reduce((total, size) => total + spaced(size) / 2, 0);
    // Addresses in bytes must fit in 31 bits.
    if (doubles > MAX_BLOCK_SIZE / 2 || (blur && blur.taps > MOST_TAPS)) return undefined;
    // The views must stay where they are, and a block small enough for a pool may be moved.
    const block = new Block(Math.max(doubles, MAX_POOLED_SIZE + 1));
    if (block.heap.backend !== "simd") return undefined;
    let used = 0;
    const take = (size: number): Float32Array => {
      used += spaced(size) / 2;
      return block.singles(used - spaced(size) / 2, size);
    };
    return new SingleSpace(
      grid,
      request,
      block,
      blur,
      sizes.map((group) => group.map(take)),
    );
  }

  private constructor(
    grid: Required<VolumeGrid>,
    differences: Differences,
    block: Block,
    blur: SingleBlur | undefined,
    vectors: Float32Array[][],
  ) {
    [[this.signal, this.squares], this.steps, this.lines, this.pictures, this.fields] = vectors;
    this.grid = grid;
    this.differences = differences;
    this.block = block;
    this.kernels = block.heap.kernels as unknown as SinglePictureKernels;
    this.blurring = blur;
    this.stride = this.squares.byteLength;
    this.line = this.stride * grid.channels;
    for (const [axis, steps] of this.steps.entries()) {
      steps.fill(differences.axes[axis], 0, axis === 0 ? grid.width - 1 : grid.width);
    }
  }

  /** vector ← (values − shift)·scale, from a picture or a field in the layout of `gradient`. */
  write(vector: Float32Array, values: Float64Array, scale: number, shift = 0): void {
    const { width, height, depth } = this.grid;
    this.forEachRun(vector, (at, first, step, axis, row) => {
      // The gradient ignores a field at the far edges, and the sweeps count on its being zero.
      if (
        (axis === 1 && row % height === height - 1) ||
        (axis === 2 && row >= height * (depth - 1))
      )
        return;
      const count = axis === 0 ? width - 1 : width;
      for (let c = 0; c < count; c++) vector[at + c] = (values[first + c * step] - shift) * scale;
    });
  }

  /** values ← vector·scale + shift */
  read(vector: Float32Array, values: Float64Array, scale: number, shift = 0): Float64Array {
    const { width } = this.grid;
    this.forEachRun(vector, (at, first, step) => {
      for (let c = 0; c < width; c++) values[first + c * step] = vector[at + c] * scale + shift;
    });
    return values;
  }

  /** z ← z + share·(x − z), and x ← prox of τg at z − τKᵀy, for g = ½‖x − center‖² or a range. */
  descend(
    { x, z, KTy }: { x: Float32Array; z: Float32Array; KTy: Float32Array },
    share: number,
    tau: number,
    g: Float32Array | readonly [number, number],
  ): void {
    const [center, pull, low, high] =
      g instanceof Float32Array ? [g, 1, -Infinity, Infinity] : [z, 0, ...g];
    this.kernels.descendLine(
      x.byteOffset,
      z.byteOffset,
      KTy.byteOffset,
      center.byteOffset,
      x.byteLength,
      share,
      tau,
      pull,
      low,
      high,
    );
  }

  /**
   * to.y ← v·radius / max(reach, ‖v‖) for each pixel's v = from.y + σ∇x, and to.KTy ← ∇ᵀto.y + extra.
   *
   * @returns The squared changes of y and of KTy.
   */
  ascend(
    x: Float32Array,
    [from, to]: readonly DualPair[],
    { sigma, radius, reach }: { sigma: number; radius: number; reach: number },
    extra?: Float32Array,
  ): [moved: number, response: number] {
    const { kernels, stride, line, squares } = this;
    const { axes, chroma } = this.differences;
    const { height, depth } = this.grid;
    const fieldLine = axes.length * line;
    const zeros = this.lines[0].byteOffset;
    let [moved, response] = [0, 0];
    for (let row = 0; row < height * depth; row++) {
      const old = from.y.byteOffset + row * fieldLine;
      const y = to.y.byteOffset + row * fieldLine;
      const KTy = to.KTy.byteOffset + row * line;
      this.ascendLine(x, row, old, y, sigma);
      moved += kernels.projectLine(y, old, squares.byteOffset, stride, fieldLine, radius, reach);
      const above = row === 0 ? zeros : y + line - fieldLine;
      const before = row < height ? zeros : y + 2 * line - height * fieldLine;
      kernels.divergeLine(y, above, before, KTy, line, axes[0], axes[1], axes[2] ?? 0);
      if (chroma !== 1) kernels.stretchColours(KTy, KTy, stride, chroma);
      if (extra) kernels.combineLine(KTy, 1, KTy, 1, extra.byteOffset + row * line, line);
      response += kernels.squaredDistanceLine(KTy, from.KTy.byteOffset + row * line, line);
    }
    return [moved, response];
  }

  /** The total variation of x, rounded off below `smoothing`. The start of `spare`, a field, is spoilt. */
  variation(x: Float32Array, smoothing: number, spare: Float32Array): number {
    return this.sumOverLines(x, (at) => {
      this.ascendLine(x, at / this.line, undefined, spare.byteOffset, 1);
      return this.kernels.sumNorms(this.squares.byteOffset, this.stride, smoothing);
    });
  }

  /** out ← Ax or Aᵀx, for the blur A that the space was opened with. */
  blur(x: Float32Array, out: Float32Array, direction: "forward" | "adjoint"): void {
    const [signal, from, to] = [this.signal, x, out].map(({ byteOffset }) => byteOffset / 4);
    const memory = new Float32Array(x.buffer);
    this.blurring?.apply(
      this.kernels,
      memory,
      { signal, from, to, stride: this.stride / 4 },
      direction,
    );
  }

  /** out ← p·a + q·b */
  combine(out: Float32Array, p: number, a: Float32Array, q: number, b: Float32Array): void {
    this.kernels.combineLine(out.byteOffset, p, a.byteOffset, q, b.byteOffset, out.byteLength);
  }

  dot(a: Float32Array, b: Float32Array): number {
    return this.sumOverLines(a, (at) =>
      this.kernels.dotLine(a.byteOffset + at, b.byteOffset + at, this.line),
    );
  }

  squaredDistance(a: Float32Array, b: Float32Array): number {
    return this.sumOverLines(a, (at) =>
      this.kernels.squaredDistanceLine(a.byteOffset + at, b.byteOffset + at, this.line),
    );
  }

  /** The least ⟨a, u⟩ over u in a range. */
  leastDot(a: Float32Array, [low, high]: readonly [number, number]): number {
    return this.sumOverLines(a, (at) =>
      this.kernels.leastDotLine(a.byteOffset + at, this.line, low, high),
    );
  }

  /** Offers the memory to the next solve. The vectors must not be used again. */
  release(): void {
    this.block.release();
  }

  /** A sum is in single precision only within a line. */
  private sumOverLines({ byteLength }: Float32Array, term: (at: number) => number): number {
    let total = 0;
    for (let at = 0; at < byteLength; at += this.line) total += term(at);
    return total;
  }

  /** out ← y + σ∇x on one row, and each pixel's squares. The rows must come in their order. */
  private ascendLine(
    x: Float32Array,
    row: number,
    y: number | undefined,
    out: number,
    sigma: number,
  ): void {
    const { kernels, stride, line, squares, steps, lines } = this;
    const { height, depth } = this.grid;
    const { chroma } = this.differences;
    const stretched = (k: number, scratch: Float32Array, isThere = false): number => {
      if (chroma === 1) return x.byteOffset + k * line;
      if (!isThere)
        kernels.stretchColours(x.byteOffset + k * line, scratch.byteOffset, stride, chroma);
      return scratch.byteOffset;
    };
    // A row's colours were stretched when it was the one below. At a far edge it is its own neighbour.
    const here = stretched(row, lines[1 + (row % 2)], row % height > 0);
    squares.fill(0);
    for (let axis = 0; axis < steps.length; axis++) {
      let next = axis === 0 ? here + 4 : here;
      if (axis === 1 && row % height < height - 1) next = stretched(row + 1, lines[2 - (row % 2)]);
      if (axis === 2 && row < height * (depth - 1)) next = stretched(row + height, lines[3]);
      const old = y === undefined ? lines[0].byteOffset : y + axis * line;
      kernels.ascendAxis(
        here,
        next,
        steps[axis].byteOffset,
        old,
        out + axis * line,
        squares.byteOffset,
        stride,
        line,
        sigma,
      );
    }
  }

  /** Visits each channel of each row, for a field along each axis, with its place in either layout. */
  private forEachRun(
    vector: Float32Array,
    visit: (at: number, first: number, step: number, axis: number | undefined, row: number) => void,
  ): void {
    const { width, height, depth, channels } = this.grid;
    const parts = vector.byteLength / (this.line * height * depth);
    for (let row = 0, at = 0; row < height * depth; row++) {
      for (let part = 0; part < parts; part++) {
        for (let channel = 0; channel < channels; channel++, at += this.stride / 4) {
          const first = parts * (row * width * channels + channel) + part;
          visit(at, first, parts * channels, parts > 1 ? part : undefined, row);
        }
      }
    }
  }
}
