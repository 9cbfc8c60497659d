// A design has a coordinate for each column and output. These go between the two.

import { blockDiagonal, diagonal, type LinearOperator, product } from "@grpda/linalg";
import type { Columns } from "@grpda/linalg/internal";
import type { Curvature } from "../losses/loss.js";
import { timesNumber } from "./vectors.js";

/** Pairs of outputs share a pass over a sparse table, but each needs a matrix of its own. */
const PAIRS_AT_ONCE = 10;

interface Layout {
  /** The coordinates of one output. */
  readonly width: number;
  readonly outputs: number;
}

/** The columns behind some coordinates, and the place of each among those columns' coordinates. */
export function columnsOf(
  { width, outputs }: Layout,
  coordinates: readonly number[],
): { columns: readonly number[]; places: number[] } {
  if (outputs === 1) return { columns: coordinates, places: [] };
  const columns = [...new Set(coordinates.map((k) => k % width))].sort((i, j) => i - j);
  const rank = new Map(columns.map((j, p) => [j, p]));
  const placeOf = (k: number): number =>
    Math.floor(k / width) * columns.length + (rank.get(k % width) as number);
  return { columns, places: coordinates.map(placeOf) };
}

/** KᵀHK / unit on some coordinates, row by row. */
export function hessianOn(
  design: Layout & { readonly source: Columns },
  coordinates: readonly number[],
  curvature: Curvature,
  unit: number,
): Float64Array {
  const { outputs, source } = design;
  const weightsOf = (c: number, d: number): Float64Array =>
    timesNumber(curvature.block(c, d), 1 / unit);
  if (outputs === 1) return source.crossProducts(coordinates, [weightsOf(0, 0)])[0];
  const { columns, places } = columnsOf(design, coordinates);
  const [size, used] = [coordinates.length, columns.length];
  const members = Array.from({ length: outputs }, (_, c) =>
    [...places.keys()].filter((p) => Math.floor(places[p] / used) === c),
  );
  const H = new Float64Array(size * size);
  const add = (G: Float64Array, sign: number, c: number, d: number): void => {
    for (const p of members[c]) {
      const row = (places[p] - c * used - d) * used;
      for (const q of members[d]) H[p * size + q] += sign * G[row + places[q]];
    }
  };
  const pairs = members.flatMap((_, c) => Array.from({ length: c }, (_, d) => [c, d]));
  while (pairs.length > 0) {
    const batch = pairs.splice(0, PAIRS_AT_ONCE);
    const blocks = source.crossProducts(
      columns,
      batch.map(([c, d]) => weightsOf(c, d)),
    );
    for (const [k, [c, d]] of batch.entries()) {
      add(blocks[k], -1, c, d);
      add(blocks[k], -1, d, c);
      add(blocks[k], 1, c, c);
      add(blocks[k], 1, d, d);
    }
  }
  return H;
}

export function forEachOutput(A: LinearOperator, outputs: number): LinearOperator {
  return outputs > 1 ? blockDiagonal(Array(outputs).fill(A)) : A;
}

export function atUnitNorm(A: LinearOperator, norms: Float64Array): LinearOperator {
  return product([A, diagonal(norms.map((norm) => norm && 1 / norm))]);
}
