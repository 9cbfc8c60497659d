import type { EliminationTree } from "../ordering/elimination-tree.js";
import { sortedByKey } from "../ordering/graph.js";

/** A column with at most this many entries is faster on its own than in a panel. */
const SHORT = 16;
/** So many columns with the same rows make a bundle; short ones need more. */
const LEAST_BUNDLE = 3;
const LEAST_SHORT_BUNDLE = 16;
/** A column of fewer entries would mostly be padding. */
const LEAST_BUNDLED_COUNT = 4;
/** A column may join a bundle of unlike ones if it has this share of the rows that they can have. */
const BUNDLE_DENSITY = 0.3;
/** A panel costs a solve as much as this many entries, and so many more for each of its rows. */
const PANEL_COST = 48;
const ROW_COST = 2;

/**
 * Columns of L that are stored as one dense block. In a bundle no column updates another, as with
 * the rows of a dense K, so the block has no triangle on top.
 */
export interface Supernode {
  readonly first: number;
  readonly width: number;
  readonly isBundle: boolean;
  /** A bundle that is the same in every factorisation. */
  readonly isConstant: boolean;
}

export interface Partition {
  /** The tree's columns in their final order: the short ones, and then each supernode's. */
  readonly columns: Int32Array;
  readonly shortCount: number;
  readonly supernodes: readonly Supernode[];
}

/** Groups the columns into supernodes. A group is identified by its last column, its leader. */
export class Grouping {
  private readonly tree: EliminationTree;
  private readonly isConstant: Uint8Array | undefined;
  private readonly firstChild: Int32Array;
  private readonly sibling: Int32Array;
  /** A later column of the same group, the column itself if it leads, or −1 if it is short. */
  private readonly leaders: Int32Array;
  private readonly widths: Int32Array;
  /** The zeros that a group stores. */
  private readonly zeros: Float64Array;
  private readonly isBundle: Uint8Array;
  /** Whether all the columns below one are short. Only then can it be short, or in a bundle. */
  private readonly isLow: Uint8Array;

  /** @param isConstant The nodes whose entries on the diagonal never change. */
  constructor(tree: EliminationTree, isConstant?: Uint8Array) {
    const size = tree.parents.length;
    this.tree = tree;
    this.isConstant = isConstant;
    this.firstChild = new Int32Array(size).fill(-1);
    this.sibling = new Int32Array(size);
    this.leaders = new Int32Array(size).fill(-1);
    this.widths = new Int32Array(size);
    this.zeros = new Float64Array(size);
    this.isBundle = new Uint8Array(size);
    this.isLow = new Uint8Array(size);
    this.groupColumns();
    this.bundleLeftovers();
  }

  private groupColumns(): void {
    const { firstChild, sibling, leaders, isLow } = this;
    const { parents, counts } = this.tree;
    for (let j = 0; j < parents.length; j++) {
      isLow[j] = 1;
      let eligible = 0;
      for (let c = firstChild[j]; c >= 0; c = sibling[c]) {
        if (isLow[c] && counts[c] >= LEAST_BUNDLED_COUNT) eligible++;
      }
      if (eligible >= LEAST_BUNDLE) this.bundleLikeChildren(j);
      for (let c = firstChild[j]; c >= 0; c = sibling[c]) if (leaders[c] >= 0) isLow[j] = 0;
      if (!isLow[j] || counts[j] > SHORT) this.startGroup(j);
      if (parents[j] < 0) continue;
      sibling[j] = firstChild[parents[j]];
      firstChild[parents[j]] = j;
    }
    for (let j = parents.length - 1; j >= 0; j--)
      if (leaders[j] >= 0) leaders[j] = leaders[leaders[j]];
  }

  partition(): Partition {
    const { leaders, widths, isBundle } = this;
    const { parents, counts } = this.tree;
    const size = leaders.length;
    // Short columns are sorted by height in the tree, then by length. Neighbours then seldom depend
    // on one another, and the processor predicts the lengths of the loops.
    const heights = new Int32Array(size);
    const all = new Int32Array(size);
    let shortCount = 0;
    for (let j = 0; j < size; j++) {
      if (leaders[j] >= 0) continue;
      all[shortCount++] = j;
      if (parents[j] >= 0) heights[parents[j]] = Math.max(heights[parents[j]], heights[j] + 1);
    }
    const byLength = sortedByKey(all.subarray(0, shortCount), counts, SHORT + 1);
    all.set(sortedByKey(byLength, heights, shortCount));

    const supernodes: Supernode[] = [];
    const next = heights;
    let first = shortCount;
    for (const isConstant of [true, false]) {
      for (let j = 0; j < size; j++) {
        if (leaders[j] !== j || (isBundle[j] === 1 && this.isFixed(j)) !== isConstant) continue;
        supernodes.push({ first, width: widths[j], isBundle: isBundle[j] === 1, isConstant });
        next[j] = first;
        first += widths[j];
      }
    }
    for (let j = 0; j < size; j++) if (leaders[j] >= 0) all[next[leaders[j]]++] = j;
    return { columns: all, shortCount, supernodes };
  }

  /** Whether a column of L is the same in every factorisation. */
  private isFixed(j: number): boolean {
    return this.firstChild[j] < 0 && this.isConstant?.[this.tree.order[j]] === 1;
  }

  /** Starts a group at column j, and takes in its children's where that stores few zeros. */
  private startGroup(j: number): void {
    const { leaders, widths, zeros, sibling } = this;
    const { counts } = this.tree;
    leaders[j] = j;
    widths[j] = 1;
    const children: number[] = [];
    for (let c = this.firstChild[j]; c >= 0; c = sibling[c]) {
      if (leaders[c] === c && !this.isBundle[c]) children.push(c);
    }
    if (children.length > 1) children.sort((a, b) => counts[b] - counts[a]);
    for (const c of children) {
      const added = widths[c] * (widths[j] + counts[j] - counts[c]);
      const total = zeros[j] + zeros[c] + added;
      if (added > 0 && total > PANEL_COST + ROW_COST * counts[c]) continue;
      leaders[c] = j;
      widths[j] += widths[c];
      zeros[j] = total;
    }
  }

  /** Bundles the children of a column that have the same rows. */
  private bundleLikeChildren(parent: number): void {
    const { firstChild, sibling, isLow } = this;
    const { counts, hashes } = this.tree;
    const alike = new Map<number, number[]>();
    for (let c = firstChild[parent]; c >= 0; c = sibling[c]) {
      if (isLow[c] && counts[c] >= LEAST_BUNDLED_COUNT) this.addToList(alike, hashes[c], c);
    }
    for (const members of alike.values()) {
      const least = counts[members[0]] > SHORT ? LEAST_BUNDLE : LEAST_SHORT_BUNDLE;
      if (members.length >= least) this.bundle(members);
    }
  }

  /** Bundles the single columns that fill much of the supernode above them. */
  private bundleLeftovers(): void {
    const { leaders, widths, isLow } = this;
    const { parents, counts } = this.tree;
    const below = new Map<number, number[]>();
    for (let j = leaders.length - 1; j >= 0; j--) {
      if (leaders[j] !== j || widths[j] > 1 || !isLow[j]) continue;
      const above = leaders[parents[j]];
      if (counts[j] >= BUNDLE_DENSITY * (widths[above] + counts[above]))
        this.addToList(below, above, j);
    }
    for (const members of below.values()) if (members.length >= LEAST_BUNDLE) this.bundle(members);
  }

  /** Lists column j under a key, with the constant columns apart from the others. */
  private addToList(lists: Map<number, number[]>, key: number, j: number): void {
    const fullKey = 2 * key + Number(this.isFixed(j));
    const list = lists.get(fullKey);
    if (list) list.push(j);
    else lists.set(fullKey, [j]);
  }

  /** @param members The last column first. */
  private bundle(members: readonly number[]): void {
    const [leader] = members;
    for (const j of members) this.leaders[j] = leader;
    this.widths[leader] = members.length;
    this.isBundle[leader] = 1;
  }
}
