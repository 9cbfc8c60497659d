import { horizontalStack, type LinearOperator, verticalStack } from "@grpda/linalg";
import {
  type ConvexFunction,
  conjugate,
  type Decomposition,
  point,
  separableSum,
  translate,
  zero,
} from "@grpda/prox";
import { type Blocks, blocksOf } from "../problem/blocks.js";
import { type Saddle, termsOf } from "../problem/saddle.js";
import { EntryList } from "./entry-list.js";

/**
 * The problem in the variable w = (x, z), as min G(w) + H(w), where
 * H(w) = ½xᵀPx + ½ Σ curvatureⱼ·wⱼ² + ⟨slope, w⟩ if z = Kx, and G holds what is left of g and f.
 * K has the user's rows and columns first, then those that the functions' decompositions add.
 */
export interface GraphForm {
  readonly K: LinearOperator;
  readonly P: LinearOperator | undefined;
  readonly curvature: Float64Array;
  readonly slope: Float64Array;
  readonly G: ConvexFunction;
  readonly blocks: Blocks;
}

/** A point w, and a subgradient s of G there. */
export interface GraphPoint {
  readonly w: Float64Array;
  readonly s: Float64Array;
}

/** A function of consecutive entries of x or of z. */
interface Part {
  readonly start: number;
  readonly length: number;
  readonly parts: Decomposition;
}

export function graphForm(saddle: Saddle): GraphForm {
  const builder = new Builder(saddle.K);
  builder.placeOnColumns(saddle.g, 0, saddle.K.columns);
  for (const { start, rows, fConjugate } of termsOf(saddle)) {
    builder.placeOnRows(conjugate(fConjugate), start, rows);
  }
  return builder.finish();
}

/** Whether some prox is itself an iteration, so that factorising is better from the start. */
export function hasIterativeProx(saddle: Saddle): boolean {
  const isIterative = (h: ConvexFunction, length: number): boolean =>
    h.decompose?.(length).isProxIterative === true;
  return (
    isIterative(saddle.g, saddle.K.columns) ||
    termsOf(saddle).some(({ rows, fConjugate }) => isIterative(conjugate(fConjugate), rows))
  );
}

class Builder {
  private readonly K: LinearOperator;
  private readonly columnParts: Part[] = [];
  private readonly rowParts: Part[] = [];
  private readonly added = new EntryList();
  private readonly P = new EntryList();
  private columns: number;
  private rows: number;

  constructor(K: LinearOperator) {
    this.K = K;
    this.columns = K.columns;
    this.rows = K.rows;
  }

  placeOnColumns(h: ConvexFunction, start: number, length: number): void {
    if (liftingOfConjugate(h, length)) {
      this.columnParts.push({ start, length, parts: {} });
      const row = this.newRows(length);
      this.added.addDiagonal(row, start, length, 1);
      this.placeOnRows(h, row, length);
      return;
    }
    const parts = h.decompose?.(length) ?? { rest: h };
    this.columnParts.push({ start, length, parts });
    if (parts.Q) this.P.add(start, start, parts.Q);
    for (const { A, f } of parts.terms ?? []) {
      const row = this.newRows(A.rows);
      this.added.add(row, start, A);
      this.placeOnRows(f, row, A.rows);
    }
  }

  placeOnRows(h: ConvexFunction, start: number, length: number): void {
    const dual = liftingOfConjugate(h, length);
    if (dual) return void this.placeByConjugate(dual, start, length);
    const parts = h.decompose?.(length) ?? { rest: h };
    if (!parts.Q && !parts.terms?.length) return void this.rowParts.push({ start, length, parts });
    // h(z) = h(t) with z − t = 0, which spares a product of its matrices with K.
    this.rowParts.push({ start, length, parts: { rest: point(0) } });
    const column = this.newColumns(length);
    this.added.addDiagonal(start, column, length, -1);
    this.placeOnColumns(h, column, length);
  }

  /**
   * For h*(y) = r(y) + ⟨p, y⟩ + ½ Σ cᵢyᵢ² + Σ φ(Ay), h(z) is the least value over t and u of
   * r*(z − p − u − ΣAᵀt) + ½ Σ uᵢ²/cᵢ + Σ φ*(t). So the largest entry becomes min t with z ≤ t.
   */
  private placeByConjugate(dual: Decomposition, start: number, length: number): void {
    const rest = conjugate(dual.rest ?? zero());
    const parts = { rest: dual.slope ? translate(rest, dual.slope) : rest };
    this.rowParts.push({ start, length, parts });
    for (const { A, f } of dual.terms ?? []) {
      const column = this.newColumns(A.rows);
      const adjoint = {
        rowIndices: A.columnIndices,
        columnIndices: A.rowIndices,
        values: A.values,
      };
      this.added.add(start, column, adjoint, -1);
      this.placeOnColumns(conjugate(f), column, A.rows);
    }
    const { curvature: ofDual = [] } = dual;
    const rowIndices = Array.from(ofDual.keys()).filter((i) => ofDual[i] > 0);
    if (rowIndices.length === 0) return;
    const curvature = Float64Array.from(rowIndices, (i) => 1 / ofDual[i]);
    const column = this.newColumns(curvature.length);
    const columnIndices = rowIndices.map((_, k) => k);
    this.added.add(start, column, { rowIndices, columnIndices, values: rowIndices.map(() => -1) });
    this.columnParts.push({ start: column, length: curvature.length, parts: { curvature } });
  }

  private newColumns(count: number): number {
    this.columns += count;
    return this.columns - count;
  }

  private newRows(count: number): number {
    this.rows += count;
    return this.rows - count;
  }

  finish(): GraphForm {
    const { columns, rows } = this;
    const all = [
      ...this.columnParts,
      ...this.rowParts.map((part) => ({ ...part, start: columns + part.start })),
    ].sort((p, q) => p.start - q.start);
    const [curvature, slope] = [new Float64Array(columns + rows), new Float64Array(columns + rows)];
    for (const { start, parts } of all) {
      if (parts.curvature) curvature.set(parts.curvature, start);
      if (parts.slope) slope.set(parts.slope, start);
    }
    const G = separableSum(
      all.map(({ parts }) => parts.rest ?? zero()),
      all.map(({ length }) => length),
    );
    const P = this.P.isEmpty ? undefined : this.P.part(0, columns, 0, columns);
    return { K: this.extendedK(), P, curvature, slope, G, blocks: blocksOf(G, columns + rows) };
  }

  private extendedK(): LinearOperator {
    const { K, added, rows, columns } = this;
    const top =
      columns > K.columns ? horizontalStack([K, added.part(0, K.rows, K.columns, columns)]) : K;
    return rows > K.rows ? verticalStack([top, added.part(K.rows, rows, 0, columns)]) : top;
  }
}

/** The decomposition of h*, if h has none and that of h* has terms or curvature. */
function liftingOfConjugate(h: ConvexFunction, length: number): Decomposition | undefined {
  if (h.decompose) return undefined;
  const dual = h.conjugateDecompose?.(length);
  return dual && !dual.Q && (dual.terms?.length || dual.curvature) ? dual : undefined;
}
