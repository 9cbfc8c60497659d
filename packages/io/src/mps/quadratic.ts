import type { Triplets } from "@grpda/linalg";
import { quoted, refuse } from "../input/refuse.js";
import { ByPair, Entries } from "./entries.js";

interface Column {
  readonly name: string;
  readonly index: number;
}

export const QUADRATIC = /^(QUADOBJ|QMATRIX|QSECTION)$/;

/**
 * The Q of ½xᵀQx. QUADOBJ lists one triangle and QMATRIX both. Writers disagree on QSECTION, so
 * there an entry that is listed with its mirror image counts once.
 */
export class Quadratic {
  private readonly listed = new ByPair();
  private readonly section: string;

  constructor(section: string) {
    this.section = section;
  }

  add(first: Column, second: Column, value: number): void {
    const mirror = this.listed.get(second.index, first.index);
    const entry = (): string => entryOf(first.name, second.name);
    if (this.listed.get(first.index, second.index) !== undefined)
      refuse(`${entry()} is given twice`);
    if (mirror !== undefined && this.section === "QUADOBJ") {
      refuse(`${entry()} is given twice: QUADOBJ lists one triangle, QMATRIX both`);
    }
    if (mirror !== undefined && mirror !== value && this.section === "QSECTION") {
      refuse(`${entry()} differs from its mirror image`);
    }
    this.listed.set(first.index, second.index, value);
  }

  toTriplets(names: readonly string[]): Triplets {
    const entries = new Entries();
    for (const [first, second, value] of this.listed) {
      const mirror = this.listed.get(second, first);
      // xᵀQx sees only the symmetric part of Q.
      if (mirror !== undefined) entries.add(first, second, value / 2 + mirror / 2);
      else if (this.section === "QMATRIX" && value !== 0) {
        refuse(
          `${entryOf(names[first], names[second])} has no mirror image: QMATRIX lists both triangles, QUADOBJ one`,
        );
      } else entries.addSymmetric(first, second, value);
    }
    return entries.toTriplets(names.length, names.length);
  }
}

const entryOf = (first: string, second: string): string =>
  `the entry of Q for ${quoted(first)} and ${quoted(second)}`;
