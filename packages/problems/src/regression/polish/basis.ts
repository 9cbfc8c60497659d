/**
 * A square part B of K, and its inverse, kept up to date in O(size²) a change. The inverse is held
 * as edges: edge p moves the basic coordinates so that η rises by 1 in row p and stays in the rest.
 */
export class Basis {
  readonly rows: number[] = [];
  readonly coordinates: number[] = [];
  readonly edges: number[][] = [];

  get size(): number {
    return this.rows.length;
  }

  clear(): void {
    for (const list of [this.rows, this.coordinates, this.edges]) list.length = 0;
  }

  /** For when the columns of K are numbered anew. */
  rename(newIndex: (coordinate: number) => number): void {
    for (const [s, j] of this.coordinates.entries()) this.coordinates[s] = newIndex(j);
  }

  /** The move of the basic coordinates that changes η by `change` in the basic rows. */
  solve(change: (row: number) => number): number[] {
    const move = this.coordinates.map(() => -0);
    for (let p = 0; p < this.size; p++) addMultiple(move, change(this.rows[p]), this.edges[p]);
    return move;
  }

  /** Adds a coordinate, with the edge that raises it by 1. That edge has no row until `pivot`. */
  open(coordinate: number, move: readonly number[]): void {
    for (const edge of this.edges) edge.push(0);
    this.coordinates.push(coordinate);
    this.edges.push([...move, 1]);
    this.rows.push(-1);
  }

  /** Gives edge p to another row, whose entries in the basic coordinates are given. */
  pivot(p: number, row: number, entries: readonly number[]): void {
    this.eliminate(p, (edge) => innerProduct(entries, edge));
    this.rows[p] = row;
  }

  /** Removes edge p, and the coordinate at a place, which no other edge may then move. */
  close(p: number, place: number): void {
    this.eliminate(p, (edge) => edge[place]);
    removeAt(this.edges, p);
    removeAt(this.rows, p);
    removeAt(this.coordinates, place);
    for (const edge of this.edges) removeAt(edge, place);
  }

  /** Makes a linear function 1 on edge p and 0 on the others. */
  private eliminate(p: number, rate: (edge: number[]) => number): void {
    const chosen = this.edges[p];
    const own = rate(chosen);
    for (let s = 0; s < chosen.length; s++) chosen[s] /= own;
    for (const edge of this.edges) if (edge !== chosen) addMultiple(edge, -rate(edge), chosen);
  }
}

// These take plain arrays, which can grow. The shared kernels stay fast by seeing only typed ones.
export function innerProduct(u: readonly number[], v: readonly number[]): number {
  let total = 0;
  for (let s = 0; s < u.length; s++) total += u[s] * v[s];
  return total;
}

function addMultiple(out: number[], factor: number, v: readonly number[]): void {
  if (factor !== 0) for (let s = 0; s < out.length; s++) out[s] += factor * v[s];
}

function removeAt<Item>(list: Item[], place: number): void {
  list[place] = list[list.length - 1];
  list.pop();
}
