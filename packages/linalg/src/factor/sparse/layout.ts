import { STRIP } from "../../kernels/ldl-kernels.js";
import { accumulate } from "../../stored/compressed.js";
import type { EliminationTree } from "../ordering/elimination-tree.js";
import { inverseOf, type Pattern } from "../ordering/graph.js";
import { Grouping, type Supernode } from "./supernodes.js";

/** A wider supernode is cut into panels, so that the square of one stays in the cache. */
const MAX_WIDTH = 128;

/** A part of a supernode, as src/kernels/ldl-kernels.ts describes it. */
export interface Panel {
  readonly first: number;
  readonly width: number;
  readonly top: number;
  readonly isConstant: boolean;
  /** Its rows below the top, without padding. */
  below: number;
  height: number;
  /** Where its rows start in the list of all panels' rows. */
  rows: number;
  /** Where its entries start in L. */
  values: number;
}

export function wholeStrips(rows: number): number {
  return STRIP * Math.ceil(rows / STRIP);
}

/**
 * Where everything in L will lie. Its own arrays are no longer than those of the matrix.
 * A unit is a short column or a panel, and the short columns are numbered first.
 */
export class Layout {
  readonly size: number;
  /** The node of each column, and the column of each node. */
  readonly order: Int32Array;
  readonly columnOf: Int32Array;
  readonly shortCount: number;
  /** Where each short column starts in L. */
  readonly starts: Int32Array;
  readonly panels: Panel[] = [];
  readonly unitOf: Int32Array;
  /** The products of two entries that the short columns make. */
  readonly targetCount: number;
  readonly rowCount: number;
  readonly valueCount: number;
  /** The matrix left of its diagonal, reordered. `sources` has the place that each entry had. */
  readonly lower: Pattern & { readonly sources: Int32Array };
  /** The parent of each unit. */
  readonly above: Int32Array;

  constructor(lower: Pattern, tree: EliminationTree, isConstant?: Uint8Array) {
    const { columns, shortCount, supernodes } = new Grouping(tree, isConstant).partition();
    const size = columns.length;
    this.size = size;
    this.shortCount = shortCount;
    this.order = new Int32Array(size);
    this.unitOf = new Int32Array(size);
    this.starts = new Int32Array(shortCount + 1);
    for (let j = 0; j < size; j++) this.order[j] = tree.order[columns[j]];
    this.columnOf = inverseOf(this.order);
    this.lower = reordered(lower, this.columnOf);
    let targetCount = 0;
    for (let j = 0; j < shortCount; j++) {
      const count = tree.counts[columns[j]];
      this.unitOf[j] = j;
      this.starts[j + 1] = this.starts[j] + count;
      targetCount += (count * (count - 1)) / 2;
    }
    this.targetCount = targetCount;
    for (const supernode of supernodes) this.cut(supernode);
    this.above = this.linkUnits(tree, columns, supernodes);

    const { panels } = this;
    if (panels.length > 0) this.countRows();
    let [rows, values] = [0, wholeStrips(this.starts[shortCount])];
    for (const panel of panels) {
      panel.height = panel.top + wholeStrips(panel.below);
      panel.rows = rows;
      panel.values = values;
      rows += panel.height;
      values += panel.height * panel.width;
    }
    this.rowCount = rows;
    this.valueCount = values;
  }

  private cut({ first, width, isBundle, isConstant }: Supernode): void {
    const step = wholeStrips(width / Math.ceil(width / MAX_WIDTH));
    for (let start = first, end = first + width; start < end; start += step) {
      const part = Math.min(step, end - start);
      const top = isBundle ? 0 : wholeStrips(part);
      this.unitOf.fill(this.shortCount + this.panels.length, start, start + part);
      this.panels.push({
        first: start,
        width: part,
        top,
        isConstant,
        below: 0,
        height: 0,
        rows: 0,
        values: 0,
      });
    }
  }

  /** All the rows of a unit lie in the units on its way to the root. */
  private linkUnits(
    { parents, order }: EliminationTree,
    columns: Int32Array,
    supernodes: readonly Supernode[],
  ): Int32Array {
    const { unitOf, columnOf } = this;
    const units = this.shortCount + this.panels.length;
    const above = new Int32Array(units).fill(units);
    for (let j = 0; j < columns.length; j++) {
      const parent = parents[columns[j]];
      if (parent < 0) continue;
      const unit = unitOf[columnOf[order[parent]]];
      if (unit !== unitOf[j] && unit < above[unitOf[j]]) above[unitOf[j]] = unit;
    }
    for (const { first, width, isBundle } of supernodes) {
      if (isBundle) continue;
      for (let unit = unitOf[first]; unit < unitOf[first + width - 1]; unit++)
        above[unit] = unit + 1;
    }
    return above;
  }

  /** Row i of L is in every unit on the ways from the entries of the matrix's row i up to i. */
  private countRows(): void {
    const { size, shortCount, unitOf, above, panels } = this;
    const { starts, indices } = this.lower;
    const lastRow = new Int32Array(above.length).fill(-1);
    for (let i = shortCount; i < size; i++) {
      lastRow[unitOf[i]] = i;
      for (let k = starts[i], end = starts[i + 1]; k < end; k++) {
        for (let unit = unitOf[indices[k]]; lastRow[unit] !== i; unit = above[unit]) {
          lastRow[unit] = i;
          if (unit >= shortCount) panels[unit - shortCount].below++;
        }
      }
    }
  }
}

function reordered(lower: Pattern, columnOf: Int32Array): Layout["lower"] {
  const size = columnOf.length;
  const count = lower.starts[size];
  const starts = new Int32Array(size + 1);
  const [indices, sources] = [new Int32Array(count), new Int32Array(count)];
  const columns = lower.indices;
  for (let node = 0, k = 0; node < size; node++) {
    const i = columnOf[node];
    for (const end = lower.starts[node + 1]; k < end; k++) {
      starts[Math.max(i, columnOf[columns[k]]) + 1]++;
    }
  }
  accumulate(starts);
  const next = starts.slice();
  for (let node = 0, k = 0; node < size; node++) {
    const i = columnOf[node];
    for (const end = lower.starts[node + 1]; k < end; k++) {
      const j = columnOf[columns[k]];
      const place = next[Math.max(i, j)]++;
      indices[place] = Math.min(i, j);
      sources[place] = k;
    }
  }
  return { starts, indices, sources };
}
