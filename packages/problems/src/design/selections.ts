// Some of a design's columns, centred and at unit norm. None of them may be zero.
import { adjoint, type LinearOperator } from "@grpda/linalg";
import {
  centerAbout,
  DenseOperator,
  type Gram,
  release,
  SingleOperator,
} from "@grpda/linalg/internal";
import { entriesIn } from "./column-reader.js";
import { columnsInPlace } from "./columns-in-place.js";
import { gatherColumns } from "./dense-columns.js";
import type { Design } from "./design.js";
import { crossSparse, selectSparse } from "./sparse-columns.js";

const LEAST_ROUGH_ENTRIES = 2 ** 17;
/** A sparse copy takes 24 bytes an entry, and as long to make as many iterations on it. */
const MOST_COPIED_ENTRIES = 2 ** 20;

/** Its `release` hands its memory on, once it will not be used again. */
type Selection = LinearOperator & { release(): void };

export function select(design: Design, columns: ArrayLike<number>, threads: number = 1): Selection {
  const { stored, rows, norms, offsets } = design;
  if (stored.layout === "sparse") {
    // Threads can share only a copy.
    const copies = threads > 1 || entriesIn(stored, columns) <= MOST_COPIED_ENTRIES;
    const selected = (copies ? selectSparse : columnsInPlace)(stored, columns, norms);
    const operator = design.centres
      ? centerAbout(
          selected,
          Float64Array.from(columns, (j) => offsets[j] / norms[j]),
        )
      : selected;
    return Object.assign(operator, { release: () => release(selected) });
  }
  // Stored by columns, so that Ax skips the zeros of x.
  const transposed = new DenseOperator(
    { rows: columns.length, columns: rows },
    "K",
    stored.backend,
  );
  transposed.block.holdWith(stored.block);
  gatherColumns(stored, columns, design, transposed.entries(), transposed.stride);
  return Object.assign(adjoint(transposed), { release: () => release(transposed) });
}

/** Like `select` in single precision, if that is worth it: for columns that outgrow the cache. */
export function selectRoughly(
  design: Design,
  columns: ArrayLike<number>,
  threads?: number,
): Selection | undefined {
  const { stored, rows } = design;
  const isLarge = rows * columns.length >= LEAST_ROUGH_ENTRIES;
  if (stored.layout === "sparse" || stored.backend === "plain" || !isLarge) return undefined;
  const transposed = new SingleOperator(
    { rows: columns.length, columns: rows },
    "K",
    "simd",
    threads,
  );
  transposed.block.holdWith(stored.block);
  gatherColumns(stored, columns, design, transposed.entries(), transposed.stride);
  return Object.assign(adjoint(transposed), { release: () => transposed.block.release() });
}

/** Writes the rows of `added`, the last of `members`, in the Gram matrix of those columns. */
export function fillGram(
  design: Design,
  gram: Gram,
  members: readonly number[],
  added: readonly number[],
  threads?: number,
): void {
  const { stored } = design;
  gram.block.holdWith(stored.block);
  if (stored.layout === "sparse") {
    crossSparse(stored, members, added, design, gram);
    return;
  }
  gatherColumns(stored, added, design, gram.lastVectors(added.length), gram.length);
  gram.cross(added.length, threads);
}
