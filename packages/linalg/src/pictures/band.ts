import type { VolumeGrid } from "../operators/grid.js";
import { BandBlur } from "./band-blur.js";
import { PLAN_BYTES, type Plan, type SliceBlur, writePlan } from "./plan.js";

/** The pixels from `from` up to `to` along one axis. */
export type Span = readonly [from: number, to: number];

export const inCacheLines = (bytes: number): number => 64 * Math.ceil(bytes / 64);

/**
 * The rows of a window that one thread works on, with copies of some of its neighbours' rows. A row
 * is a run of records, each with all that is known of one vector's worth of pixels; then under a
 * blur the data and their dual; and last a record of zeros.
 */
export class Band {
  /** In the window: the rows that it holds, and those that it answers for. */
  readonly held: Span;
  readonly own: Span;
  readonly bytes: number;
  /** The address of its plan. */
  at = 0;
  private readonly grid: Required<VolumeGrid>;
  private readonly entry: number;
  private readonly records: number;
  private readonly sizes: Pick<Plan, "perChannel" | "perRecord" | "perRecords" | "perRow">;
  private readonly blur: BandBlur | undefined;
  /** From `at`: the masks, the blur's memory, and the first row, which follows one of zeros. */
  private readonly places: { masks: number; blur: number; rows: number };

  /** @param entry The bytes of a sample. */
  constructor(
    window: Required<VolumeGrid>,
    own: Span,
    overlap: number,
    entry: number,
    blur?: SliceBlur,
  ) {
    const { width, depth, channels } = window;
    this.own = own;
    this.held = [Math.max(own[0] - overlap, 0), Math.min(own[1] + overlap, window.height)];
    this.grid = { ...window, height: this.held[1] - this.held[0] };
    this.entry = entry;
    this.records = Math.ceil((width * entry) / 16);
    this.blur = blur && new BandBlur(this.grid, blur, entry);
    const perChannel = 16 * (depth > 1 ? 6 : 5);
    const perRecord = channels * perChannel;
    const perRecords = this.records * perRecord;
    const perRow = perRecords + (blur ? 32 * channels * this.records : 0) + perRecord;
    this.sizes = { perChannel, perRecord, perRecords, perRow };
    const masks = inCacheLines(PLAN_BYTES);
    const tables = masks + inCacheLines(48 * this.records);
    const rows = tables + inCacheLines((this.blur?.bytes ?? 0) + perRow);
    this.places = { masks, blur: tables, rows };
    this.bytes = rows + inCacheLines(perRow * this.grid.height * depth);
  }

  /** Writes all but the rows. Sums will run over the `measured` part of the window. */
  settle(
    buffer: ArrayBufferLike,
    at: number,
    shared: Partial<Plan>,
    measured: { rows: Span; columns: Span },
  ): void {
    const { grid, places, entry, held, own } = this;
    const bytes = new Uint8Array(buffer).fill(0, at, at + places.rows);
    const spans = [[0, grid.width - 1], [0, grid.width], measured.columns];
    for (const [mask, [from, to]] of spans.entries()) {
      for (let byte = from * entry; byte < to * entry; byte++) {
        bytes[at + places.masks + 48 * (byte >> 4) + 16 * mask + (byte % 16)] = 255;
      }
    }
    this.at = at;
    writePlan(buffer, at, {
      ...shared,
      ...grid,
      ...this.sizes,
      ...this.blur?.write(buffer, at + places.blur),
      top: held[0],
      firstOwn: Math.max(own[0], measured.rows[0]) - held[0],
      endOwn: Math.max(Math.min(own[1], measured.rows[1]) - held[0], 0),
      masks: at + places.masks,
      rows: at + places.rows,
    });
  }

  /** Renews the copies that this band and the one below it have of each other's rows. */
  exchange(bytes: Uint8Array, below: Band): void {
    const border = this.own[1];
    for (let slice = 0; slice < this.grid.depth; slice++) {
      const [here, there] = [this, below].map((band) => (row: number) => band.rowAt(slice, row));
      bytes.copyWithin(here(border), there(border), there(this.held[1]));
      bytes.copyWithin(there(below.held[0]), here(below.held[0]), here(border));
    }
  }

  private rowAt(slice: number, row: number): number {
    return (
      this.at +
      this.places.rows +
      (slice * this.grid.height + row - this.held[0]) * this.sizes.perRow
    );
  }
}
