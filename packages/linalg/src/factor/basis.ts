import { addScaled, dot, setScaled } from "../vectors.js";

/** Edges are padded with zeros, and lengthened by this many entries at a time. */
const GROWTH = 16;

/**
 * A square part B of K, and its inverse, kept up to date in O(size²) a change. The inverse is held
 * as edges: edge p moves the basic coordinates so that Kx rises by 1 in basic row p, and stays the
 * same in the other basic rows.
 */
export class Basis {
  readonly rows: number[] = [];
  readonly coordinates: number[] = [];
  edges: Float64Array[] = [];
  private capacity = 0;

  get size(): number {
    return this.rows.length;
  }

  clear(): void {
    for (const list of [this.rows, this.coordinates, this.edges]) list.length = 0;
    this.capacity = 0;
  }

  /** For when the columns of K are numbered anew. */
  rename(newIndex: (coordinate: number) => number): void {
    for (const [s, j] of this.coordinates.entries()) this.coordinates[s] = newIndex(j);
  }

  /** A vector like an edge, with an entry for each basic coordinate. */
  collect(entry: (coordinate: number) => number): Float64Array {
    const collected = new Float64Array(this.capacity);
    for (let s = 0; s < this.size; s++) collected[s] = entry(this.coordinates[s]);
    return collected;
  }

  /** The move of the basic coordinates that changes Kx by `change` in the basic rows. */
  solve(change: (row: number) => number): Float64Array {
    const move = new Float64Array(this.capacity);
    for (let p = 0; p < this.size; p++) {
      const factor = change(this.rows[p]);
      if (factor !== 0) addScaled(move, move, factor, this.edges[p]);
    }
    return move;
  }

  /** Adds a coordinate, with the edge that raises it by 1. That edge has no row until `pivot`. */
  open(coordinate: number, move: Float64Array): void {
    const { size } = this;
    this.edges.push(move);
    if (size === this.capacity) this.lengthenEdges();
    this.edges[size][size] = 1;
    this.coordinates.push(coordinate);
    this.rows.push(-1);
  }

  /** Gives edge p to another row, whose entries in the basic coordinates are given. */
  pivot(p: number, row: number, entries: Float64Array): void {
    this.eliminate(p, (edge) => dot(entries, edge));
    this.rows[p] = row;
  }

  /** Removes edge p, and the coordinate at a place, which no other edge may then move. */
  close(p: number, place: number): void {
    this.eliminate(p, (edge) => edge[place]);
    removeAt(this.edges, p);
    removeAt(this.rows, p);
    removeAt(this.coordinates, place);
    const { size } = this;
    for (const edge of this.edges) {
      edge[place] = edge[size];
      edge[size] = 0;
    }
  }

  /** Makes a linear function 1 on edge p and 0 on the others. */
  private eliminate(p: number, rate: (edge: Float64Array) => number): void {
    const chosen = this.edges[p];
    setScaled(chosen, 1 / rate(chosen), chosen);
    for (const edge of this.edges) {
      const factor = edge === chosen ? 0 : rate(edge);
      if (factor !== 0) addScaled(edge, edge, -factor, chosen);
    }
  }

  private lengthenEdges(): void {
    this.capacity += GROWTH;
    this.edges = this.edges.map((edge) => {
      const longer = new Float64Array(this.capacity);
      longer.set(edge);
      return longer;
    });
  }
}

function removeAt<Item>(list: Item[], place: number): void {
  list[place] = list[list.length - 1];
  list.pop();
}
