import type { Triplets } from "@grpda/linalg";
import { quoted, refuse } from "../input/refuse.js";
import type { Column } from "./columns.js";
import { Entries } from "./entries.js";

export const QUADRATIC = /^(QUADOBJ|QMATRIX|QSECTION)$/;

/**
 * The Q of ½xᵀQx. QUADOBJ lists one triangle and QMATRIX both. Writers disagree on QSECTION, so
 * there an entry that is listed with its mirror image counts once.
 */
export class Quadratic {
  private readonly listed = new Map<Column, Map<Column, number>>();
  private readonly section: string;

  constructor(section: string) {
    this.section = section;
  }

  add(first: Column, second: Column, value: number): void {
    const row = this.listed.get(first) ?? new Map<Column, number>();
    const mirror = this.listed.get(second)?.get(first);
    if (row.has(second)) refuse(`${entryOf(first, second)} is given twice`);
    if (mirror !== undefined && this.section === "QUADOBJ") {
      refuse(`${entryOf(first, second)} is given twice: QUADOBJ lists one triangle, QMATRIX both`);
    }
    if (mirror !== undefined && mirror !== value && this.section === "QSECTION") {
      refuse(`${entryOf(first, second)} differs from its mirror image`);
    }
    this.listed.set(first, row.set(second, value));
  }

  toTriplets(order: number): Triplets {
    const entries = new Entries();
    for (const [first, row] of this.listed) {
      for (const [second, value] of row) {
        const mirror = this.listed.get(second)?.get(first);
        // xᵀQx sees only the symmetric part of Q.
        if (mirror !== undefined) entries.add(first.index, second.index, value / 2 + mirror / 2);
        else if (this.section === "QMATRIX" && value !== 0) {
          refuse(
            `${entryOf(first, second)} has no mirror image: QMATRIX lists both triangles, QUADOBJ one`,
          );
        } else entries.addSymmetric(first.index, second.index, value);
      }
    }
    return entries.toTriplets(order, order);
  }
}

const entryOf = (first: Column, second: Column): string =>
  `the entry of Q for ${quoted(first.name)} and ${quoted(second.name)}`;
