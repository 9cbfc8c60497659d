import type { DataSection, Fields } from "./fields.js";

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
  private readonly records = new Map<string, SetRecord[]>();
  private readonly section: DataSection;
  private current = "";

  constructor(section: DataSection) {
    this.section = section;
  }

  /** Keeps a record, and tells whether it is of the first set. A blank name continues the last. */
  add(record: SetRecord): boolean {
    this.current = record.fields[1] || this.current;
    const records = this.records.get(this.current) ?? [];
    records.push(record);
    this.records.set(this.current, records);
    return this.records.keys().next().value === this.current;
  }

  /** The sets after the first: those that add to it, and the names of those that compete with it. */
  others(): { added: Map<string, SetRecord[]>; leftOut: string[] } {
    const added = new Map<string, SetRecord[]>();
    const leftOut: string[] = [];
    if (this.records.size < 2) return { added, leftOut };
    const given = new Set<string>();
    for (const [name, records] of this.records) {
      const targets = records.flatMap(({ fields }) => this.targetsOf(fields));
      if (targets.some((target) => given.has(target))) {
        leftOut.push(name);
        continue;
      }
      if (given.size > 0) added.set(name, records);
      for (const target of targets) given.add(target);
    }
    return { added, leftOut };
  }

  /** What a record sets: one or two rows, or one or both bounds of a column. */
  private targetsOf([type, , first, , second]: Fields): string[] {
    if (this.section !== "BOUNDS") return second ? [first, second] : [first];
    if (/^(LO|LI|MI)$/i.test(type)) return [`≥${first}`];
    return /^(UP|UI|PL)$/i.test(type) ? [`≤${first}`] : [`≥${first}`, `≤${first}`];
  }
}
