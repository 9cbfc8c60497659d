import type { StoredOperator } from "@grpda/linalg";
import { byteChunks, concatenate, type Input, viewOf } from "../input/bytes.js";
import { refuse } from "../input/refuse.js";
import { type NpyHeader, readNpyHeader } from "./npy-header.js";
import { checkShape, type MatrixSource, store, type Visit } from "./source.js";

export { NPY_SIGNATURE } from "./npy-header.js";

type Header = NpyHeader & { rows: number; columns: number };

function readHeader(input: Input): Header {
  const header = readNpyHeader(input);
  const { shape } = header;
  if (shape.length > 2) refuse(`the array has ${shape.length} dimensions, but a matrix has two`);
  const [rows = 1, columns = 1] = shape;
  checkShape({ rows, columns, isSparse: false }, "the header");
  return { ...header, rows, columns };
}

function forEachEntry(input: Input, header: Header, visit: Visit): void {
  const { rows, columns, size, isByColumns } = header;
  const announced = `the ${rows}×${columns} numbers that the header announces`;
  let count = 0;
  let at = header.offset;
  let rest: Uint8Array = new Uint8Array(0);
  for (const chunk of byteChunks(input)) {
    const bytes = rest.length > 0 ? concatenate([rest, chunk]) : chunk;
    const view = viewOf(bytes);
    for (; at + size <= bytes.length && count < rows * columns; at += size, count++) {
      const i = isByColumns ? count % rows : Math.floor(count / columns);
      const j = isByColumns ? Math.floor(count / rows) : count % columns;
      const value = header.read(view, at, header.isLittleEndian);
      if (!Number.isFinite(value)) refuse(`row ${i + 1}, column ${j + 1} is NaN or infinite`);
      visit(i, j, value);
    }
    rest = bytes.subarray(at);
    at = Math.max(0, at - bytes.length);
    if (count === rows * columns && rest.length > 0) refuse(`there is more than ${announced}`);
  }
  if (count < rows * columns) refuse(`the file ends after ${count} of ${announced}`);
}

export function openNpy(input: Input): MatrixSource {
  const header = readHeader(input);
  return { ...header, isSparse: false, forEach: (visit) => forEachEntry(input, header, visit) };
}

/**
 * Reads a NumPy .npy array of floats, integers or booleans, in either byte order and either memory
 * order, as a dense operator. A vector becomes one column.
 */
export function readNpy(input: Input): StoredOperator {
  return store(openNpy(input));
}
