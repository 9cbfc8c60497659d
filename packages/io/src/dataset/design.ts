import { checkLimit, limits } from "../limits.js";
import type { MatrixSource, Visit } from "../matrix/source.js";
import type { Column } from "../table/column-reader.js";
import { byColumn, type Encoding } from "./feature.js";
import { viewOf } from "./views.js";

/** The features that come from one part of one column. */
interface Block {
  values: Float64Array;
  /** The places of its features in the matrix. */
  members: number[];
  /** For indicators: the place of each level, or −1. */
  places?: Int32Array;
  /** Whether it is 0 in most rows, as the indicator of a gap is. */
  isSeldom: boolean;
}

/** A sparse entry takes the memory of three dense ones. */
const SPARSE_BELOW_DENSITY = 1 / 3;

function blocksOf(columns: Column[], { features, categories, dates }: Encoding): Block[] {
  const placed = byColumn(
    features.map(({ column, part, level }, j) => ({ column, part, level, j })),
  );
  const details = byColumn([...categories, ...dates]);
  return columns.flatMap((column) => {
    const own = placed.get(column.name) ?? [];
    return Array.from(new Set(own.map(({ part }) => part)), (part): Block => {
      const { values, levels } = viewOf(column, part, details.get(column.name)?.[0]);
      const placeOf = new Map(
        own.filter((one) => one.part === part).map(({ level, j }) => [level, j]),
      );
      const places = levels && Int32Array.from(levels, (level) => placeOf.get(level) ?? -1);
      return {
        values,
        places,
        members: [...placeOf.values()],
        isSeldom: part === "missing" || part === "rare",
      };
    });
  });
}

/** The matrix that an encoding makes of some columns, before its gaps are filled. */
export class Design {
  private readonly blocks: Block[];
  private readonly rows: number;
  private readonly count: number;

  constructor(table: { rows: number; columns: Column[] }, encoding: Encoding) {
    this.blocks = blocksOf(table.columns, encoding);
    this.rows = table.rows;
    this.count = encoding.features.length;
  }

  /** The mean of each feature where it has no gap, or 0 if it has nothing else. */
  means(weights?: Float64Array): Float64Array {
    const means = new Float64Array(this.count);
    for (const { values, places, members } of this.blocks) {
      let total = 0;
      for (let i = 0; i < values.length; i++) {
        if (!Number.isNaN(values[i])) total += weights ? weights[i] : 1;
      }
      if (total === 0) continue;
      for (let i = 0; i < values.length; i++) {
        if (Number.isNaN(values[i])) continue;
        const share = (weights ? weights[i] : 1) / total;
        const j = places ? places[values[i]] : members[0];
        if (j >= 0) means[j] += places ? share : share * values[i];
      }
      // Rounding in the sum must not set a gap apart from the cells of a constant column.
      const first = places ? undefined : values.find((value) => !Number.isNaN(value));
      if (first !== undefined && values.every((v) => v === first || Number.isNaN(v))) {
        means[members[0]] = first;
      }
    }
    return means;
  }

  /** The matrix, with feature j at `fills[j]` in a gap. It is sparse if it is mostly indicators. */
  source(fills: ArrayLike<number>): MatrixSource {
    const { blocks, rows, count } = this;
    const forEach = (visit: Visit): void => {
      for (let i = 0; i < rows; i++) {
        for (const { values, places, members, isSeldom } of blocks) {
          const value = values[i];
          if (Number.isNaN(value)) for (const j of members) visit(i, j, fills[j]);
          else if (places) {
            if (places[value] >= 0) visit(i, places[value], 1);
          } else if (value !== 0 || !isSeldom) visit(i, members[0], value);
        }
      }
    };
    const perRow = blocks.filter(({ isSeldom }) => !isSeldom).length;
    const isSparse = perRow < SPARSE_BELOW_DENSITY * count;
    let entries = rows * count;
    if (isSparse) {
      entries = 0;
      forEach(() => void entries++);
    }
    checkLimit(entries, limits.entries, "with the indicator columns, the number of entries");
    return { rows, columns: Math.max(1, count), isSparse, forEach };
  }
}
