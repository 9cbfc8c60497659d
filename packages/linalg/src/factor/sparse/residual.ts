import { arrange } from "../../kernels/arrange.js";
import { Block } from "../../kernels/block.js";
import type { Backend } from "../../kernels/kernels.js";
import type { Compressed } from "../../stored/compressed.js";

/** A run of at least so many adjacent entries is stored without indices, in multiples of four. */
const LEAST_RUN = 8;

/** The rows, with the runs taken out of them. */
interface Split {
  /** Triples of a row, the place of a first entry, and a length. */
  readonly runs: number[];
  readonly inRuns: number;
  /** A bound on the rows that have other entries. */
  readonly lines: number;
}

function findRuns({ starts, indices }: Compressed): Split {
  const runs: number[] = [];
  let [inRuns, lines] = [0, 0];
  for (let i = 0; i + 1 < starts.length; i++) {
    const end = starts[i + 1];
    if (end > starts[i]) lines++;
    for (let k = starts[i]; k + LEAST_RUN <= end; k++) {
      if (indices[k + LEAST_RUN - 1] !== indices[k] + LEAST_RUN - 1) continue;
      let length = LEAST_RUN;
      while (k + length + 4 <= end && indices[k + length + 3] === indices[k] + length + 3)
        length += 4;
      runs.push(i, k, length);
      inRuns += length;
      k += length - 1;
    }
  }
  return { runs, inRuns, lines };
}

type Part = "x" | "out" | "diagonal" | "values" | "runValues" | "indices" | "lines" | "runs";

/** A symmetric matrix in kernel memory, for the residuals of its systems. */
export class Residual {
  private readonly block: Block;
  private readonly offsets: Record<Part, number>;
  private readonly size: number;
  private readonly lineCount: number;
  private readonly runCount: number;

  /** A bound on the bytes that it takes. */
  static bytes(size: number, entries: number): number {
    return 32 * size + 12 * entries;
  }

  /** @param lower The rows left of the diagonal, each in order. */
  constructor(lower: Compressed, diagonal: Float64Array, backend?: Backend) {
    const { starts, indices, values } = lower;
    const size = starts.length - 1;
    const { runs, inRuns, lines } = findRuns(lower);
    const scattered = starts[size] - inRuns;
    const offsets = arrange({
      x: size,
      out: size,
      diagonal: size,
      values: scattered,
      runValues: inRuns,
      indices: scattered / 2,
      lines,
      runs: runs.length / 2,
    });
    const block = new Block(offsets.end, backend);
    const { doubles, integers } = block.heap;
    const at = block.address();
    let [count, line, run, runValue] = [0, 2 * (at + offsets.lines), 0, at + offsets.runValues];
    const [toValues, toIndices] = [at + offsets.values, 2 * (at + offsets.indices)];
    for (let i = 0, k = 0; i < size; i++) {
      const before = count;
      for (const end = starts[i + 1]; k < end; ) {
        if (run < runs.length && runs[run + 1] === k) {
          runs[run + 1] = indices[k];
          for (const last = k + runs[run + 2]; k < last; ) doubles[runValue++] = values[k++];
          run += 3;
        } else {
          integers[toIndices + count] = indices[k];
          doubles[toValues + count++] = values[k++];
        }
      }
      if (count === before) continue;
      integers[line++] = i;
      integers[line++] = count - before;
    }
    integers.set(runs, 2 * (at + offsets.runs));
    this.block = block;
    this.offsets = offsets;
    this.size = size;
    this.lineCount = (line >> 1) - at - offsets.lines;
    this.runCount = runs.length / 3;
    this.setDiagonal(diagonal);
  }

  /** Hands on the memory. The matrix must not be used again. */
  release(): void {
    this.block.release();
  }

  setDiagonal(diagonal: Float64Array): void {
    this.block.heap.doubles.set(diagonal, this.block.address() + this.offsets.diagonal);
  }

  /** out ← rhs − Mx. `out` may be either of the others. */
  compute(rhs: Float64Array, solution: Float64Array, out: Float64Array): void {
    const { block, offsets } = this;
    const { doubles, kernels } = block.heap;
    const at = block.address();
    const x = at + offsets.x;
    const rest = at + offsets.out;
    doubles.set(solution, x);
    doubles.set(rhs, rest);
    kernels.subtractDiagonal(this.size, at + offsets.diagonal, x, rest);
    kernels.subtractRuns(this.runCount, at + offsets.runs, at + offsets.runValues, x, rest);
    kernels.subtractScattered(
      this.lineCount,
      at + offsets.lines,
      at + offsets.indices,
      at + offsets.values,
      x,
      rest,
    );
    block.read(offsets.out, out);
  }
}
