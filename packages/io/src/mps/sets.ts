import type { Fields } from "./fields.js";

/** A record of RHS, RANGES or BOUNDS, and its line. */
export interface SetRecord {
  readonly fields: Fields;
  readonly line: number;
}

/**
 * The named sets of one section. They may be alternatives, of which the first is the model's. But
 * some writers give each record a name of its own, so a set that overrides nothing counts too.
 */
export class Sets {
  /** The sets after the first, which wait for the end of the section. */
  readonly later = new Map<string, SetRecord[]>();
  private first: string | undefined;
  private current = "";

  /** Tells whether a record is of the first set, and else keeps it. A blank name continues the last. */
  add(record: SetRecord): boolean {
    this.current = record.fields[1] || this.current;
    this.first ??= this.current;
    if (this.current === this.first) return true;
    const records = this.later.get(this.current);
    if (records) records.push(record);
    else this.later.set(this.current, [record]);
    return false;
  }
}
