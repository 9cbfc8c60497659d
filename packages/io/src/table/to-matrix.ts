import { checkLimit, limits } from "../limits.js";
import type { MatrixSource, Visit } from "../matrix/source.js";
import type { Table } from "./read-table.js";

/** One column of a matrix made from a table. */
export interface Feature {
  /** The name of the table's column. */
  column: string;
  /** For an indicator column: the text at which it is 1. Elsewhere it is 0. */
  level?: string;
}

/** A sparse entry takes the memory of three dense ones. */
const SPARSE_BELOW_DENSITY = 1 / 3;

/** The matrix of these features. It is sparse if indicator columns make up most of it. */
export function tableSource({ rows, columns }: Table, features: Feature[]): MatrixSource {
  const places = new Map<string, Map<string | undefined, number>>();
  for (const [j, { column, level }] of features.entries()) {
    places.set(column, (places.get(column) ?? new Map()).set(level, j));
  }
  const parts = columns.flatMap(({ name, values, levels }) => {
    const place = places.get(name);
    if (!place) return [];
    const indicators = levels?.map((level) => place.get(level) ?? -1);
    return [{ values, indicators, j: place.get(undefined) ?? -1 }];
  });
  const forEach = (visit: Visit): void => {
    for (let i = 0; i < rows; i++) {
      for (const part of parts) {
        const j = part.indicators ? part.indicators[part.values[i]] : part.j;
        if (j >= 0) visit(i, j, part.indicators ? 1 : part.values[i]);
      }
    }
  };
  const isSparse = parts.length < SPARSE_BELOW_DENSITY * features.length;
  const entries = rows * (isSparse ? parts.length : features.length);
  checkLimit(entries, limits.entries, "with the indicator columns, the number of entries");
  return { rows, columns: Math.max(1, features.length), isSparse, forEach };
}
