import { arrange } from "../../kernels/arrange.js";
import { Block } from "../../kernels/block.js";
import type { Backend } from "../../kernels/kernels.js";
import { PANEL, STRIP } from "../../kernels/ldl-kernels.js";
import { listRows, listTargets, listUpdates, rowOffset } from "./indexing.js";
import { type Layout, type Panel, wholeStrips } from "./layout.js";

const TILE = STRIP * STRIP;

type Part =
  | "L"
  | "pivots"
  | "signs"
  | "inverses"
  | "x"
  | "outer"
  | "report"
  | "work"
  | "order"
  | "columnOf"
  | "starts"
  | "shortRows"
  | "targets"
  | "panels"
  | "panelRows"
  | "places";

function offsetsOf(layout: Layout): Record<Part | "end", number> {
  const { size, shortCount, starts, panels } = layout;
  const widest = wholeStrips(panels.reduce((most, { width }) => Math.max(most, width), 0));
  // The spare row is row `size`. Integers take half a double.
  return arrange({
    L: layout.valueCount + TILE,
    pivots: 2 * (size + 1),
    signs: size,
    inverses: size,
    x: size + 1,
    outer: size,
    report: 1,
    work: TILE + widest * (widest + 2 * STRIP),
    order: size / 2,
    columnOf: size / 2,
    starts: (shortCount + 1) / 2,
    shortRows: starts[shortCount] / 2,
    targets: layout.targetCount / 2,
    panels: (PANEL.size * panels.length) / 2,
    panelRows: layout.rowCount / 2,
    places: panels.length > 0 ? (size + 1) / 2 : 0,
  });
}

/** Where the constant panels end in L. The panels after them are factorised each time. */
function endOfConstants({ panels, valueCount }: Layout): number {
  return panels.find((panel) => !panel.isConstant)?.values ?? valueCount;
}

/** The numbers of M = LDLᵀ, in kernel memory, for a matrix whose pivots have known signs. */
export class NumericFactor {
  private readonly layout: Layout;
  private readonly block: Block;
  private readonly offsets: Record<Part, number>;
  /** The place in L of each entry of the matrix. */
  private readonly places: Int32Array;
  private readonly updates: number[][];
  private readonly constants: number;
  /** The other panels and the pivots, as the constant panels leave them. */
  private kept: { panels: Float64Array; columns: Float64Array; pivots: Float64Array } | undefined;

  /** The doubles of kernel memory that it takes, and the bytes in all. */
  static memory(layout: Layout): { doubles: number; bytes: number } {
    const doubles = offsetsOf(layout).end;
    const { panels, valueCount, size, lower } = layout;
    const kept = panels[0]?.isConstant ? valueCount - endOfConstants(layout) + 2 * size : 0;
    return { doubles, bytes: 8 * (doubles + kept) + 4 * lower.indices.length };
  }

  constructor(layout: Layout, backend?: Backend) {
    const { size, order, panels, starts, shortCount } = layout;
    const offsets = offsetsOf(layout);
    const block = new Block(offsets.end, backend);
    this.layout = layout;
    this.offsets = offsets;
    this.block = block;
    this.constants = panels.filter((panel) => panel.isConstant).length;
    block.integers(offsets.order, size).set(order);
    block.integers(offsets.columnOf, size).set(layout.columnOf);
    block.integers(offsets.starts, shortCount + 1).set(starts);
    const records = block.integers(offsets.panels, PANEL.size * panels.length);
    for (const [p, { first, width, top, height, rows, values }] of panels.entries()) {
      records.set([first, width, top, height, rows / 2, values], PANEL.size * p);
    }
    const lists = {
      ofColumns: block.integers(offsets.shortRows, starts[shortCount]),
      ofPanels: block.integers(offsets.panelRows, layout.rowCount),
    };
    this.places = listRows(layout, lists);
    listTargets(layout, lists, block.integers(offsets.targets, layout.targetCount));
    this.updates = listUpdates(layout, lists.ofPanels);
  }

  /** @param signOf ±1, for the pivot of a row of the matrix. */
  setSigns(signOf: (row: number) => number): void {
    const { size, order } = this.layout;
    const signs = this.block.doubles(this.offsets.signs, size);
    for (let j = 0; j < size; j++) signs[j] = signOf(order[j]);
  }

  /**
   * Returns the largest change that a pivot needed, relative to its scale, or NaN if the numbers
   * broke down. If the layout has constant panels, `values` must be the same in every call.
   *
   * @param mustStop Asked between panels. True leaves the factor unfinished, and returns NaN.
   */
  factor(diagonal: Float64Array, values: Float64Array, mustStop?: () => boolean): number {
    const { block, offsets, layout, constants } = this;
    const { size, order, panels, shortCount } = layout;
    const { kernels, doubles } = block.heap;
    const at = block.address();
    doubles[at + offsets.report] = 0;
    const first = constants > 0 ? this.loadConstants(diagonal, values) : this.load(values);
    for (let j = 0, pivot = at + offsets.pivots; j < size; j++, pivot += 2) {
      if (j >= shortCount && j < first) continue;
      doubles[pivot] += diagonal[order[j]];
      doubles[pivot + 1] += Math.abs(diagonal[order[j]]);
    }
    kernels.factorColumns(
      shortCount,
      at + offsets.starts,
      at + offsets.shortRows,
      at + offsets.L,
      at + offsets.targets,
      at + offsets.pivots,
      at + offsets.signs,
      at + offsets.inverses,
      at + offsets.report,
    );
    for (let p = constants; p < panels.length; p++) {
      if (mustStop?.()) return Number.NaN;
      this.update(p, constants, p);
      this.factorPanel(panels[p]);
    }
    const change = doubles[at + offsets.report];
    if (Number.isNaN(change)) this.kept = undefined;
    return change;
  }

  /** out ← M⁻¹·rhs. `out` may be `rhs`. */
  solve(rhs: Float64Array, out: Float64Array): void {
    const { block, offsets } = this;
    const { size, shortCount, panels } = this.layout;
    const { kernels, doubles } = block.heap;
    const at = block.address();
    const x = at + offsets.x;
    const L = at + offsets.L;
    const inverses = at + offsets.inverses;
    doubles.set(rhs, at + offsets.outer);
    // The spare unknown must be zero, and an infinity in the last solve may have reached it.
    doubles[x + size] = 0;
    kernels.gather(size, at + offsets.order, at + offsets.outer, x);
    kernels.forwardColumns(shortCount, at + offsets.starts, at + offsets.shortRows, L, x);
    if (panels.length > 0) {
      const records = at + offsets.panels;
      const rows = at + offsets.panelRows;
      kernels.forwardPanels(panels.length, records, rows, L, x);
      kernels.backwardPanels(panels.length, records, rows, L, inverses, x, at + offsets.work);
    }
    kernels.backwardColumns(
      shortCount,
      at + offsets.starts,
      at + offsets.shortRows,
      L,
      inverses,
      x,
    );
    kernels.gather(size, at + offsets.columnOf, x, at + offsets.outer);
    block.read(offsets.outer, out);
  }

  release(): void {
    this.block.release();
  }

  /** Puts the matrix in L, with zeros for pivots. Returns the first column of the panels left to do. */
  private load(values: Float64Array): number {
    const { block, offsets, places } = this;
    const { doubles } = block.heap;
    const L = block.address() + offsets.L;
    doubles.fill(0, L, block.address() + offsets.signs);
    for (let k = 0; k < places.length; k++) doubles[L + places[k]] = values[k];
    return this.layout.shortCount;
  }

  /** The same, with the constant panels eliminated. That is done once, and copied after. */
  private loadConstants(diagonal: Float64Array, values: Float64Array): number {
    const { block, offsets, layout, constants } = this;
    const { size, order, panels, shortCount, valueCount } = layout;
    const first = panels[constants]?.first ?? size;
    const rest = endOfConstants(layout);
    const columns = block.doubles(offsets.L, panels[0].values);
    const others = block.doubles(offsets.L + rest, valueCount - rest);
    const pivots = block.doubles(offsets.pivots, 2 * size);
    if (this.kept) {
      columns.set(this.kept.columns);
      others.set(this.kept.panels);
      pivots.set(this.kept.pivots);
      return first;
    }
    this.load(values);
    for (let j = shortCount; j < first; j++) {
      pivots[2 * j] = diagonal[order[j]];
      pivots[2 * j + 1] = Math.abs(diagonal[order[j]]);
    }
    for (let p = 0; p < constants; p++) this.factorPanel(panels[p]);
    for (let p = constants; p < panels.length; p++) this.update(p, 0, constants);
    this.kept = { columns: columns.slice(), panels: others.slice(), pivots: pivots.slice() };
    return first;
  }

  /** Subtracts from panel p the updates of the panels from `least` up to `end`. */
  private update(p: number, least: number, end: number): void {
    const { block, offsets } = this;
    const { panels, size } = this.layout;
    const { kernels, integers } = block.heap;
    const updates = this.updates[p];
    if (updates.length === 0) return;
    const at = block.address();
    const target = panels[p];
    const places = 2 * (at + offsets.places);
    const list = 2 * (at + offsets.panelRows) + target.rows;
    for (let i = 0; i < target.height; i++) {
      integers[places + integers[list + i]] = rowOffset(i, target.width);
    }
    integers[places + size] = 0;
    for (let u = 0; u < updates.length; u += 3) {
      if (updates[u] < least || updates[u] >= end) continue;
      const { first, width, height, rows, values } = panels[updates[u]];
      const skipped = updates[u + 1] & -STRIP;
      kernels.updatePanel(
        at + offsets.L + values + skipped * width,
        width,
        at + offsets.panelRows + ((rows + skipped) >> 1),
        height - skipped,
        updates[u + 1] - skipped,
        updates[u + 2] - skipped,
        at + offsets.pivots + 2 * first,
        at + offsets.places,
        target.first,
        at + offsets.L + target.values,
        at + offsets.work,
      );
    }
  }

  private factorPanel({ first, width, top, height, rows, values }: Panel): void {
    const { block, offsets } = this;
    const at = block.address();
    block.heap.kernels.factorPanel(
      at + offsets.L + values,
      first,
      width,
      top,
      at + offsets.panelRows + (rows >> 1),
      height,
      at + offsets.pivots,
      at + offsets.signs,
      at + offsets.inverses,
      at + offsets.report,
      at + offsets.work,
    );
  }
}
