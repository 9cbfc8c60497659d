import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { vector } from "../instances/arrays.js";

/** The coefficients of some variables, as pairs of an index and a value. */
export type Entries = readonly (readonly [number, number])[];

/** entries·x + offset */
export interface Affine {
  readonly entries: Entries;
  readonly offset?: number;
}

type ByColumns = [starts: Uint32Array, indices: Uint32Array, values: Float64Array];

interface Clarabel {
  solve(
    ...data: [
      ...P: ByColumns,
      q: Float64Array,
      ...A: ByColumns,
      b: Float64Array,
      n: number,
      m: number,
      cones: string,
      settings: string,
    ]
  ): { readonly status: string; readonly x?: number[]; readonly iterations: number };
}

/** Solves to a tolerance on the gap. Undefined if Clarabel has no point to offer. */
export type ClarabelRun = (tolerance: number, timeLimit: number) => Float64Array | undefined;

/** cvxjs does not export its build of Clarabel, which takes matrices with no modelling layer between. */
function loadClarabel(): Clarabel {
  const load = createRequire(import.meta.url);
  return load(join(dirname(load.resolve("cvxjs")), "../wasm/pkg/nodejs/clarabel_wasm.js"));
}

function byColumns(rows: readonly Entries[], n: number, sign: number): ByColumns {
  const starts = new Uint32Array(n + 1);
  for (const row of rows) for (const [j] of row) starts[j + 1]++;
  for (let j = 0; j < n; j++) starts[j + 1] += starts[j];
  const [next, indices, values] = [
    starts.slice(),
    new Uint32Array(starts[n]),
    new Float64Array(starts[n]),
  ];
  for (const [i, row] of rows.entries()) {
    for (const [j, value] of row) {
      indices[next[j]] = i;
      values[next[j]++] = sign * value;
    }
  }
  return [starts, indices, values];
}

export const negated = (entries: Entries): Entries => entries.map(([j, value]) => [j, -value]);
export const single = (j: number): Entries => [[j, 1]];
/** The nonzeros of a dense row. */
export const entriesOf = (row: readonly number[]): Entries =>
  row.flatMap((value, j) => (value === 0 ? [] : [[j, value] as const]));

/** min ½xᵀPx + q·x with affine expressions in cones, written down piece by piece. */
export class ConicProgram {
  private readonly q: number[];
  private readonly P: Map<number, number>[];
  private readonly zero: Affine[] = [];
  private readonly nonnegative: Affine[] = [];
  private readonly secondOrder: (readonly Affine[])[] = [];
  private readonly exponential: (readonly Affine[])[] = [];
  private readonly size: number;

  /** @param costs Those of the problem's own variables, which come first and make the answer. */
  constructor(costs: readonly number[]) {
    this.size = costs.length;
    this.q = [...costs];
    this.P = costs.map(() => new Map());
  }

  /** Adds a variable, and returns its index. */
  variable(cost = 0): number {
    this.P.push(new Map());
    return this.q.push(cost) - 1;
  }

  /** Adds to Pᵢⱼ and Pⱼᵢ, for i ≤ j. */
  curvature(i: number, j: number, value: number): void {
    this.P[i].set(j, (this.P[i].get(j) ?? 0) + value);
  }

  /** lower ≤ entries·x ≤ upper */
  range(entries: Entries, lower: number, upper: number): void {
    if (lower === upper) this.zero.push({ entries, offset: -lower });
    else {
      if (lower > -Infinity) this.nonnegative.push({ entries, offset: -lower });
      if (upper < Infinity) this.nonnegative.push({ entries: negated(entries), offset: upper });
    }
  }

  /** A new variable that equals entries·x − b, so that a dense row is stored once. */
  residual(entries: Entries, b = 0): number {
    const r = this.variable();
    this.range([...entries, [r, -1]], b, b);
    return r;
  }

  /** Adds the cost (weight/2)(entries·x − b)², through a residual. */
  square(entries: Entries, b: number, weight = 1): void {
    const r = this.residual(entries, b);
    this.curvature(r, r, weight);
  }

  /** Adds the cost ½(entries·x − b)² into P and q. */
  expandedSquare(entries: Entries, b: number): void {
    for (const [i, left] of entries) {
      this.q[i] -= left * b;
      for (const [j, right] of entries) if (i <= j) this.curvature(i, j, left * right);
    }
  }

  /** Adds the cost weight·|entries·x|. */
  absolute(entries: Entries, weight: number): void {
    const t = this.variable(weight);
    this.range([...entries, [t, 1]], 0, Infinity);
    this.range([...entries, [t, -1]], -Infinity, 0);
  }

  /** Adds the cost weight·‖parts‖₂. */
  norm(parts: readonly Affine[], weight: number): void {
    this.inSecondOrderCone([{ entries: single(this.variable(weight)) }, ...parts]);
  }

  /** The first part is at least the length of the others. */
  inSecondOrderCone(parts: readonly Affine[]): void {
    this.secondOrder.push(parts);
  }

  /** y·exp(x/y) ≤ z */
  inExponentialCone(x: Affine, y: Affine, z: Affine): void {
    this.exponential.push([x, y, z]);
  }

  /** Lays the data out as Clarabel wants it, Ax + s = b with s in the cones. Only the run is timed. */
  compile(): ClarabelRun {
    const { zero, nonnegative, secondOrder, exponential } = this;
    const clarabel = loadClarabel();
    const rows = [...zero, ...nonnegative, ...secondOrder.flat(), ...exponential.flat()];
    const n = this.q.length;
    const P = byColumns(
      vector(n, (i) => [...this.P[i]]),
      n,
      1,
    );
    const A = byColumns(
      rows.map(({ entries }) => entries),
      n,
      -1,
    );
    const [q, b] = [Float64Array.from(this.q), Float64Array.from(rows, ({ offset = 0 }) => offset)];
    const cones = JSON.stringify({
      zero: zero.length,
      nonneg: nonnegative.length,
      soc: secondOrder.map(({ length }) => length),
      exp: exponential.length,
      power: [],
    });
    return (tolerance, timeLimit) => {
      const limits = { max_iter: 200, time_limit: timeLimit };
      const settings = {
        verbose: false,
        ...limits,
        tol_gap_abs: tolerance,
        tol_gap_rel: tolerance,
      };
      const { x } = clarabel.solve(
        ...P,
        q,
        ...A,
        b,
        n,
        rows.length,
        cones,
        JSON.stringify(settings),
      );
      return x ? Float64Array.from(x.slice(0, this.size)) : undefined;
    };
  }
}
